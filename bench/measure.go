//go:build linux

package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A contender is one way to do a job. It is given a new, empty folder.
type contender struct {
	name string
	run  func(ctx context.Context, dir string) error
}

// cost is the time that a contender took, in s.
type cost struct {
	wall     float64
	own      usage // of this process
	children usage // of the processes that it started, and of theirs
}

// usage is CPU time, in s.
type usage struct{ user, kernel float64 }

func (u usage) total() float64 { return u.user + u.kernel }

// compare prints and returns each contender's median cost. They take turns, so
// that a change in the machine's load falls on all alike.
func (b *bench) compare(ctx context.Context, repeats int, contenders ...contender) ([]cost, error) {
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
	fmt.Printf("%-52s %8s %8s %8s %8s\n",
		"Seconds, of the wall clock and then of CPU", "wall", "here", "children", "kernel")
	for i, contender := range contenders {
		c := median(samples[i])
		fmt.Printf("%-52s %8.2f %8.2f %8.2f %8.2f\n",
			contender.name, c.wall, c.own.user, c.children.user, c.own.kernel+c.children.kernel)
		costs[i] = c
	}
	return costs, nil
}

func (b *bench) measure(ctx context.Context, c contender) (cost, error) {
	dir, err := os.MkdirTemp(b.scratch, "")
	if err != nil {
		return cost{}, err
	}
	defer os.RemoveAll(dir)
	runtime.GC() // so that this contender does not pay for the garbage of the previous one
	start := time.Now()
	own := usedSince(syscall.RUSAGE_SELF, usage{})
	children := usedSince(syscall.RUSAGE_CHILDREN, usage{})
	err = c.run(ctx, dir)
	return cost{
		time.Since(start).Seconds(),
		usedSince(syscall.RUSAGE_SELF, own),
		usedSince(syscall.RUSAGE_CHILDREN, children),
	}, err
}

func usedSince(who int, before usage) usage {
	var now syscall.Rusage
	_ = syscall.Getrusage(who, &now) // it fails only on a bad argument
	return usage{
		time.Duration(now.Utime.Nano()).Seconds() - before.user,
		time.Duration(now.Stime.Nano()).Seconds() - before.kernel,
	}
}

// median returns the sample with the median wall-clock time. Of two in the middle it takes the slower.
func median(samples []cost) cost {
	slices.SortFunc(samples, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) })
	return samples[len(samples)/2]
}

func (b *bench) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	// A run starts SUMO in the C locale too, which makes TraCI a little faster.
	cmd.Env = append(os.Environ(), "SUMO_HOME="+b.sumo.Home, "LC_MESSAGES=C")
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
