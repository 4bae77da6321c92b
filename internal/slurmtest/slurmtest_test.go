package slurmtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestNothingOutlivesTheTest(t *testing.T) {
	var c cluster
	var pids []string
	work := t.TempDir()
	t.Run("with a running job", func(t *testing.T) {
		env := Start(t)
		c.dir = filepath.Dir(strings.TrimPrefix(env[0], "SLURM_CONF="))
		submit := exec.CommandContext(t.Context(), "sbatch", "--export=NONE",
			"--wrap=sleep 60 & echo $PPID $$ $! >new; mv new pids; wait")
		submit.Dir, submit.Env = work, env
		expect.NoError(t, submit.Run())
		c.await(t, "the job to start", func() bool {
			_, err := os.Stat(filepath.Join(work, "pids"))
			return err == nil
		})
		for _, file := range []string{
			filepath.Join(work, "pids"), c.path("munge.pid"), c.path("slurmctld.pid"), c.path("slurmd.pid"),
		} {
			text, err := os.ReadFile(file)
			expect.NoError(t, err)
			pids = append(pids, strings.Fields(string(text))...)
		}
		expect.Equal(t, "processes", len(pids), 6)
	})
	if len(pids) == 0 {
		t.Skip("no cluster ran")
	}
	for _, pid := range pids {
		// Unlike its folder, a process's program is gone before it is reaped.
		if path, err := os.Readlink(filepath.Join("/proc", pid, "exe")); err == nil {
			t.Errorf("%s still runs as process %s", path, pid)
		}
	}
	if _, err := os.Stat(c.dir); err == nil {
		t.Errorf("%s is left behind", c.dir)
	}
}
