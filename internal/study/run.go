package study

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// ErrNoTrucks is wrapped by the error for a study in which no truck was measured.
var ErrNoTrucks = errors.New("no truck entered the network in the measured time")

// Runner makes runs: [Local] or [Slurm].
type Runner interface {
	// await returns when nothing from an earlier command works in the folder any more.
	await(ctx context.Context, f *Folder) error
	run(ctx context.Context, f *Folder, tasks []task) error
}

// Run makes the runs that the folder lacks, adds seeds if a precision is wanted, and writes the tables.
func (f *Folder) Run(ctx context.Context, runner Runner) (*Outcome, error) {
	if err := runner.await(ctx, f); err != nil {
		return nil, err
	}
	if err := os.RemoveAll(filepath.Join(f.Dir, unfinishedDir)); err != nil {
		return nil, err
	}
	if stale, err := f.setAsideOthers(f.tasks(f.highestSeed())); err != nil {
		return nil, err
	} else if stale > 0 && f.occasion == "" {
		f.Log.Warn().Msgf("%d earlier runs do not fit the study, its files, SUMO or this program as they are now; they were moved to %s", stale, filepath.Join(f.Dir, supersededDir))
	}
	if err := f.record(); err != nil {
		return nil, err
	}

	var outcome *Outcome
	for seeds, wanted := 0, f.recorded.FirstSeeds(); wanted > seeds; wanted = outcome.seedsNeeded() {
		if seeds > 0 {
			f.Log.Info().Msgf("after %d seeds the widest interval is ± %.2g points; going on to %d", seeds, outcome.widestMargin(), wanted)
		}
		seeds = wanted
		var err error
		if outcome, err = f.runSeeds(ctx, runner, seeds); err != nil {
			return nil, err
		}
	}
	if surplus, err := f.setAsideOthers(f.tasks(len(outcome.Seeds))); err != nil {
		return nil, err
	} else if surplus > 0 {
		f.Log.Warn().Msgf("%d runs of seeds above %d were moved to %s; more seeds take them back", surplus, len(outcome.Seeds), filepath.Join(f.Dir, supersededDir))
	}
	_ = os.Remove(filepath.Join(f.Dir, unfinishedDir)) // if there is one
	if err := outcome.write(); err != nil {
		return nil, err
	}
	if err := f.updateSlopeStore(len(outcome.Seeds)); err != nil {
		return nil, fmt.Errorf("the results are complete in %s, but road.slope_store was not updated: %w", f.Dir, err)
	}
	outcome.encodingGuessed = f.study.Origin().EncodingGuessed
	return outcome, nil
}

// highestSeed is that of any run in the folder.
func (f *Folder) highestSeed() (highest int) {
	found, _ := fs.Glob(os.DirFS(f.Dir), runsDir+"/*/*") // the pattern is valid
	for _, place := range found {
		if seed, err := strconv.Atoi(path.Base(place)); err == nil && seed <= spec.MaxSeeds {
			highest = max(highest, seed)
		}
	}
	return highest
}

func (f *Folder) runSeeds(ctx context.Context, runner Runner, seeds int) (*Outcome, error) {
	tasks := f.tasks(seeds)
	missing, err := f.missing(tasks)
	if err != nil {
		return nil, err
	}
	f.Log.Info().Msgf("%d runs of %d are to be made", len(missing), len(tasks))
	if len(missing) > 0 {
		if err := runner.run(ctx, f, missing); err != nil {
			return nil, err
		}
	}
	outcome, err := gather(f.recorded, f.Dir, f.places, upTo(seeds))
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(outcome.Points, (*Results).hasTrucks) {
		p := f.points[0]
		chosen := slices.Sorted(maps.Keys(p.shared.Trucks))
		return nil, fmt.Errorf("%w (types sought: %s). Give a later --end, a shorter warmup or other trucks.types, and see SUMO's warnings in %s. The scenario's types are: %s",
			ErrNoTrucks, strings.Join(chosen[:min(len(chosen), 10)], ", "), filepath.Join(f.Dir, tasks[0].Place), spec.ListTypes(p.types))
	}
	return outcome, nil
}

func upTo(last int) (seeds []int) {
	for seed := 1; seed <= last; seed++ {
		seeds = append(seeds, seed)
	}
	return seeds
}

// failure tells of the runs that failed, given an error for each task, or nil.
func (f *Folder) failure(tasks []task, errs []error) error {
	const shown = 3
	var failed []error
	for i, err := range errs {
		if err != nil {
			failed = append(failed, fmt.Errorf("%s: %w", f.describe(tasks[i]), err))
		}
	}
	if failed == nil {
		return nil
	}
	return fmt.Errorf("%d of %d runs failed. The finished ones are kept: the same command makes only the rest, and `slipstream report --partial` uses the seeds that are complete. The first to fail:\n%w",
		len(failed), len(tasks), errors.Join(failed[:min(len(failed), shown)]...))
}
