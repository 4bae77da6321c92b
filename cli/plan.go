package cli

import "github.com/spf13/cobra"

func newPlanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Plan the speed of a truck or a platoon, without SUMO",
		Example: `  slipstream plan slowdown --from 90 --to 60 --distance 1000
  slipstream plan road hills.csv --masses 40,35`,
		Args: cobra.NoArgs,
		RunE: showHelp,
	}
	cmd.AddCommand(newSlowdownCommand(), newRoadCommand())
	return cmd
}
