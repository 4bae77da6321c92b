package main

import (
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
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run [SCENARIO] [flags] [-- SUMO OPTIONS]",
		Short: "Run a study: every strategy over paired seeds",
		Long: "Run a study: every strategy over paired seeds.\n\nSCENARIO is a SUMO configuration, a study file, or a built-in study (" +
			strings.Join(scenarios.Names(), ", ") + ").\nThe default is " + defaultStudy + ".",
		Example: `  slipstream run
  slipstream run my.sumocfg --seeds 10 --set trucks.share=0.5
  slipstream run study.yaml --strategies cruise,lookahead -- --fcd-output fcd.xml`,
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
	prepared, err := c.prepare(cmd, args)
	if err != nil {
		return err
	}
	defer prepared.Close()
	dir, err := prepared.CreateFolder(c.out)
	if err != nil {
		return badInputIf(err, study.ErrFolderTaken)
	}

	newLog().Info().Str("strategies", strings.Join(prepared.Strategies, ",")).Int("seeds", prepared.Seeds).Str("out", dir).Msg("starting")
	update, done := showProgress(fmt.Sprintf("%d runs", len(prepared.Strategies)*prepared.Seeds))
	results, err := prepared.Run(cmd.Context(), dir, c.simulator.jobs, update)
	done()
	if err != nil {
		return badInputIf(err, study.ErrNoTrucks)
	}
	report.PrintStudy(cmd.OutOrStdout(), results)
	return report.WritePage(results)
}

func (c *runCommand) prepare(cmd *cobra.Command, args []string) (*study.Prepared, error) {
	own, forSUMO := splitAtDash(cmd, args)
	source := defaultStudy
	if len(own) > 0 {
		source = own[0]
	}
	for _, key := range keyFlags {
		if flag := cmd.Flags().Lookup(key.name); flag.Changed {
			c.overrides = append(c.overrides, strings.ReplaceAll(key.name, "-", "_")+"="+flag.Value.String())
		}
	}
	s, err := study.Read(source, c.overrides)
	if err != nil {
		return nil, badInput{err}
	}
	installation, err := c.simulator.find()
	if err != nil {
		return nil, err
	}
	prepared, err := s.Prepare(cmd.Context(), installation, forSUMO)
	if err != nil {
		return nil, badInput{err}
	}
	return prepared, nil
}

func badInputIf(err, kind error) error {
	if errors.Is(err, kind) {
		return badInput{err}
	}
	return err
}
