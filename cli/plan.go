package cli

import "github.com/spf13/cobra"

func newPlanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Plan the speed of a truck or a platoon, without SUMO",
		Example: `  slipstream plan slowdown --from 90 --to 60 --distance 1000
  slipstream plan road hills.csv --masses 40,35`,
		// Without these, cobra would answer an unknown plan with help and success.
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newSlowdownCommand(), newRoadCommand())
	return cmd
}
