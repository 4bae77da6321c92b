package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/study"
	"github.com/slipstream-sim/slipstream/scenarios"
)

const defaultStudy = "congestion-ahead"

// keyFlags are short for --set with the key of the same name.
var keyFlags = []struct{ name, usage string }{
	{"strategies", "`NAMES` to compare, with commas (default sumo,cruise,platoon,lookahead and the study's own)"},
	{"seeds", "run SUMO seeds 1 to `N` (default 5, or the study's)"},
	{"end", "stop at this time, in `SECONDS` on SUMO's clock (default: the scenario's)"},
	{"step-length", "`SECONDS` a step (default: the scenario's)"},
}

type runCommand struct {
	simulator simulatorFlags
	overrides []string
	out       string
	gui       bool
	attach    attachment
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
	flags.StringVar(&c.out, "out", "", "the result `FOLDER` (default: a new one under results)")
	flags.BoolVar(&c.gui, "gui", false, "watch in sumo-gui, with trucks coloured by role; by default one seed of lookahead")
	flags.StringVar(&c.attach.address, "attach", "", "join the SUMO that runs at `HOST:PORT`, for one run; by default of lookahead")
	flags.IntVar(&c.attach.order, "order", 2, "with --attach, this client's place `N` among SUMO's clients")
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
	prepared, err := c.prepare(cmd, args)
	if err != nil {
		return err
	}
	defer prepared.Close()
	dir, err := prepared.CreateFolder(c.out)
	if err != nil {
		return badInputIf(err, study.ErrFolderTaken)
	}
	if c.gui {
		prepared.Watch()
		c.simulator.jobs = 1
	} else if c.attach.address != "" {
		if err := c.attach.connect(ctx); err != nil {
			return err
		}
		prepared.RunIn(c.attach.conn)
		defer context.AfterFunc(ctx, func() {
			newLog().Info().Msg("leaving at the end of this step; interrupt again to end at once, which makes SUMO quit")
		})()
	}

	newLog().Info().Str("strategies", strings.Join(prepared.Strategies, ",")).Int("seeds", prepared.Seeds).Str("out", dir).Msg("starting")
	update, done := showProgress("study")
	results, err := prepared.Run(ctx, dir, c.simulator.jobs, update)
	done()
	c.attach.close(ctx)
	if err != nil {
		return badInputIf(err, study.ErrNoTrucks)
	}
	report.PrintStudy(cmd.OutOrStdout(), results)
	return report.WritePage(results)
}

func (c *runCommand) prepare(cmd *cobra.Command, args []string) (*study.Prepared, error) {
	own, forSUMO := splitAtDash(cmd, args)
	if err := c.attach.validate(cmd, forSUMO); err != nil {
		return nil, badInput{err}
	}
	source, err := c.source(cmd.Context(), own)
	if err != nil {
		return nil, err
	}
	s, err := study.Read(source, c.allOverrides(cmd))
	if err != nil {
		return nil, badInput{err}
	}
	if c.attach.address != "" && s.Seeds*len(s.Strategies) > 1 {
		return nil, badInput{errors.New("an attached SUMO makes one run; give one strategy, and no --seeds")}
	}
	installation, err := c.simulator.find()
	if err != nil {
		return nil, err
	}
	prepared, err := s.Prepare(cmd.Context(), installation, forSUMO, c.attach.address != "")
	if err != nil {
		return nil, badInput{err}
	}
	return prepared, nil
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
		overrides = []string{"seeds=1", "strategies=" + study.StrategyLookahead}
	}
	overrides = append(overrides, c.overrides...)
	for _, key := range keyFlags {
		if flag := cmd.Flags().Lookup(key.name); flag.Changed {
			overrides = append(overrides, strings.ReplaceAll(key.name, "-", "_")+"="+flag.Value.String())
		}
	}
	return overrides
}

func badInputIf(err, kind error) error {
	if errors.Is(err, kind) {
		return badInput{err}
	}
	return err
}
