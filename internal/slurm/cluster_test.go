//go:build unix

package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/slurmtest"
)

func TestOnACluster(t *testing.T) {
	for _, entry := range slurmtest.Start(t) {
		name, value, _ := strings.Cut(entry, "=")
		t.Setenv(name, value)
	}
	// A user's settings, none of which may get in the way.
	t.Setenv("SQUEUE_PARTITION", "other")
	t.Setenv("SCANCEL_PARTITION", "other")
	t.Setenv("SBATCH_WAIT", "1")
	t.Setenv("SBATCH_ERROR", os.DevNull)
	expect.NoError(t, Check(t.Context()))

	t.Run("each task runs once", eachTaskRunsOnce)
	t.Run("odd text stays text", oddTextStaysText)
	t.Run("failing task", failingTask)
	t.Run("cancel", cancel)
	t.Run("forgotten and recycled ids", forgottenAndRecycledIDs)
	t.Run("later part refused", laterPartRefused)
	t.Run("controller down", controllerDown) // last, as it stays down
}

func eachTaskRunsOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	a := Array{
		Dir:     "logs",
		Command: shell(`echo $1 >>ran; echo task $1`),
		Tasks:   6,
		Options: []string{"--partition=short"},
	}
	jobs := submit(t, a)
	expect.Equal(t, "jobs", len(jobs), 2)
	awaitEnd(t, jobs)
	expect.Equal(t, "tasks", slices.Sorted(strings.FieldsSeq(read(t, "ran"))), []string{"0", "1", "2", "3", "4", "5"})
	for task := range a.Tasks {
		expect.Equal(t, "log", read(t, a.Log(task)), fmt.Sprintf("task %d\n", task))
	}
}

func oddTextStaysText(t *testing.T) {
	const odd = "<script> =1+1 a; b, 'c' \"d\" $(x) `y` %j %% é\r\n#SBATCH --hold\n#PBS -h\n"
	for _, text := range []string{odd, odd + `\%a\\`} {
		a := Array{Name: text, Dir: filepath.Join(t.TempDir(), text), Tasks: 1}
		a.Command = append(shell(`printf '%s|' "$SLURM_JOB_NAME" "$@"`), text, "")
		jobs := submit(t, a)
		awaitEnd(t, jobs)
		expect.Equal(t, "log", read(t, a.Log(0)), text+"|"+text+"||0|")
	}
}

func failingTask(t *testing.T) {
	a := Array{Dir: t.TempDir(), Command: shell(`[ $1 = 1 ] || { echo broken >&2; exit 3; }; echo fine`), Tasks: 2}
	awaitEnd(t, submit(t, a))
	expect.Equal(t, "logs", read(t, a.Log(0))+read(t, a.Log(1)), "broken\nfine\n")
}

func cancel(t *testing.T) {
	a := Array{Dir: filepath.Join(t.TempDir(), "5% %j %% %2a%"), Command: shell("echo started; exec sleep 60"), Tasks: 7}
	stored, err := json.Marshal(submit(t, a))
	expect.NoError(t, err)
	var jobs []Job
	expect.NoError(t, json.Unmarshal(stored, &jobs))
	await(t, "the first task to start", func() bool {
		log, _ := os.ReadFile(a.Log(0))
		return len(log) > 0
	})
	expect.Equal(t, "running and pending tasks", active(t, jobs...), 7)
	expect.NoError(t, Cancel(t.Context(), jobs))
	awaitEnd(t, jobs)
	if log := read(t, a.Log(0)); !strings.Contains(log, "CANCELLED") {
		t.Errorf("the log %q lacks Slurm's remark", log)
	}
	expect.NoError(t, Cancel(t.Context(), jobs))
}

func forgottenAndRecycledIDs(t *testing.T) {
	held := submit(t, heldArray(t, 3))[0]
	forgotten := Job{ID: "99999", Script: "job-OLD.sh"}
	recycled := Job{ID: held.ID, Script: "job-OLD.sh"}
	for _, jobs := range [][]Job{nil, {forgotten}, {recycled}, {forgotten, recycled}} {
		expect.Equal(t, fmt.Sprint("tasks of ", jobs), active(t, jobs...), 0)
		expect.NoError(t, Cancel(t.Context(), jobs))
	}
	expect.Equal(t, "tasks of the id's new owner", active(t, forgotten, held), 3)
}

func laterPartRefused(t *testing.T) {
	sbatch, err := exec.LookPath("sbatch")
	expect.NoError(t, err)
	standIn(t, "sbatch", `case "$*" in *--array=0-0*) set -- --partition=none "$@";; esac; exec `+quote(sbatch)+` "$@"`)
	jobs, err := heldArray(t, 5).Submit(t.Context())
	expect.Error(t, err, "tasks 4 to 4", "Invalid partition name")
	expect.Equal(t, "submitted tasks", active(t, jobs...), 4)
}

func controllerDown(t *testing.T) {
	a := heldArray(t, 1)
	jobs := submit(t, a)
	_, err := run(t.Context(), "scontrol", "shutdown", "slurmctld")
	expect.NoError(t, err)
	await(t, "Check to fail", func() bool { return Check(t.Context()) != nil })

	// Each call takes seconds to give up, so they wait together.
	calls := []func() error{
		func() error { return Check(t.Context()) },
		func() error { return Cancel(t.Context(), jobs) },
		func() error { _, err := Active(t.Context(), jobs); return err },
		func() error { _, err := a.Submit(t.Context()); return err },
	}
	errs := make(chan error)
	for _, call := range calls {
		go func() { errs <- call() }()
	}
	for range calls {
		expect.Error(t, <-errs, "no answer from Slurm's controller", "scontrol ping")
	}
}

