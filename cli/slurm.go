package cli

import (
	"context"
	"errors"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/internal/slurm"
	"github.com/slipstream-sim/slipstream/internal/study"
	"github.com/slipstream-sim/slipstream/sumo"
)

const taskCommand = "slurm-task"

// cluster is the part of `run` that hands the runs to Slurm.
type cluster struct {
	wanted, detach bool
	options        []string
}

func (c *cluster) register(flags *pflag.FlagSet) {
	flags.BoolVar(&c.wanted, "slurm", false, "make the runs as a Slurm job array; the result folder must be on a shared file system")
	flags.StringArrayVar(&c.options, "sbatch", nil, "with --slurm, an `OPTION` for sbatch in one word, as in --sbatch=--time=30; may be repeated")
	flags.BoolVar(&c.detach, "detach", false, "with --slurm, submit and leave; the same command later gathers the results")
}

func (c *cluster) validate(ctx context.Context, flags *pflag.FlagSet) error {
	switch {
	case !c.wanted && (c.detach || c.options != nil):
		return badInput{errors.New("--detach and --sbatch go with --slurm; add that, or leave them out")}
	case !c.wanted:
		return nil
	case flags.Changed("gui") || flags.Changed("attach") || flags.Changed("jobs"):
		return badInput{errors.New("--gui, --attach and --jobs are for runs on this machine; leave them out, or --slurm")}
	}
	if err := slurm.CheckOptions(c.options); err != nil {
		return badInput{err}
	}
	return slurm.Check(ctx)
}

func (c *cluster) runner(installation sumo.Installation, progress func(float64)) (study.Runner, error) {
	program, err := os.Executable()
	command := []string{program, taskCommand, "--sumo=" + installation.Binary, "--sumo-timeout=" + installation.Timeout.String()}
	return study.Slurm{Command: command, Options: c.options, Detach: c.detach, Progress: progress}, err
}

// newTaskCommand is what a job script calls. It is no command for users.
func newTaskCommand() *cobra.Command {
	simulator := simulatorFlags{jobs: 1}
	cmd := &cobra.Command{
		Use: taskCommand + " BATCH NUMBER", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			number, err := strconv.Atoi(args[1])
			if err != nil {
				return badInput{err}
			}
			installation, err := simulator.find()
			if err != nil {
				return err
			}
			return study.Work(cmd.Context(), installation, args[0], number)
		},
	}
	simulator.registerProgram(cmd.Flags())
	return cmd
}
