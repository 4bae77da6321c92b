package experiment

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/slurm"
)

const (
	// tasksFile, in the folder of a job array, lists its runs.
	tasksFile = "tasks.json"
	// maxSubmissions is how often a run is tried.
	maxSubmissions = 3
	// The queue is polled ever more rarely, to spare a busy Slurm controller.
	firstPoll, slowestPoll = 300 * time.Millisecond, 30 * time.Second
	// pollTimeout is how long the queue may be unreadable, or have no room, before the wait ends.
	pollTimeout = 10 * time.Minute
)

// ErrDetached is wrapped by the error that says that Slurm has runs to make, and nobody waits for them.
var ErrDetached = errors.New("run the same command again to resubmit what failed and to gather the results")

// Slurm makes runs as job arrays. The result folder must be on a file system that the nodes share.
type Slurm struct {
	// Command starts this same program. With a folder and a number appended, it must call [RunSlurmTask] with those.
	Command []string
	Options []string // for sbatch
	Detach  bool     // submit, and return [ErrDetached] without waiting
}

func (Slurm) isLive() bool { return false }

func (s Slurm) start(ctx context.Context, w workload) error {
	active, err := activeTasks(ctx, w.folder.Dir)
	switch {
	case err != nil || active == 0:
		return err
	case s.Detach:
		return fmt.Errorf("%d runs are still with Slurm; %w", active, ErrDetached)
	}
	w.log.Info(fmt.Sprintf("waiting for %d runs that were submitted earlier", active))
	return waitForJobs(ctx, w, active)
}

func (s Slurm) run(ctx context.Context, w workload, tasks []resultdir.Task) error {
	pending := tasks
	var logs map[resultdir.Task]string // of the last attempt
	for range maxSubmissions {
		var err error
		if logs, err = s.attempt(ctx, w, pending); err != nil {
			return err
		}
		pending = slices.DeleteFunc(slices.Clone(pending), func(t resultdir.Task) bool { return t.IsDoneIn(w.folder.Dir) })
		if len(pending) == 0 {
			return nil
		}
		w.log.Warn(fmt.Sprintf("%d runs failed; see %s", len(pending), logs[pending[0]]))
	}

	errs := make([]error, len(tasks))
	for i, t := range tasks {
		if !t.IsDoneIn(w.folder.Dir) {
			errs[i] = errorFromLog(logs[t])
		}
	}
	return w.failures(tasks, errs)
}

// attempt has Slurm try each task once, and returns the paths of their logs.
// If Slurm limits the number of submitted jobs, the tasks go in batches, each when the one before has ended.
func (s Slurm) attempt(ctx context.Context, w workload, tasks []resultdir.Task) (map[resultdir.Task]string, error) {
	logs := map[resultdir.Task]string{}
	for done := 0; done < len(tasks); {
		rest := tasks[done:]
		array, count, err := s.submitWhenRoom(ctx, w, rest, done > 0)
		switch {
		case err != nil:
			return nil, err
		case s.Detach && count < len(rest):
			return nil, fmt.Errorf("%d runs were submitted, with their logs in %s, and Slurm's limit on jobs holds back %d "+
				"until those have ended; to submit them, %w", count, array.Dir, len(rest)-count, ErrDetached)
		case s.Detach:
			return nil, fmt.Errorf("%d runs were submitted, with their logs in %s; %w", count, array.Dir, ErrDetached)
		}
		batch := w
		batch.progress = func(share float64) { w.progress((float64(done) + share*float64(count)) / float64(len(tasks))) }
		if err := waitForJobs(ctx, batch, count); err != nil {
			return nil, err
		}
		for i, t := range rest[:count] {
			logs[t] = array.Log(i)
		}
		done += count
	}
	return logs, nil
}

