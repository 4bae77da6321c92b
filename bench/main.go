//go:build linux

// Bench measures Slipstream beside its peers, and prints each ratio with its
// target. It runs from the root of the repository; see docs/speed.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/slipstream-sim/slipstream/sumo"
)

// bench is what all parts share.
type bench struct {
	sumo            sumo.Installation
	program, python string
	repeats         int
	scratch         string
}

type part struct {
	name string
	run  func(*bench, context.Context) error
}

var parts = []part{
	{"peers", (*bench).peers},
	{"a10kw", (*bench).a10kw},
	{"a9", (*bench).a9},
	{"jobs", (*bench).jobs},
	{"growth", (*bench).growth},
	{"memory", (*bench).memory},
	{"network", (*bench).network},
	{"planning", (*bench).planning},
}

func main() {
	var b bench
	flag.StringVar(&b.program, "program", "bin/slipstream", "the program to measure")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has libsumo")
	flag.IntVar(&b.repeats, "repeats", 3, "how often the short runs are repeated, for their median")
	profile := flag.String("cpuprofile", "", "write a profile of what runs in this process to this `file`")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, flag.Args(), *profile)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, names []string, profile string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if b.sumo, err = sumo.Find(""); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "slipstream-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if profile != "" {
		file, err := os.Create(profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	for _, p := range chosen {
		fmt.Printf("\n== %s\n", p.name)
		start := time.Now()
		if err := p.run(b, ctx); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		fmt.Printf("This part took %.0f s.\n", time.Since(start).Seconds())
	}
	return nil
}

// choose returns all parts if none is named.
func choose(names []string) (chosen []part, err error) {
	var known []string
	for _, p := range parts {
		known = append(known, p.name)
		if len(names) == 0 || slices.Contains(names, p.name) {
			chosen = append(chosen, p)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no part %q; the parts are %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}

func (b *bench) planning(ctx context.Context) error {
	cmd := b.command(ctx, "go", "test", "-run", "^$", "-bench", "^Benchmark(Against|GrowthOf)", "-benchtime", "1x",
		"-p", "1", "./optimizer", "./internal/papers")
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
