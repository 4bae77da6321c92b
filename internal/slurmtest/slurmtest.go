// Package slurmtest gives tests a real Slurm cluster of one node.
package slurmtest

import (
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

const (
	patience = 30 * time.Second
	pause    = 50 * time.Millisecond
)

// Start starts a cluster that runs two tasks at a time and takes arrays of at
// most four. It returns the environment entries that lead Slurm's commands to
// it. The cluster and its jobs end with the test. Settings are further lines of slurm.conf.
func Start(t testing.TB, settings ...string) (env []string) {
	t.Helper()
	for _, name := range []string{"munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue"} {
		program(t, name)
	}
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // t.TempDir can be too long for a socket's path.
	expect.NoError(t, err)
	t.Cleanup(func() { expect.NoError(t, os.RemoveAll(dir)) })
	c := cluster{dir}
	c.configure(t, settings)
	expect.NoError(t, os.WriteFile(c.path("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))

	// Cleanups run last to first, so slurmd is gone by then and starts no more jobs.
	t.Cleanup(func() { c.killJobs(t) })

	// Without --force, munged refuses a socket that other users cannot reach.
	c.daemon(t, "munged", "--foreground", "--force", "--origin=127.0.0.1", "--socket="+c.path("munge.socket"),
		"--key-file="+c.path("munge.key"), "--pid-file="+c.path("munge.pid"), "--seed-file="+c.path("munge.seed"))
	c.await(t, "munged to listen", func() bool {
		_, err := os.Stat(c.path("munge.socket"))
		return err == nil
	})
	c.daemon(t, "slurmctld", "-D")
	c.await(t, "the controller to answer", func() bool { return c.nodeState(t) != "" })
	c.daemon(t, "slurmd", "-D", "-N", "node")
	c.await(t, "the node to be idle", func() bool { return c.nodeState(t) == "idle" })
	return []string{c.env()}
}

// A cluster keeps all its files in one folder.
type cluster struct{ dir string }

func (c cluster) path(name string) string { return filepath.Join(c.dir, name) }

func (c cluster) env() string { return "SLURM_CONF=" + c.path("slurm.conf") }

// command inherits nothing, as a developer's variables may name a real cluster.
func (c cluster) command(t testing.TB, name string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command(program(t, name), args...)
	cmd.Dir = c.dir
	cmd.Env = []string{c.env(), "PATH=" + os.Getenv("PATH")}
	return cmd
}

// daemon runs a program until the test ends.
func (c cluster) daemon(t testing.TB, name string, args ...string) {
	t.Helper()
	output, err := os.Create(c.path(name + ".out"))
	expect.NoError(t, err)
	defer output.Close()
	cmd := c.command(t, name, args...)
	cmd.Stdout, cmd.Stderr = output, output
	tieToParent(cmd)
	expect.NoError(t, cmd.Start())
	t.Cleanup(func() {
		// No state is worth an orderly shutdown, which takes seconds.
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
}

// nodeState is empty while the controller does not answer.
func (c cluster) nodeState(t testing.TB) string {
	t.Helper()
	state, _ := c.command(t, "sinfo", "--noheader", "--format=%T").Output()
	return strings.TrimSpace(string(state))
}

// await ends the test, with what the daemons said, if a condition does not come true.
func (c cluster) await(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(pause) {
		if time.Now().Before(deadline) {
			continue
		}
		for _, name := range []string{"munged", "slurmctld", "slurmd"} {
			output, _ := os.ReadFile(c.path(name + ".out"))
			t.Logf("%s said:\n%s", name, output)
		}
		t.Fatalf("waited %v for %s", patience, what)
	}
}

// program also looks in /usr/sbin, which a plain user's PATH lacks.
func program(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	unavailable(t, "this test needs %s; on Debian, install slurmctld, slurmd, slurm-client and munge", name)
	return ""
}

// unavailable skips the test, except in CI, where a skip would look like a pass.
func unavailable(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}
