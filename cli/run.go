package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/study"
	"github.com/slipstream-sim/slipstream/scenarios"
	"github.com/slipstream-sim/slipstream/sumo"
)

const defaultStudy = "congestion-ahead"

// keyFlags are short for --set with a key.
var keyFlags = []struct{ name, key, usage string }{
	{"strategies", "strategies", "`NAMES` to compare, with commas (default sumo,cruise,platoon,lookahead and the study's own)"},
	{"seeds", "seeds", "run SUMO seeds 1 to `N` (default 5, or the study's)"},
	{"precision", "precision.points", "add seeds until the main changes are known to ± this many `POINTS` of per cent"},
	{"end", "end", "stop at this time, in `SECONDS` on SUMO's clock (default: the scenario's)"},
	{"step-length", "step_length", "`SECONDS` a step (default: the scenario's)"},
}

type runCommand struct {
	simulator simulatorFlags
	overrides []string
	sweeps    []string
	out       string
	gui       bool
	attach    attachment
	cluster   cluster
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run [SCENARIO] [flags] [-- SUMO OPTIONS]",
		Short: "Run a study: every strategy over paired seeds",
		Long: "Run a study: every strategy over paired seeds.\n\nSCENARIO is a SUMO configuration, a study file, a road profile, or a built-in study (" +
			strings.Join(scenarios.Names(), ", ") + ").\nThe default is " + defaultStudy + ".",
		Example: `  slipstream run
  slipstream run my.sumocfg --seeds 10 --set trucks.share=0.5
  slipstream run my.sumocfg --sweep trucks.share=0.25,0.5,1 --precision 0.5
  slipstream run penetration --slurm --sbatch=--time=30
  slipstream run study.yaml --strategies cruise,lookahead -- --fcd-output fcd.xml
  slipstream run my.sumocfg --attach localhost:8813 --order 2`,
		Args: func(cmd *cobra.Command, args []string) error {
			if own, _ := splitAtDash(cmd, args); len(own) > 1 {
				return fmt.Errorf("give one scenario, not %q; options for SUMO go after --", own)
			}
			return nil
		},
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, flag := range keyFlags {
		flags.String(flag.name, "", flag.usage)
	}
	flags.StringArrayVar(&c.overrides, "set", nil, "override a key of the study, as `KEY=VALUE`; may be repeated")
	flags.StringArrayVar(&c.sweeps, "sweep", nil, "run the study for each value of a key, as `KEY=A,B,C`; may be repeated")
	flags.StringVar(&c.out, "out", "", "the result `FOLDER`, whose finished runs are kept (default: one under results)")
	flags.BoolVar(&c.gui, "gui", false, "watch in sumo-gui, with trucks coloured by role; by default one seed of lookahead")
	flags.StringVar(&c.attach.address, "attach", "", "join the SUMO that runs at `HOST:PORT`, for one run; by default of lookahead")
	flags.IntVar(&c.attach.order, "order", 2, "with --attach, this client's place `N` among SUMO's clients")
	c.cluster.register(flags)
	c.simulator.register(flags)
	return cmd
}

func splitAtDash(cmd *cobra.Command, args []string) (own, forSUMO []string) {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		return args[:dash], args[dash:]
	}
	return args, nil
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	defer c.attach.close(ctx)
	s, err := c.read(cmd, args)
	if err != nil {
		return err
	}
	installation, err := c.simulator.find()
	if err != nil {
		return err
	}
	_, forSUMO := splitAtDash(cmd, args)
	prepared, err := study.Prepare(ctx, s, installation, forSUMO, c.attach.address != "")
	if err != nil {
		return badInput{err}
	}
	defer prepared.Close()
	folder, err := prepared.Open(c.out)
	if err != nil {
		return badInputIf(err, study.ErrFolderTaken)
	}
	defer folder.Close()
	folder.Log = *newLog()
	folder.Log.Info().Str("strategies", strings.Join(s.Strategies, ",")).Int("seeds", s.Seeds).Str("out", folder.Dir).Msg("starting")

	outcome, err := c.execute(ctx, folder, installation)
	c.attach.close(ctx)
	switch {
	case errors.Is(err, study.ErrDetached):
		fmt.Fprintln(cmd.OutOrStdout(), err)
		return nil
	case err != nil && ctx.Err() != nil:
		folder.Log.Info().Msgf("the finished runs are kept in %s, and the same command makes only the rest", folder.Dir)
		return err
	case err != nil:
		return badInputIf(err, study.ErrNoTrucks, study.ErrFolderTaken)
	}
	return present(cmd, outcome)
}

// execute makes the runs where the flags say.
func (c *runCommand) execute(ctx context.Context, folder *study.Folder, installation sumo.Installation) (_ *study.Outcome, err error) {
	update, done := showProgress("study")
	defer done()
	var runner study.Runner = study.Local{Jobs: c.simulator.jobs, Progress: update}
	switch {
	case c.cluster.wanted:
		runner, err = c.cluster.runner(installation, update)
	case c.gui:
		folder.Watch()
		runner = study.Local{Jobs: 1, Progress: update}
	case c.attach.address != "":
		err = c.attach.connect(ctx)
		folder.RunIn(c.attach.conn)
		defer context.AfterFunc(ctx, func() {
			newLog().Info().Msg("leaving at the end of this step; interrupt again to end at once, which makes SUMO quit")
		})()
	}
	if err != nil {
		return nil, err
	}
	return folder.Run(ctx, runner)
}

func (c *runCommand) read(cmd *cobra.Command, args []string) (*spec.Study, error) {
	own, forSUMO := splitAtDash(cmd, args)
	if err := c.attach.validate(cmd, forSUMO); err != nil {
		return nil, badInput{err}
	}
	if err := c.cluster.validate(cmd.Context(), cmd.Flags()); err != nil {
		return nil, err
	}
	source, err := c.source(cmd.Context(), own)
	if err != nil {
		return nil, err
	}
	s, err := spec.Read(source, c.allOverrides(cmd))
	if err != nil {
		return nil, badInput{err}
	}
	if c.attach.address != "" && s.Seeds*len(s.Strategies)*len(s.Points()) > 1 {
		return nil, badInput{errors.New("an attached SUMO makes one run; give one strategy, and no --seeds or --sweep")}
	}
	return s, nil
}

func (c *runCommand) source(ctx context.Context, args []string) (string, error) {
	switch {
	case len(args) > 0:
		return args[0], nil
	case c.attach.address == "":
		return defaultStudy, nil
	}
	if err := c.attach.connect(ctx); err != nil {
		return "", err
	}
	config, err := study.AttachedScenario(ctx, c.attach.conn)
	if err != nil {
		return "", badInput{err}
	}
	return config, nil
}

// allOverrides lists them from the weakest to the strongest.
func (c *runCommand) allOverrides(cmd *cobra.Command) (overrides []string) {
	if c.gui || c.attach.address != "" {
		overrides = []string{"sweep=", "precision.points=0", "seeds=1", "strategies=" + spec.StrategyLookahead}
	}
	overrides = append(overrides, c.overrides...)
	for _, sweep := range c.sweeps {
		overrides = append(overrides, "sweep."+sweep)
	}
	for _, key := range keyFlags {
		if flag := cmd.Flags().Lookup(key.name); flag.Changed {
			overrides = append(overrides, key.key+"="+flag.Value.String())
		}
	}
	return overrides
}

func badInputIf(err error, kinds ...error) error {
	if slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) }) {
		return badInput{err}
	}
	return err
}
