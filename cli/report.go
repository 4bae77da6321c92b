package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

func newReportCommand() *cobra.Command {
	var partial bool
	cmd := &cobra.Command{
		Use:   "report FOLDER",
		Short: "Write a study's report and figures again, and print its results",
		Long: "Write a study's report and figures again, and print its results.\n\n" +
			"It reads the runs in the result folder, and needs neither SUMO nor the scenario.",
		Example: `  slipstream report results/congestion-ahead
  slipstream report results/penetration --partial`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			outcome, err := resultdir.Read(args[0], partial)
			if err != nil {
				return badInput{err}
			}
			return present(cmd, outcome)
		},
	}
	cmd.Flags().BoolVar(&partial, "partial", false, "leave out the seeds that lack a run, and say so in the report")
	return cmd
}

// present prints a study's results, and writes its report.
func present(cmd *cobra.Command, outcome *resultdir.Outcome) error {
	report.PrintStudy(cmd.OutOrStdout(), outcome)
	path, err := report.WritePage(outcome)
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), "The report is", path)
	return nil
}
