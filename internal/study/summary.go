package study

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// Results is what a study found at one point of its sweep.
type Results struct {
	Study       *spec.Study
	Dir         string
	Seeds       []int
	Summary     []Row
	Changes     []Row                     // in per cent of the baseline
	Differences []Row                     // in the metric's unit
	Facts       map[string][]record.Facts // by strategy, in the order of the seeds
	Program     string                    // the version that made the runs

	places           map[string]string
	findings         findings
	neverSeen        map[string]spec.Names // by strategy, the declared ids that matched no truck
	paired, unpaired float64               // vehicles with and without a twin in the baseline
	electricTrucks   bool
}

// Key names one result.
type Key struct {
	Strategy string
	Baseline string // empty for a mean
	Scope    string
	Group    Group
	Metric   Metric
}

// Row is one line of a table of results.
type Row struct {
	Key
	Unit string
	Estimate
	Base float64 // for a difference, the mean of the same vehicles in the baseline
}

// Find returns a mean, or with a baseline a change, if there is one.
func (r *Results) Find(key Key) (Estimate, bool) {
	rows := r.Summary
	if key.Baseline != "" {
		rows = r.Changes
	}
	row, found := findRow(rows, key)
	return row.Estimate, found
}

// Difference returns that from a baseline, if there is one.
func (r *Results) Difference(key Key) (Row, bool) { return findRow(r.Differences, key) }

func findRow(rows []Row, key Key) (Row, bool) {
	if i := slices.IndexFunc(rows, func(row Row) bool { return row.Key == key }); i >= 0 {
		return rows[i], true
	}
	return Row{}, false
}

// OnRamps names the last edge of each.
func (r *Results) OnRamps() []string { return r.findings.OnRamps }

func (r *Results) hasTrucks() bool {
	return slices.ContainsFunc(r.Summary, func(row Row) bool { return row.Group == GroupTrucks && row.Metric == MetricVehicles && row.Mean > 0 })
}

// summarise works from the files, one seed at a time, so that memory does not
// grow with the seeds and the order in which runs ended cannot matter.
func (r *Results) summarise() error {
	r.Facts, r.neverSeen = map[string][]record.Facts{}, map[string]spec.Names{}
	s, samples := r.Study, map[Key]pairs{}
	scopes, quantities := s.Scopes(), quantities(s)
	for _, seed := range r.Seeds {
		runs, err := r.readSeed(seed)
		if err != nil {
			return err
		}
		for strategy, baseline := range comparisons(s) {
			own, base := runs[strategy], runs[cmp.Or(baseline, strategy)]
			cast := cast{roles: rolesIn(runs[RoleSource(s, strategy)]), met: metIn(own, runs[cmp.Or(baseline, meetingSource(s, strategy))])}
			ownMembers, baseMembers := cast.members(own), cast.members(base)
			for _, q := range quantities {
				value, baseValue := q.measure(own, ownMembers[q.group]), 0.0
				if baseline != "" {
					baseValue = q.measure(base, baseMembers[q.group])
				}
				if sum := value + baseValue; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
					key := Key{strategy, baseline, scopes[q.scope], q.group, q.Metric}
					samples[key] = pairs{append(samples[key].own, value), append(samples[key].base, baseValue)}
				}
			}
			if baseline != "" && baseline == s.Baseline() {
				r.countTwins(own, base)
			}
		}
	}
	for strategy, baseline := range comparisons(s) {
		for _, q := range quantities {
			key := Key{strategy, baseline, scopes[q.scope], q.group, q.Metric}
			if p, found := samples[key]; found {
				r.addRows(key, q, p)
			}
		}
	}
	return nil
}

func (r *Results) readSeed(seed int) (map[string]*Run, error) {
	runs := map[string]*Run{}
	for _, strategy := range r.Study.Strategies {
		run, err := r.readRun(strategy, seed)
		if err != nil {
			return nil, fmt.Errorf("%w; to make that run anew, delete %s and run the study again with the same --out", err, r.RunDir(strategy, seed))
		}
		runs[strategy], r.findings, r.Program = run, run.findings, run.Program
		r.Facts[strategy] = append(r.Facts[strategy], run.Facts)
		r.noteDeclared(strategy, seed, run)
		r.electricTrucks = r.electricTrucks || slices.ContainsFunc(run.Vehicles, func(v record.Vehicle) bool {
			return v.Group == record.GroupTruck && v.SUMOFuel == 0 && v.Trip.Distance > units.KM/2 // a short trip may be all coasting
		})
	}
	return runs, nil
}

// comparisons yields each strategy with no baseline, and then with each that the study has.
func comparisons(s *spec.Study) iter.Seq2[string, string] {
	return func(yield func(strategy, baseline string) bool) {
		for _, strategy := range s.Strategies {
			for _, baseline := range slices.Concat([]string{""}, spec.Baselines) {
				if (baseline == "" || baseline != strategy && slices.Contains(s.Strategies, baseline)) && !yield(strategy, baseline) {
					return
				}
			}
		}
	}
}

func (r *Results) addRows(key Key, q quantity, p pairs) {
	if key.Baseline == "" {
		r.Summary = append(r.Summary, Row{Key: key, Unit: q.unit, Estimate: estimate(p.own)})
		return
	}
	r.Differences = append(r.Differences, Row{key, q.unit, p.difference(), stat.Mean(p.base, nil)})
	if change, ok := p.change(q.compared); ok {
		r.Changes = append(r.Changes, Row{Key: key, Unit: "%", Estimate: change})
	}
}

// countTwins checks that a seed gives two strategies the same vehicles.
func (r *Results) countTwins(own, base *Run) {
	const tolerance = 1.0 // s
	dueAt := make(map[string]float64, len(base.Vehicles))
	for i := range base.Vehicles {
		dueAt[base.Vehicles[i].ID] = base.Vehicles[i].Due
	}
	for i := 0; i < len(own.Vehicles) && own.complete; i++ {
		if due, found := dueAt[own.Vehicles[i].ID]; found && math.Abs(due-own.Vehicles[i].Due) <= tolerance {
			r.paired++
		} else {
			r.unpaired++
		}
	}
}
