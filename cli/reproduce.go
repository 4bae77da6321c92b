package cli

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/papers"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/sumo"
)

type reproduceCommand struct {
	simulator simulatorFlags
	json      bool
}

func newReproduceCommand() *cobra.Command {
	var c reproduceCommand
	cmd := &cobra.Command{
		Use:   "reproduce [PAPER]",
		Short: "Repeat a paper's experiments, and print its figures beside ours",
		Long: "Repeat a paper's experiments, or those of all papers, and print the published figures beside ours.\n" +
			"A figure that differs is a result, not a failure: the exit status is still 0.\n\n" +
			"PAPER is one of: " + strings.Join(paperNames(), ", ") + ".",
		Example: `  slipstream reproduce johansson2017
  slipstream reproduce --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: c.run,
	}
	cmd.Flags().BoolVar(&c.json, "json", false, "print JSON")
	c.simulator.register(cmd.Flags())
	return cmd
}

func paperNames() (names []string) {
	all, _ := papers.Find("") // the empty name finds all papers, and cannot fail
	for _, paper := range all {
		names = append(names, paper.Name)
	}
	return names
}

func (c *reproduceCommand) run(cmd *cobra.Command, args []string) error {
	chosen, err := papers.Find(strings.Join(args, ""))
	if err != nil {
		return badInput{err}
	}
	var installation sumo.Installation
	if slices.ContainsFunc(chosen, func(p papers.Paper) bool { return p.NeedsSUMO }) {
		if installation, err = c.simulator.find(); err != nil {
			return err
		}
	}
	var all []papers.Case
	for _, paper := range chosen {
		update, done := showProgress(paper.Name)
		resources := papers.Resources{SUMO: installation, Jobs: c.simulator.jobs, Progress: update}
		cases, err := paper.Reproduce(cmd.Context(), resources)
		done()
		if err != nil {
			return err
		}
		all = append(all, cases...)
		if !c.json {
			report.PrintReproduction(cmd.OutOrStdout(), paper, cases)
		}
	}
	if c.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(all)
	}
	return nil
}
