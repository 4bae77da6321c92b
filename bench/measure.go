//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"time"
)

// A contender is one way to do a job. It is given a new, empty folder.
type contender struct {
	name string
	run  func(ctx context.Context, dir string) error
}

// cost is in seconds.
type cost struct {
	wall     float64
	own      float64 // CPU time of this process
	children float64 // CPU time of the processes that it started, and of theirs
}

// race prints and returns each contender's median cost. They take turns, so
// that a change in the machine's load falls on all alike.
func (b *bench) race(ctx context.Context, repeats int, contenders ...contender) ([]cost, error) {
	samples := make([][]cost, len(contenders))
	for range max(repeats, 1) {
		for i, c := range contenders {
			sample, err := b.measure(ctx, c)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			samples[i] = append(samples[i], sample)
		}
	}
	costs := make([]cost, len(contenders))
	fmt.Printf("%-52s %8s %8s %8s\n", "Seconds", "wall", "CPU", "own CPU")
	for i, c := range contenders {
		costs[i] = cost{
			median(samples[i], func(c cost) float64 { return c.wall }),
			median(samples[i], func(c cost) float64 { return c.own }),
			median(samples[i], func(c cost) float64 { return c.children }),
		}
		fmt.Printf("%-52s %8.2f %8.2f %8.2f\n", c.name, costs[i].wall, costs[i].own+costs[i].children, costs[i].own)
	}
	return costs, nil
}

func (b *bench) measure(ctx context.Context, c contender) (cost, error) {
	dir, err := os.MkdirTemp(b.scratch, "")
	if err != nil {
		return cost{}, err
	}
	defer os.RemoveAll(dir)
	start, own, children := time.Now(), cpuTime(syscall.RUSAGE_SELF), cpuTime(syscall.RUSAGE_CHILDREN)
	err = c.run(ctx, dir)
	return cost{time.Since(start).Seconds(), cpuTime(syscall.RUSAGE_SELF) - own, cpuTime(syscall.RUSAGE_CHILDREN) - children}, err
}

func cpuTime(who int) float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(who, &usage) // it fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

func median(samples []cost, of func(cost) float64) float64 {
	values := make([]float64, len(samples))
	for i, s := range samples {
		values[i] = of(s)
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func (b *bench) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), "SUMO_HOME="+b.sumo.Home)
	return cmd
}

// execute shows a program's output only if it fails.
func (b *bench) execute(ctx context.Context, program string, args ...string) error {
	if output, err := b.command(ctx, program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
}

func atLeast(what string, got, target float64) { judge(what, got, "at least", target, got >= target) }
func atMost(what string, got, target float64)  { judge(what, got, "at most", target, got <= target) }

func judge(what string, got float64, bound string, target float64, met bool) {
	verdict := "MISSED"
	if met {
		verdict = "met"
	}
	fmt.Printf("  %-50s %8.2f   %s %g: %s\n", what, got, bound, target, verdict)
}
