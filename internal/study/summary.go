package study

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	summaryFile = "summary.csv"
	changesFile = "changes.csv"
)

// Baselines lists the strategies that the others are compared with, the fair one first.
var Baselines = []string{StrategyCruise, StrategySUMO}

// Results is what a study found.
type Results struct {
	Study   *Study
	Dir     string
	Summary []Row
	Changes []Row                    // in per cent of the baseline
	Facts   map[string][]cosim.Facts // by strategy, in the order of the seeds

	neverSeen map[string]Names // by strategy, the declared ids that matched no truck
}

// Key names one result.
type Key struct {
	Strategy string
	Baseline string // empty for a mean
	Scope    string
	Group    Group
	Metric   Metric
}

// Row is one line of summary.csv or changes.csv.
type Row struct {
	Key
	Unit string
	Estimate
}

// Find returns a mean, or with a baseline a change, if any seed gave one.
func (r *Results) Find(key Key) (Estimate, bool) {
	rows := r.Summary
	if key.Baseline != "" {
		rows = r.Changes
	}
	if i := slices.IndexFunc(rows, func(row Row) bool { return row.Key == key }); i >= 0 {
		return rows[i].Estimate, true
	}
	return Estimate{}, false
}

// RoleSource names the strategy whose leaders and followers stand for those of
// another: itself if it forms platoons, and otherwise the first that does.
func (s *Study) RoleSource(strategy string) string {
	for _, name := range slices.Concat([]string{strategy}, s.Strategies) {
		if s.strategy(name).formsPlatoons() {
			return name
		}
	}
	return strategy
}

// summarise works from the files, one seed at a time, so that memory does not
// grow with the seeds and the order in which runs ended cannot matter.
func (s *Study) summarise(dir string) (*Results, error) {
	results := &Results{Study: s, Dir: dir, Facts: map[string][]cosim.Facts{}, neverSeen: map[string]Names{}}
	samples := map[Key][]float64{}
	for seed := 1; seed <= s.Seeds; seed++ {
		runs, roles := map[string]*cosim.Result{}, map[string]Roles{}
		for _, strategy := range s.Strategies {
			run, err := s.ReadRun(dir, strategy, seed)
			if err != nil {
				return nil, err
			}
			runs[strategy], roles[strategy] = run, RolesIn(run)
			results.Facts[strategy] = append(results.Facts[strategy], run.Facts)
			results.noteDeclared(strategy, seed, run)
		}
		s.eachKey(func(key Key, q quantity) {
			// Both sides of a change take the same trucks as leaders and followers.
			cast := roles[s.RoleSource(key.Strategy)]
			value := q.measure(runs[key.Strategy], cast)
			if key.Baseline != "" {
				value = (value/q.measure(runs[key.Baseline], cast) - 1) / units.Percent
			}
			if !math.IsNaN(value) && !math.IsInf(value, 0) {
				samples[key] = append(samples[key], value)
			}
		})
	}
	s.eachKey(func(key Key, q quantity) {
		if values := samples[key]; values != nil && key.Baseline == "" {
			results.Summary = append(results.Summary, Row{key, q.unit, estimate(values)})
		} else if values != nil {
			results.Changes = append(results.Changes, Row{key, "%", estimate(values)})
		}
	})
	return results, nil
}

func (s *Study) eachKey(visit func(Key, quantity)) {
	scopes, quantities := s.Scopes(), s.quantities()
	for _, strategy := range s.Strategies {
		for _, baseline := range slices.Concat([]string{""}, Baselines) {
			if baseline == strategy || baseline != "" && !slices.Contains(s.Strategies, baseline) {
				continue
			}
			for _, q := range quantities {
				if baseline == "" || !q.signed {
					visit(Key{strategy, baseline, scopes[q.scope], q.group, q.Metric}, q)
				}
			}
		}
	}
}

func (r *Results) write() error {
	summary := cell.NewTable("strategy", "scope", "group", "metric", "unit", "mean", "ci_low", "ci_high", "seeds")
	for _, row := range r.Summary {
		summary.Add(slices.Concat([]string{row.Strategy, cell.Text(row.Scope), string(row.Group), string(row.Metric), row.Unit}, row.cells(fuelDecimals))...)
	}
	changes := cell.NewTable("strategy", "baseline", "scope", "group", "metric", "change_pct", "ci_low", "ci_high", "seeds")
	for _, row := range r.Changes {
		changes.Add(slices.Concat([]string{row.Strategy, row.Baseline, cell.Text(row.Scope), string(row.Group), string(row.Metric)}, row.cells(4))...)
	}
	if err := text.WriteFile(filepath.Join(r.Dir, changesFile), changes.Bytes()); err != nil {
		return err
	}
	return text.WriteFile(filepath.Join(r.Dir, summaryFile), summary.Bytes())
}

func (e Estimate) cells(decimals int) []string {
	return []string{cell.Number(e.Mean, decimals), cell.Number(e.Mean-e.Margin, decimals), cell.Number(e.Mean+e.Margin, decimals), strconv.Itoa(e.Seeds)}
}
