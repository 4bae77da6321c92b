package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/slipstream-sim/slipstream/internal/slurm"
)

const (
	slurmDir  = "slurm"
	jobsFile  = slurmDir + "/jobs.json" // the last that were submitted
	tasksFile = "tasks.json"

	// submissions is how often a run is tried.
	submissions = 3
	// The queue is read ever more rarely, to spare a busy controller. One that is silent for long is given up on.
	firstPoll, slowestPoll, patience = 300 * time.Millisecond, 30 * time.Second, 10 * time.Minute
)

// ErrDetached is wrapped by the error that says that Slurm has runs to make, and nobody waits for them.
var ErrDetached = errors.New("run the same command again to resubmit what failed and to gather the results")

// Slurm makes runs as job arrays. The result folder must be on a file system that the nodes share.
type Slurm struct {
	// Command, followed by a folder and a number, must call [Work] with these.
	Command []string
	Options []string // for sbatch
	Detach  bool
	// Progress, if set, is told which share of the tasks has ended.
	Progress func(share float64)
}

func (f *Folder) jobs() (jobs []slurm.Job, err error) {
	if err = readJSON(filepath.Join(f.Dir, jobsFile), &jobs); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return jobs, err
}

func (f *Folder) activeTasks(ctx context.Context) (int, error) {
	jobs, err := f.jobs()
	if err != nil || len(jobs) == 0 {
		return 0, err
	}
	return slurm.Active(ctx, jobs)
}

func (s Slurm) await(ctx context.Context, f *Folder) error {
	active, err := f.activeTasks(ctx)
	switch {
	case err != nil || active == 0:
		return err
	case s.Detach:
		return fmt.Errorf("%d runs are still with Slurm; %w", active, ErrDetached)
	}
	f.Log.Info().Msgf("waiting for %d runs that were submitted earlier", active)
	return s.wait(ctx, f, active)
}

func (s Slurm) run(ctx context.Context, f *Folder, tasks []task) error {
	all, errs := tasks, make([]error, len(tasks))
	for range submissions {
		array, err := s.submit(ctx, f, tasks)
		if err != nil {
			return err
		}
		if s.Detach {
			return fmt.Errorf("%d runs were submitted, with their logs in %s; %w", len(tasks), array.Dir, ErrDetached)
		}
		if err := s.wait(ctx, f, len(tasks)); err != nil {
			return err
		}
		var failed []task
		logs := map[task]string{}
		for i, t := range tasks {
			if !t.isDoneIn(f.Dir) {
				failed, logs[t] = append(failed, t), array.Log(i)
			}
		}
		if tasks = failed; failed == nil {
			return nil
		}
		f.Log.Warn().Msgf("%d runs failed; see %s", len(failed), logs[failed[0]])
		for i, t := range all {
			if errs[i] = nil; logs[t] != "" {
				errs[i] = lastWords(logs[t])
			}
		}
	}
	return f.failure(all, errs)
}

func (s Slurm) submit(ctx context.Context, f *Folder, tasks []task) (slurm.Array, error) {
	dir, err := filepath.Abs(freeName(filepath.Join(f.Dir, slurmDir, "batch")))
	if err != nil {
		return slurm.Array{}, err
	}
	array := slurm.Array{Name: "slipstream-" + f.study.Origin().Name, Dir: dir, Command: slices.Concat(s.Command, []string{dir}), Tasks: len(tasks), Options: s.Options}
	if err := cmp.Or(os.MkdirAll(dir, 0o777), writeJSON(filepath.Join(dir, tasksFile), tasks)); err != nil {
		return array, err
	}
	jobs, err := array.Submit(ctx)
	if len(jobs) == 0 {
		return array, err
	}
	f.Log.Info().Msgf("submitted %d runs, from job %s on", len(tasks), jobs[0].ID)
	// Jobs that are not on record, or not wanted any more, must not run on.
	if recordErr := writeJSON(filepath.Join(f.Dir, jobsFile), jobs); recordErr != nil || ctx.Err() != nil {
		return array, errors.Join(recordErr, cancel(ctx, jobs), ctx.Err())
	}
	if err != nil {
		return array, fmt.Errorf("only a part of the runs was submitted, and the same command submits the rest after it: %w", err)
	}
	return array, nil
}

// wait cancels the jobs if it is interrupted.
func (s Slurm) wait(ctx context.Context, f *Folder, total int) error {
	jobs, err := f.jobs()
	if err != nil {
		return err
	}
	for pause, heard := firstPoll, time.Now(); ; pause = min(pause+pause/8, slowestPoll) {
		select {
		case <-ctx.Done():
			return errors.Join(cancel(ctx, jobs), ctx.Err())
		case <-time.After(pause):
		}
		active, err := slurm.Active(ctx, jobs)
		if err != nil && time.Since(heard) > patience {
			return fmt.Errorf("the runs stay with Slurm, and the same command takes them up again: %w", err)
		} else if err != nil {
			continue
		}
		if heard = time.Now(); s.Progress != nil {
			s.Progress(1 - float64(active)/float64(total))
		}
		if active == 0 {
			return nil
		}
	}
}

func cancel(ctx context.Context, jobs []slurm.Job) error {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), slowestPoll)
	defer stop()
	return slurm.Cancel(ctx, jobs)
}

func lastWords(log string) error {
	const lines = 5
	content, err := os.ReadFile(log)
	if err != nil {
		return fmt.Errorf("it left no log; was it cancelled, or do the nodes not see the folder? %w", err)
	}
	all := strings.Split(strings.TrimSpace(string(content)), "\n")
	return fmt.Errorf("%s ends:\n%s", log, strings.Join(all[max(len(all)-lines, 0):], "\n"))
}