// submitWhenRoom submits at least one task, and returns how many. It waits for room if that is likely to come:
// if the controller is full, or after a batch of ours, whose jobs count for some minutes after they have ended.
func (s Slurm) submitWhenRoom(
	ctx context.Context, w workload, tasks []resultdir.Task, afterBatch bool,
) (slurm.Array, int, error) {
	deadline := time.Now().Add(pollTimeout)
	for pause := firstPoll; ; pause = min(2*pause, slowestPoll) {
		array, count, err := s.submit(ctx, w, tasks)
		full, isFull := errors.AsType[*slurm.FullError](err)
		if !isFull {
			return array, count, err
		}
		if s.Detach || !full.Temporary && !afterBatch || time.Now().After(deadline) {
			return array, 0, fmt.Errorf("not even one run could be submitted. If a limit on jobs is the cause, "+
				"run the same command again when some have ended: %w", err)
		}
		if pause == firstPoll {
			w.log.Info("waiting for room in Slurm's queue")
		}
		select {
		case <-ctx.Done():
			return array, 0, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// submit submits the first tasks, as many as Slurm takes, and returns their number.
// Its error is a [*slurm.FullError] only if that number is zero.
func (s Slurm) submit(ctx context.Context, w workload, tasks []resultdir.Task) (slurm.Array, int, error) {
	dir, err := filepath.Abs(resultdir.UnusedName(filepath.Join(w.folder.Dir, resultdir.SlurmDir, "batch")))
	if err != nil {
		return slurm.Array{}, 0, err
	}
	array := slurm.Array{
		Name:    "slipstream-" + w.points[0].study.Origin().Name,
		Dir:     dir,
		Command: slices.Concat(s.Command, []string{dir}),
		Tasks:   len(tasks),
		Options: s.Options,
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return array, 0, err
	}
	if err := resultdir.WriteJSON(filepath.Join(dir, tasksFile), tasks); err != nil {
		return array, 0, err
	}
	jobs, submitErr := array.Submit(ctx)
	full, isFull := errors.AsType[*slurm.FullError](submitErr)
	if len(jobs) == 0 {
		if isFull { // Each try for room would leave a folder behind.
			submitErr = errors.Join(submitErr, os.RemoveAll(dir))
		}
		return array, 0, submitErr
	}
	count := len(tasks)
	if isFull {
		count, submitErr = full.Submitted, nil
		w.log.Info(fmt.Sprintf("Slurm limits the number of submitted jobs, so %d runs have to wait", len(tasks)-count))
	}
	w.log.Info(fmt.Sprintf("submitted %d runs, from job %s on", count, jobs[0].ID))

	// Jobs must not run on if no later command could find them, or if the user has interrupted.
	err = resultdir.WriteJSON(filepath.Join(w.folder.Dir, resultdir.JobsFile), jobs)
	if err != nil || ctx.Err() != nil {
		return array, 0, errors.Join(err, cancelJobs(ctx, jobs), ctx.Err())
	}
	if submitErr != nil {
		return array, 0, fmt.Errorf(
			"only a part of the runs was submitted, and the same command submits the rest after it: %w", submitErr)
	}
	return array, count, nil
}

// submittedJobs returns those that were last submitted from a result folder.
func submittedJobs(dir string) ([]slurm.Job, error) {
	jobs, err := resultdir.ReadJSON[[]slurm.Job](filepath.Join(dir, resultdir.JobsFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return jobs, err
}

// activeTasks counts the runs of a result folder that are queued or running.
func activeTasks(ctx context.Context, dir string) (int, error) {
	jobs, err := submittedJobs(dir)
	if err != nil || len(jobs) == 0 {
		return 0, err
	}
	return slurm.Active(ctx, jobs)
}

// refuseActiveJobs keeps other runners out of a result folder that Slurm still works in.
func refuseActiveJobs(ctx context.Context, dir string) error {
	// If Slurm cannot be asked, the folder has been copied from the cluster.
	if active, err := activeTasks(ctx, dir); err == nil && active > 0 {
		return fmt.Errorf("%d runs are still with Slurm in %s; add --slurm to wait for them, or %w",
			active, dir, resultdir.ErrTaken)
	}
	return nil
}

// waitForJobs polls the queue until the folder's jobs have ended. An interrupt cancels them.
func waitForJobs(ctx context.Context, w workload, tasks int) error {
	jobs, err := submittedJobs(w.folder.Dir)
	if err != nil {
		return err
	}
	lastAnswer := time.Now()
	for pause := firstPoll; ; pause = min(pause+pause/8, slowestPoll) {
		select {
		case <-ctx.Done():
			return errors.Join(cancelJobs(ctx, jobs), ctx.Err())
		case <-time.After(pause):
		}
		active, err := slurm.Active(ctx, jobs)
		if err != nil {
			if time.Since(lastAnswer) > pollTimeout {
				return fmt.Errorf("the runs stay with Slurm, and the same command takes them up again: %w", err)
			}
			continue
		}
		lastAnswer = time.Now()
		w.progress(1 - float64(active)/float64(tasks))
		if active == 0 {
			return nil
		}
	}
}

// cancelJobs works after the context has ended, too.
func cancelJobs(ctx context.Context, jobs []slurm.Job) error {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), slowestPoll)
	defer stop()
	return slurm.Cancel(ctx, jobs)
}

// errorFromLog quotes the last lines of a failed task's log.
func errorFromLog(path string) error {
	const quoted = 5
	content, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("it left no log; was it cancelled, or do the nodes not see the folder? %w", err)
	}
	lines := strings.Split(strings.TrimSpace(string(content)), "\n")
	return fmt.Errorf("%s ends:\n%s", path, strings.Join(lines[max(len(lines)-quoted, 0):], "\n"))
}
