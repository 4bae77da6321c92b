package cli

import (
	"context"
	"errors"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/slurm"
	"github.com/slipstream-sim/slipstream/sumo"
)

const slurmTaskCommand = "slurm-task"

// slurmFlags are the flags of `run` that hand the runs to Slurm.
type slurmFlags struct {
	wanted, detach bool
	options        []string
}

func (s *slurmFlags) register(flags *pflag.FlagSet) {
	flags.BoolVar(&s.wanted, "slurm", false,
		"make the runs as a Slurm job array; the result folder must be on a shared file system")
	flags.StringArrayVar(&s.options, "sbatch", nil,
		"with --slurm, an `OPTION` for sbatch in one word, as in --sbatch=--time=30; may be repeated")
	flags.BoolVar(&s.detach, "detach", false,
		"with --slurm, submit and leave; the same command later gathers the results")
}

func (s *slurmFlags) validate(ctx context.Context, flags *pflag.FlagSet) error {
	switch {
	case !s.wanted && (s.detach || s.options != nil):
		return badInput{errors.New("--detach and --sbatch go with --slurm; add that, or leave them out")}
	case !s.wanted:
		return nil
	case flags.Changed("gui") || flags.Changed("attach") || flags.Changed("jobs"):
		return badInput{errors.New("--gui, --attach and --jobs are for runs on this machine; leave them out, or --slurm")}
	}
	if err := slurm.CheckOptions(s.options); err != nil {
		return badInput{err}
	}
	return slurm.Check(ctx, s.options...)
}

// runner has each job start the running program, so that the jobs know the controllers that it has registered.
func (s *slurmFlags) runner(installation sumo.Installation) (experiment.Runner, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	command := []string{
		program, slurmTaskCommand, "--sumo=" + installation.Binary, "--sumo-timeout=" + installation.Timeout.String(),
	}
	return experiment.Slurm{Command: command, Options: s.options, Detach: s.detach}, nil
}

// newSlurmTaskCommand returns the hidden command that a job's script calls.
func newSlurmTaskCommand() *cobra.Command {
	simulator := simulatorFlags{jobs: 1}
	cmd := &cobra.Command{
		Use:    slurmTaskCommand + " BATCH NUMBER",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			number, err := strconv.Atoi(args[1])
			if err != nil {
				return badInput{err}
			}
			installation, err := simulator.find()
			if err != nil {
				return err
			}
			return experiment.RunSlurmTask(cmd.Context(), installation, args[0], number)
		},
	}
	simulator.registerProgram(cmd.Flags())
	return cmd
}