// A site with several clusters needs an accounting database, so scripts stand in for it.
func TestJobOnAnotherCluster(t *testing.T) {
	t.Chdir(t.TempDir())
	standIn(t, "scontrol", "echo MaxArraySize = 1001")
	standIn(t, "sbatch", "echo 3 days to maintenance; echo '42;north'")
	standIn(t, "squeue", `case "$*" in *--clusters=north*) echo CLUSTER: north; echo job-*.sh 42 RUNNING;; esac`)
	standIn(t, "scancel", `echo "$@" >cancelled`)
	jobs := submit(t, Array{Dir: ".", Command: []string{"true"}, Tasks: 1})
	expect.Equal(t, "tasks", active(t, jobs...), 1)
	expect.NoError(t, Cancel(t.Context(), jobs))
	expect.Equal(t, "scancel's arguments", read(t, "cancelled"), "--quiet --clusters=north 42\n")
}

func TestTheLimitsAreThoseOfTheNamedClusters(t *testing.T) {
	t.Chdir(t.TempDir())
	standIn(t, "scontrol", `case $1 in --clusters=north) n=2;; --clusters=south) n=3;; *) n=1001;; esac
		echo MaxArraySize = $n`)
	standIn(t, "sbatch", `case "$*" in *=all*--array=0-5*) echo Invalid job array specification >&2; exit 1;; esac
		echo 42`)
	jobs := func(options ...string) int {
		return len(submit(t, Array{Dir: ".", Command: []string{"true"}, Tasks: 6, Options: options}))
	}
	for option, want := range map[string]int{
		"--clusters=north": 3, "--cluster=south": 2, "-vMsouth,north": 3, "--clusters=all": 2,
		"--cluster-constraint=north": 1,
	} {
		expect.Equal(t, "jobs with "+option, jobs(option), want)
	}
	t.Setenv("SBATCH_CLUSTERS", "north")
	expect.Equal(t, "jobs by the environment, and by an option over it", []int{jobs(), jobs("-Msouth")}, []int{3, 2})
}

// The limits of a QOS need an accounting database too. This sbatch takes five tasks in all.
func TestAsManyTasksAreSubmittedAsALimitAllows(t *testing.T) {
	t.Chdir(t.TempDir())
	standIn(t, "scontrol", "echo MaxArraySize = 1001")
	standIn(t, "sbatch", `for word; do case $word in --array=0-*) n=$((${word#*0-} + 1));; esac; done
		n=$((n + $(cat queued 2>/dev/null || echo 0)))
		[ $n -le 5 ] || { echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1; }
		echo $n >queued; echo $n`)
	for _, want := range []int{5, 0} {
		_, err := Array{Dir: ".", Command: []string{"true"}, Tasks: 700}.Submit(t.Context())
		expect.Error(t, err, "QOSMaxSubmitJobPerUserLimit")
		full, _ := errors.AsType[*FullError](err)
		expect.Equal(t, "refusal", full, &FullError{Submitted: want}, cmpopts.IgnoreUnexported(FullError{}))
	}
}

func TestInterruptedSubmitKeepsItsJob(t *testing.T) {
	t.Chdir(t.TempDir())
	standIn(t, "scontrol", "echo MaxArraySize = 1")
	standIn(t, "sbatch", "touch begun; sleep 0.5; echo 42")
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		defer interrupt()
		for _, err := os.Stat("begun"); err != nil && ctx.Err() == nil; _, err = os.Stat("begun") {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	jobs, err := Array{Dir: ".", Command: []string{"true"}, Tasks: 2}.Submit(ctx)
	expect.Error(t, err, "tasks 1 to 1", "context canceled")
	expect.Equal(t, "jobs", len(jobs), 1)
}

func TestCheckWithoutSlurm(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	expect.Error(t, Check(t.Context()), "sbatch", "login node")
}

func shell(script string) []string { return []string{"/bin/sh", "-c", script, "sh"} }

// heldArray stays pending. Its folder has the spaces and line breaks that squeue prints as they are.
func heldArray(t *testing.T, tasks int) Array {
	return Array{
		Dir:     filepath.Join(t.TempDir(), "a b c\nd "),
		Command: []string{"true"},
		Tasks:   tasks,
		Options: []string{"--hold"},
	}
}

// standIn puts a script first on the PATH.
func standIn(t *testing.T, name, script string) {
	t.Helper()
	dir := t.TempDir()
	expect.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o777))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

func submit(t *testing.T, a Array) []Job {
	t.Helper()
	jobs, err := a.Submit(t.Context())
	expect.NoError(t, err)
	return jobs
}

func active(t *testing.T, jobs ...Job) int {
	t.Helper()
	tasks, err := Active(t.Context(), jobs)
	expect.NoError(t, err)
	return tasks
}

func awaitEnd(t *testing.T, jobs []Job) {
	t.Helper()
	await(t, "the jobs to end", func() bool { return active(t, jobs...) == 0 })
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	expect.NoError(t, err)
	return string(text)
}
