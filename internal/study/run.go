package study

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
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
	if err := p.withdrawResults(dir); err != nil {
		return nil, err
	}
	meter := meter{report: progress, shares: make([]float64, p.Seeds*len(p.Strategies))}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := range meter.shares {
		strategy, seed := p.Strategies[i%len(p.Strategies)], 1+i/len(p.Strategies)
		group.Go(func() error {
			if err := p.runOne(groupCtx, dir, strategy, seed, func(share float64) { meter.set(i, share) }); err != nil {
				return fmt.Errorf("strategy %s, seed %d: %w", strategy, seed, err)
			}
			meter.set(i, 1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	results, err := p.summarise(dir)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(results.Summary, func(row Row) bool { return row.Group == GroupTrucks && row.Metric == MetricVehicles && row.Mean > 0 }) {
		chosen := slices.Sorted(maps.Keys(p.shared.Trucks))
		return nil, fmt.Errorf("%w (types sought: %s). Give a later --end, a shorter warmup or other trucks.types, and see SUMO's warnings in %s. The scenario's types are: %s",
			ErrNoTrucks, strings.Join(chosen[:min(len(chosen), 10)], ", "), RunDir(dir, p.Strategies[0], 1), listTypes(p.types))
	}
	return results, results.write()
}

// withdrawResults unmarks an earlier pass of this study as finished. The
// scenario may have changed since, and old runs must not stand among new ones.
func (p *Prepared) withdrawResults(dir string) error {
	paths := []string{filepath.Join(dir, summaryFile), filepath.Join(dir, changesFile), filepath.Join(dir, ReportFile)}
	for _, strategy := range p.Strategies {
		for seed := 1; seed <= p.Seeds; seed++ {
			paths = append(paths, filepath.Join(RunDir(dir, strategy, seed), factsFile))
		}
	}
	for _, path := range paths {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (p *Prepared) runOne(ctx context.Context, dir, strategy string, seed int, progress func(float64)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	config := p.shared
	config.Run.Dir, config.Run.Seed = RunDir(dir, strategy, seed), seed
	config.Control, config.Progress = p.strategy(strategy).control(p.Trucks.Share), progress
	result, err := cosim.Run(ctx, config)
	if err != nil {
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
