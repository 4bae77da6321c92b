// Package slurm submits job arrays to a Slurm cluster and watches them, by
// running Slurm's own commands. It needs no accounting database.
package slurm

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Check says, with the fix, if Slurm's commands are missing or its controller does not answer.
// It takes options for sbatch that [CheckOptions] has passed, since they may name other clusters.
func Check(ctx context.Context, options ...string) error {
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("%w; run this on a login node of the cluster, with Slurm's commands on the PATH", err)
		}
	}
	_, err := clusterLimit(ctx, options)
	return err
}

func controllerConfig(ctx context.Context, cluster string) (string, error) {
	config, err := run(ctx, "scontrol", append(on(cluster), "show", "config")...)
	if err != nil {
		return "", noAnswer(ctx, err)
	}
	return config, nil
}

// noAnswer explains a failed question to the controller.
func noAnswer(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("no answer from Slurm's controller (%w); "+
		"try again when `scontrol ping` says UP, or ask the cluster's administrator", err)
}

// grace is how long a command may go on after its context has ended. An sbatch
// killed at once could leave a job whose id nobody knows.
const grace = 2 * time.Second

// run returns the standard output of one of Slurm's commands. An error holds the command's own words.
func run(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Cancel, cmd.WaitDelay = nil, grace
	cmd.Env = slices.DeleteFunc(os.Environ(), interferes)
	stderr := &messages{cmd: cmd}
	cmd.Stderr = stderr
	stdout, err := cmd.Output()
	switch words := strings.TrimSpace(stderr.text.String()); {
	case err == nil:
		return string(stdout), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case words != "":
		return "", fmt.Errorf("%s failed: %s", name, words)
	default:
		return "", fmt.Errorf("%s failed: %w", name, err)
	}
}

// messages collects a command's standard error. It ends an sbatch that finds the controller's table of jobs full,
// which would try again for two minutes with an array that may never fit. That sbatch sleeps, and has made no job.
type messages struct {
	cmd  *exec.Cmd
	text strings.Builder
}

func (m *messages) Write(p []byte) (int, error) {
	m.text.Write(p)
	if tableFull.MatchString(m.text.String()) {
		_ = m.cmd.Process.Kill() // It may have ended by itself.
	}
	return len(p), nil
}

// interferes tells whether an entry of the user's environment could hide jobs
// from us, divert a log or make a command wait.
func interferes(entry string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_ERROR="},
		func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
}
