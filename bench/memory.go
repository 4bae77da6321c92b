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
	j, err := b.writeMotorway(traffic{length: 500, duration: 20.2 * hour, step: 1, cars: 4500, trucks: 500})
	if err != nil {
		return err
	}
	dir := filepath.Join(b.scratch, "memory")
	peak, err := peakMemory(b.command(ctx, b.program, j.arguments(dir, 1, 1)...))
	if err != nil {
		return err
	}
	rows, err := os.ReadFile(filepath.Join(dir, "runs", "lookahead", "1", "vehicles.csv"))
	if err != nil {
		return err
	}
	atLeast("Vehicles in the run", float64(bytes.Count(rows, []byte("\n"))-1), 100_000)
	atMost("MB at the peak of the whole command", peak/1e6, 200)
	return nil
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
