package study

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"
)

// Local makes runs on this machine.
type Local struct {
	Jobs int // at a time
	// Progress, if set, is told the share that is done, from one goroutine at a time.
	// It starts afresh when seeds are added.
	Progress func(share float64)
}

func (Local) await(ctx context.Context, f *Folder) error {
	// Where Slurm cannot be asked, the folder has been copied from the cluster.
	if active, err := f.activeTasks(ctx); err == nil && active > 0 {
		return fmt.Errorf("%d runs are still with Slurm in %s; add --slurm to wait for them, or %w", active, f.Dir, ErrFolderTaken)
	}
	return nil
}

func (l Local) run(ctx context.Context, f *Folder, tasks []task) error {
	meter, errs := meter{report: l.Progress, shares: make([]float64, len(tasks))}, make([]error, len(tasks))
	group, going := errgroup.WithContext(ctx)
	group.SetLimit(l.Jobs)
	for i, t := range tasks {
		group.Go(func() error {
			errs[i] = f.points[t.Point].perform(going, f.Dir, t, f.attached, func(share float64) { meter.set(i, share) })
			if errs[i] != nil && going.Err() != nil {
				return going.Err()
			}
			if errors.Is(errs[i], syscall.ENOSPC) || errors.Is(errs[i], syscall.EDQUOT) || errors.Is(errs[i], errInputsChanged) {
				return errs[i] // the rest would fail alike
			}
			meter.set(i, 1)
			return nil
		})
	}
	if err := group.Wait(); errors.Is(err, errInputsChanged) {
		return fmt.Errorf("%w. Undo that to go on, or run the command again to start afresh", err)
	} else if err != nil {
		return fmt.Errorf("%w. The finished runs are kept, and the same command makes only the rest", err)
	}
	return f.failure(tasks, errs)
}

// meter adds up the progress of parallel runs.
type meter struct {
	mu     sync.Mutex
	report func(share float64)
	shares []float64
	sum    float64
}

func (m *meter) set(run int, share float64) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sum += share - m.shares[run]
	m.shares[run] = share
	m.report(m.sum / float64(len(m.shares)))
}
