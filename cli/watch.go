package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/experiment"
)

func newWatchCommand() *cobra.Command {
	var at float64
	simulator := simulatorFlags{jobs: 1}
	cmd := &cobra.Command{
		Use:   "watch RUN",
		Short: "Watch one run of a finished study again, in sumo-gui",
		Long: "Watch one run of a finished study again, in sumo-gui.\n\n" +
			"RUN is the run's folder, which gives its strategy, its seed and its point of a sweep.\n" +
			"The results stay as they are.",
		Example: `  slipstream watch results/my-study/runs/platoon/7 --at 600`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if at < 0 || math.IsNaN(at) || math.IsInf(at, 0) {
				return badInput{fmt.Errorf("--at must be a time of 0 s or more, not %g", at)}
			}
			installation, err := simulator.find()
			if err != nil {
				return err
			}
			options := experiment.Options{SUMO: installation, Log: newLog()}
			replay, err := experiment.PrepareReplay(cmd.Context(), args[0], options)
			if err != nil {
				return badInput{err}
			}
			defer replay.Close()
			return replay.Watch(cmd.Context(), at)
		},
	}
	cmd.Flags().Float64Var(&at, "at", 0, "pause at this time, in `SECONDS` on SUMO's clock")
	simulator.registerProgram(cmd.Flags())
	return cmd
}
