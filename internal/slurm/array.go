package slurm

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Array is one command to be run many times. Name, Dir and Command may hold
// any text. Tasks start in the folder from which they were submitted.
type Array struct {
	Name    string   // of the jobs
	Dir     string   // on the shared file system; receives the scripts and each task's log
	Command []string // each task runs this, with its number (0 to Tasks-1) as one more argument
	Tasks   int
	Options []string // further sbatch options, one word each, such as --partition=short
}

// Log is the file with a task's output and Slurm's remarks on it, such as that
// it ran out of time. It appears when the task starts.
func (a Array) Log(task int) string {
	return filepath.Join(a.Dir, logName(strconv.Itoa(task)))
}

func logName(task string) string { return "task-" + task + ".log" }

// Submit submits the tasks, as several jobs if the cluster limits the size of
// an array. If a later job is refused, it returns the earlier ones with the error.
// That is a [*FullError] if it has submitted as many tasks as a limit on jobs allows.
func (a Array) Submit(ctx context.Context) ([]Job, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	limit, err := clusterLimit(ctx, a.Options)
	if err != nil {
		return nil, err
	}
	if a.Dir, err = filepath.Abs(a.Dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(a.Dir, 0o777); err != nil {
		return nil, fmt.Errorf("make the folder for Slurm's logs: %w", err)
	}
	var jobs []Job
	for first := 0; first < a.Tasks; {
		count := min(limit, a.Tasks-first)
		job, err := a.submitPart(ctx, first, count)
		switch {
		case err == nil:
			jobs, first = append(jobs, job), first+count
		case count > 1 && (isFull(err) || tooLarge.MatchString(err.Error())):
			limit = count / 2
		case isFull(err):
			return jobs, &FullError{Submitted: first, Temporary: tableFull.MatchString(err.Error()), cause: err}
		default:
			return jobs, fmt.Errorf("submit tasks %d to %d: %w", first, first+count-1, err)
		}
	}
	return jobs, nil
}

func (a Array) check() error {
	switch {
	case len(a.Command) == 0 || a.Tasks < 1:
		return errors.New("a job array needs a command and at least one task")
	case slices.ContainsFunc(a.Command, func(word string) bool { return strings.Contains(word, "\x00") }):
		return fmt.Errorf("the command %q holds a NUL character, which no program can be given; remove it", a.Command)
	}
	return CheckOptions(a.Options)
}

// submitPart submits count tasks as one job.
func (a Array) submitPart(ctx context.Context, first, count int) (Job, error) {
	script := filepath.Join(a.Dir, "job-"+rand.Text()+".sh")
	if err := os.WriteFile(script, []byte(a.script(first)), 0o666); err != nil {
		return Job{}, err
	}
	// The user's options come first. If the last lacks its value, it then swallows only --job-name, which does no harm.
	output, err := run(ctx, "sbatch", slices.Concat(a.Options, []string{
		"--job-name=" + a.Name,
		"--parsable",
		"--array=0-" + strconv.Itoa(count-1),
		"--output=" + a.outputPattern(),
		script,
	})...)
	if err != nil {
		return Job{}, errors.Join(err, os.Remove(script))
	}
	// Sites wrap sbatch in scripts that print notices of their own.
	match := submitted.FindStringSubmatch(output)
	if match == nil {
		return Job{}, fmt.Errorf("sbatch printed %q and no job id; look with squeue whether it made a job", output)
	}
	return Job{ID: match[1], Cluster: match[2], Script: filepath.Base(script)}, nil
}

var submitted = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)
