package study

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/slipstream-sim/slipstream/internal/cosim"
)

// ErrNoTrucks is wrapped by the error for a study in which no truck was measured.
var ErrNoTrucks = errors.New("no truck entered the network in the measured time")

// Run makes every run in a folder from [Prepared.CreateFolder], at most jobs at
// a time, and writes the summary. It tells progress, if set, the share that is
// done, from one goroutine at a time.
func (p *Prepared) Run(ctx context.Context, dir string, jobs int, progress func(share float64)) (*Results, error) {
	// Finished results stay as they are until a second pass is complete.
	work := dir
	if _, err := os.Stat(filepath.Join(dir, summaryFile)); err == nil {
		work = filepath.Join(dir, stagingDir)
		if err := os.RemoveAll(work); err != nil {
			return nil, err
		}
	}
	meter := meter{report: progress, shares: make([]float64, p.Seeds*len(p.Strategies))}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := range meter.shares {
		strategy, seed := p.Strategies[i%len(p.Strategies)], 1+i/len(p.Strategies)
		group.Go(func() error {
			if err := p.runOne(groupCtx, work, strategy, seed, func(share float64) { meter.set(i, share) }); err != nil {
				return fmt.Errorf("strategy %s, seed %d: %w", strategy, seed, err)
			}
			meter.set(i, 1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	results, err := p.summarise(work)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(results.Summary, func(row Row) bool { return row.Group == GroupTrucks && row.Metric == MetricVehicles && row.Mean > 0 }) {
		chosen := slices.Sorted(maps.Keys(p.shared.Trucks))
		return nil, fmt.Errorf("%w (types sought: %s). Give a later --end, a shorter warmup or other trucks.types, and see SUMO's warnings in %s. The scenario's types are: %s",
			ErrNoTrucks, strings.Join(chosen[:min(len(chosen), 10)], ", "), RunDir(work, p.Strategies[0], 1), listTypes(p.types))
	}
	if err := results.write(); err != nil {
		return nil, err
	}
	if results.Dir = dir; work != dir {
		if err := moveFiles(work, dir); err != nil {
			return nil, err
		}
	}
	if err := p.updateSlopeStore(dir); err != nil {
		return nil, fmt.Errorf("the results are complete in %s, but road.slope_store was not updated: %w", dir, err)
	}
	return results, nil
}

func (p *Prepared) runOne(ctx context.Context, dir, strategy string, seed int, progress func(float64)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	config := p.shared
	config.Run.Dir, config.Run.Seed = RunDir(dir, strategy, seed), seed
	config.Control, config.Progress = p.strategy(strategy).control(p.Trucks.Share), progress
	simulate := cosim.Run
	if p.attached != nil {
		simulate = func(ctx context.Context, config cosim.Config) (*cosim.Result, error) {
			result, err := cosim.Attach(ctx, p.attached, config)
			return result, explainHangUp(err)
		}
	}
	result, err := simulate(ctx, config)
	if err != nil {
		return err
	}
	if err := p.writeSlopes(config.Run.Dir, result.Slopes); err != nil {
		return err
	}
	return p.writeRun(config.Run.Dir, result)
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
