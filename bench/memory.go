//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

func (b *bench) memory(ctx context.Context) error {
	// The long case has as many vehicles as the short one, and each drives ten times as long.
	short := traffic{length: 5000, duration: hour / 2, step: 0.5, cars: 600, trucks: 120}
	long := traffic{
		length:   10 * short.length,
		duration: 10 * short.duration,
		step:     short.step,
		cars:     short.cars / 10,
		trucks:   short.trucks / 10,
	}
	many := traffic{length: 500, duration: 20.2 * hour, step: 1, cars: 4500, trucks: 500}

	var megabytes, vehicles [3]float64
	fmt.Printf("%-52s %8s %8s\n", "The whole command", "vehicles", "peak MB")
	for i, t := range []traffic{short, long, many} {
		var err error
		if megabytes[i], vehicles[i], err = b.measureMemory(ctx, t); err != nil {
			return err
		}
		fmt.Printf("%-52s %8.0f %8.0f\n",
			fmt.Sprintf("%.1f hours on %g km", t.duration/hour, t.length/1000), vehicles[i], megabytes[i])
	}
	atMost("10 times the time: times the memory", megabytes[1]/megabytes[0], 1.2) // leaves room for the collector's timing
	atLeast("Vehicles in the large run", vehicles[2], 100_000)
	atMost("MB at its peak", megabytes[2], 200)
	return nil
}

func (b *bench) measureMemory(ctx context.Context, t traffic) (megabytes, vehicles float64, err error) {
	j, err := b.writeMotorway(t)
	if err != nil {
		return 0, 0, err
	}
	dir := filepath.Join(filepath.Dir(j.config), "results")
	peak, err := peakMemory(b.command(ctx, b.program, j.arguments(dir, 1, 1)...))
	if err != nil {
		return 0, 0, err
	}
	rows, err := os.ReadFile(filepath.Join(dir, "runs", "lookahead", "1", "vehicles.csv"))
	return peak / 1e6, float64(bytes.Count(rows, []byte("\n")) - 1), err
}

// peakMemory runs a command, and returns the most bytes that it held resident.
// It watches the process, since the figure that wait4 gives would include SUMO.
func peakMemory(cmd *exec.Cmd) (peak float64, err error) {
	var output bytes.Buffer
	cmd.Stderr = &output
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil {
				return 0, fmt.Errorf("%w\n%s", err, &output)
			}
			return peak, nil
		case <-time.After(5 * time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // it may just have ended
			_, rest, _ := bytes.Cut(status, []byte("VmHWM:"))
			var kibibytes float64
			if _, err := fmt.Sscan(string(rest), &kibibytes); err == nil {
				peak = kibibytes * 1024
			}
		}
	}
}
