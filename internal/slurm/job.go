package slurm

import (
	"context"
	"path"
	"slices"
	"strings"
)

// A Job is a submitted array, or a part of one. It can be stored as JSON.
type Job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"` // if sbatch named one
	Script  string `json:"script"`            // a unique file name, which tells the job from a later one with its id
}

// Active counts the tasks that have not ended. Jobs that Slurm has forgotten
// have ended. A controller that does not answer is an error.
func Active(ctx context.Context, jobs []Job) (int, error) {
	total := 0
	for cluster, jobs := range byCluster(jobs) {
		active, err := activeTasks(ctx, cluster, jobs)
		if err != nil {
			return 0, err
		}
		for _, tasks := range active {
			total += tasks
		}
	}
	return total, nil
}

// Cancel tells Slurm to end the jobs. Their tasks stay active until they have stopped.
func Cancel(ctx context.Context, jobs []Job) error {
	for cluster, jobs := range byCluster(jobs) {
		// The id of a job that has ended may belong to another by now.
		active, err := activeTasks(ctx, cluster, jobs)
		if err != nil {
			return err
		}
		if len(active) == 0 {
			continue
		}
		args := on(cluster, "--quiet") // A job may end in the meantime.
		for job := range active {
			args = append(args, job.ID)
		}
		if _, err := run(ctx, "scancel", args...); err != nil {
			return err
		}
	}
	return nil
}

// ended lists the final states. Any other is active, also one that a later Slurm adds.
var ended = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
}

// activeTasks counts by job, with one question to the cluster. Jobs that have ended are left out.
func activeTasks(ctx context.Context, cluster string, jobs []Job) (map[Job]int, error) {
	ids := make([]string, len(jobs))
	for i, job := range jobs {
		ids[i] = job.ID
	}
	output, err := run(ctx, "squeue", on(cluster,
		"--noheader", "--all", "--array", "--states=all", "--jobs="+strings.Join(ids, ","), "--format=%o %F %T")...)
	// Asked for several jobs, squeue omits those it has forgotten. Asked for one, it fails.
	if err != nil && (len(jobs) > 1 || !strings.Contains(err.Error(), "Invalid job id")) {
		return nil, noAnswer(ctx, err)
	}
	active := map[Job]int{}
	for line := range strings.Lines(output) {
		// The script's folder may hold spaces and line breaks, so read from the end.
		words := strings.Fields(line)
		if len(words) < 3 {
			continue
		}
		words = words[len(words)-3:]
		job := Job{ID: words[1], Cluster: cluster, Script: path.Base(words[0])}
		if slices.Contains(jobs, job) && !slices.Contains(ended, words[2]) {
			active[job]++
		}
	}
	return active, nil
}

func byCluster(jobs []Job) map[string][]Job {
	groups := map[string][]Job{}
	for _, job := range jobs {
		groups[job.Cluster] = append(groups[job.Cluster], job)
	}
	return groups
}

// on directs a command's arguments at a cluster. Only a site with several can take the option.
func on(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append(args, "--clusters="+cluster)
}
