//go:build linux

package main

import (
	"context"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// job is a scenario, and how long to run it.
type job struct {
	study  string // as `slipstream run` takes it
	config string // SUMO's
	end    int    // s; 0 keeps the scenario's
}

func (j job) settings(seeds int) []string {
	settings := []string{"strategies=" + spec.StrategyLookahead, "seeds=" + strconv.Itoa(seeds)}
	if j.end > 0 {
		settings = append(settings, "end="+strconv.Itoa(j.end))
	}
	return settings
}

func (j job) arguments(dir string, seeds, jobs int) []string {
	args := []string{"run", j.study, "--out", dir, "--jobs", strconv.Itoa(jobs)}
	for _, setting := range j.settings(seeds) {
		args = append(args, "--set", setting)
	}
	return args
}

func (j job) sumoArguments() []string {
	return []string{"-c", j.config, "--seed", "1", "--end", strconv.Itoa(j.end), "--no-step-log"}
}

// emissionArguments also make SUMO compute and write every vehicle's emissions.
func (j job) emissionArguments(dir string) []string {
	return append(j.sumoArguments(), "--device.emissions.probability", "1", "--tripinfo-output", dir+"/trips.xml")
}

func (b *bench) wholeCommand(j job) contender {
	return contender{"Slipstream, the whole command", func(ctx context.Context, dir string) error {
		return b.execute(ctx, b.program, j.arguments(dir, 1, 1)...)
	}}
}

// withoutReport loads, simulates and writes every table, but draws no figure.
// It runs in this process, which sets our CPU time apart from SUMO's.
func (b *bench) withoutReport(j job) contender {
	return contender{"Slipstream, without the report", func(ctx context.Context, dir string) error {
		s, err := spec.Read(j.study, j.settings(1))
		if err != nil {
			return err
		}
		prepared, err := experiment.Prepare(ctx, s, experiment.Options{SUMO: b.sumo})
		if err != nil {
			return err
		}
		defer prepared.Close()
		_, err = prepared.Run(ctx, dir)
		return err
	}}
}

func (b *bench) sumoAlone(j job) contender {
	return contender{"SUMO alone, with its emissions device", func(ctx context.Context, dir string) error {
		return b.execute(ctx, b.sumo.Binary, j.emissionArguments(dir)...)
	}}
}

// sumoWithOutputs also writes the other outputs that Slipstream asks of SUMO in a run.
func (b *bench) sumoWithOutputs(j job) contender {
	return contender{"SUMO alone, with all that a run switches on", func(ctx context.Context, dir string) error {
		args := append(j.emissionArguments(dir),
			"--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted",
			"--lanechange-output", dir+"/changes.xml")
		return b.execute(ctx, b.sumo.Binary, args...)
	}}
}

// bareSteps is the floor for any client that acts in every step: it starts SUMO as a run does, and only steps.
func (b *bench) bareSteps(j job) contender {
	return contender{"A client that only steps", func(ctx context.Context, dir string) error {
		scenario, err := b.sumo.Load(ctx, j.config, nil, ".")
		if err != nil {
			return err
		}
		process, err := b.sumo.Start(ctx, scenario, sumo.Run{Dir: dir, Seed: 1, End: float64(j.end)})
		if err != nil {
			return err
		}
		defer process.Close(ctx)
		for time := scenario.Begin; time < float64(j.end)-scenario.StepLength/2; time += scenario.StepLength {
			if err := process.Conn().Step(ctx); err != nil {
				return err
			}
		}
		return process.Close(ctx)
	}}
}

func (b *bench) script(name, driver string, j job) contender {
	return contender{name, func(ctx context.Context, _ string) error {
		args := slices.Concat([]string{"bench/peers/drive.py", driver, b.sumo.Binary}, j.sumoArguments())
		return b.execute(ctx, b.python, args...)
	}}
}
