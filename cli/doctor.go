package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/doctor"
)

func newDoctorCommand() *cobra.Command {
	d := doctor.Doctor{OS: runtime.GOOS}
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check the SUMO installation, and say how to fix it",
		Long: "Check the SUMO installation, and say how to fix it.\n\n" +
			"The last check drives a truck in SUMO over TraCI, as a study does.\n" +
			"The exit status is 0 if a study can run, warnings or not, and otherwise 1.",
		Example: `  slipstream doctor
  slipstream doctor --sumo /opt/sumo --timeout 2m`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if d.Timeout <= 0 {
				return badInput{fmt.Errorf("--timeout must be above zero, such as 60s, not %v", d.Timeout)}
			}
			out := cmd.OutOrStdout()
			if !d.Examine(cmd.Context(), func(c doctor.Check) { printCheck(out, c) }) {
				return errors.New("a study cannot run; fix what failed, and run doctor again")
			}
			fmt.Fprintln(out, "\nA study can run.")
			return nil
		},
	}
	cmd.Flags().StringVar(&d.SUMO, "sumo", "", sumoUsage)
	cmd.Flags().DurationVar(&d.Timeout, "timeout", doctor.DefaultTimeout, "how long SUMO may take in one check")
	return cmd
}

func printCheck(out io.Writer, c doctor.Check) {
	head := fmt.Sprintf("%-7s  %-16s  ", c.Status, c.Name)
	body := strings.TrimSpace(c.Finding + "\n" + c.Remedy)
	fmt.Fprintln(out, head+strings.ReplaceAll(body, "\n", "\n"+strings.Repeat(" ", len(head))))
}
