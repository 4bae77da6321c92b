//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

var congestionAhead = job{"congestion-ahead", "scenarios/congestion-ahead/scenario/congestion-ahead.sumocfg", 2100}

func (b *bench) peers(ctx context.Context) error {
	j := congestionAhead
	costs, err := b.compare(ctx, b.repeats,
		b.wholeCommand(j), b.withoutReport(j), b.sumoAlone(j), b.sumoWithOutputs(j), b.bareSteps(j),
		b.script("Python TraCI", "traci", j), b.script("simpla", "simpla", j), b.script("Python libsumo", "libsumo", j))
	if err != nil {
		return err
	}
	alone := costs[2].wall
	traci := costs[5].wall
	simpla := costs[6].wall
	libsumo := costs[7].wall
	for i, scope := range scopes {
		ours := costs[i].wall
		atLeast(scope+"times faster than Python TraCI", traci/ours, 3.5)
		atLeast(scope+"times faster than simpla", simpla/ours, 5)
		atMost(scope+"times libsumo's time", ours/libsumo, 1.2)
		atMost(scope+"times SUMO's time", ours/alone, 2)
	}
	return nil
}

var scopes = [2]string{"Whole command: ", "No report: "}

func (b *bench) a10kw(ctx context.Context) error {
	return b.againstSUMO(ctx, filepath.Join(b.sumo.Home, "tools", "game"), "A10KW.sumocfg", 900)
}

func (b *bench) a9(ctx context.Context) error {
	root := os.Getenv("SLIPSTREAM_TESTDATA")
	if root == "" {
		fmt.Println("Skipped: SLIPSTREAM_TESTDATA is not set.")
		return nil
	}
	return b.againstSUMO(ctx, filepath.Join(root, "scenarios", "a9-simpla"), "A9_noport.sumocfg", 600)
}

// againstSUMO works on a copy of a scenario's folder, since SUMO alone writes its outputs there.
func (b *bench) againstSUMO(ctx context.Context, folder, config string, end int) error {
	place := filepath.Join(b.scratch, filepath.Base(folder))
	if err := os.CopyFS(place, os.DirFS(folder)); err != nil {
		return err
	}
	j := job{filepath.Join(place, config), filepath.Join(place, config), end}
	costs, err := b.compare(ctx, b.repeats,
		b.wholeCommand(j), b.withoutReport(j), b.sumoAlone(j), b.sumoWithOutputs(j), b.bareSteps(j))
	if err != nil {
		return err
	}
	for i, scope := range scopes {
		atMost(scope+"times SUMO's time", costs[i].wall/costs[2].wall, 1.4)
	}
	return nil
}

func (b *bench) jobs(ctx context.Context) error {
	study := func(jobs int) contender {
		name := fmt.Sprint("10 seeds, the whole command, --jobs ", jobs)
		return contender{name, func(ctx context.Context, dir string) error {
			return b.execute(ctx, b.program, congestionAhead.arguments(dir, 10, jobs)...)
		}}
	}
	costs, err := b.compare(ctx, 1, study(1), study(2))
	if err == nil {
		atLeast("Times faster with two jobs", costs[0].wall/costs[1].wall, 1.6)
	}
	return err
}
