package experiment

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// Local makes runs on this machine, each in a SUMO of its own.
type Local struct {
	Jobs int  // runs at a time; at least 1
	GUI  bool // show them in sumo-gui
}

func (l Local) isLive() bool { return l.GUI }

func (Local) start(ctx context.Context, w workload) error { return refuseActiveJobs(ctx, w.folder.Dir) }

func (l Local) run(ctx context.Context, w workload, tasks []resultdir.Task) error {
	return runInProcess(ctx, w, tasks, l.Jobs, simulator{gui: l.GUI})
}

// runInProcess makes runs in this process, a number of them at a time.
func runInProcess(ctx context.Context, w workload, tasks []resultdir.Task, jobs int, sim simulator) error {
	meter := progressMeter{report: w.progress, shares: make([]float64, len(tasks))}
	errs := make([]error, len(tasks))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i, t := range tasks {
		group.Go(func() error {
			progress := func(share float64) { meter.set(i, share) }
			errs[i] = w.points[t.Point].perform(ctx, w.folder.Dir, t, sim, progress)
			switch {
			case errs[i] != nil && ctx.Err() != nil:
				return ctx.Err()
			case failsEveryRun(errs[i]):
				return errs[i]
			}
			progress(1)
			return nil
		})
	}
	switch err := group.Wait(); {
	case errors.Is(err, errInputsChanged):
		return fmt.Errorf("%w. Undo that to go on, or run the command again to start afresh", err)
	case err != nil:
		return fmt.Errorf("%w. The finished runs are kept, and the same command makes only the rest", err)
	}
	return w.failures(tasks, errs)
}

func failsEveryRun(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, errInputsChanged)
}

// progressMeter reports the mean progress of parallel runs.
type progressMeter struct {
	mu     sync.Mutex
	report func(share float64)
	shares []float64 // by run
	sum    float64
}

func (m *progressMeter) set(run int, share float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sum += share - m.shares[run]
	m.shares[run] = share
	m.report(m.sum / float64(len(m.shares)))
}
