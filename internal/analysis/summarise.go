package analysis

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// Summarise returns the results of a study at one point of its sweep. It reads one seed at a time and in
// order, so memory does not grow with the seeds, and the order in which the runs ended cannot matter.
func Summarise(study *spec.Study, seeds []int, read func(strategy string, seed int) (*Run, error)) (*Results, error) {
	r := &Results{Study: study, Seeds: seeds, Facts: map[string][]record.Facts{}, Checks: newChecks(study)}
	var all []*samples
	quantities := quantities(len(study.Scopes()))
	for _, c := range comparisons(study) {
		all = append(all, &samples{c, quantities, make([]stats.Pairs, len(quantities))})
	}

	for _, seed := range seeds {
		runs := map[string]*Run{}
		for _, strategy := range study.Strategies {
			run, err := read(strategy, seed)
			if err != nil {
				return nil, err
			}
			runs[strategy] = run
			r.Facts[strategy] = append(r.Facts[strategy], run.Facts)
		}
		r.Checks.addSeed(study, runs)
		for _, s := range all {
			s.addSeed(study, runs)
		}
	}

	for _, s := range all {
		s.addRowsTo(r)
	}
	return r, nil
}

// samples collects the values of one comparison, seed by seed.
type samples struct {
	comparison
	quantities []quantity
	values     []stats.Pairs // by quantity; without a baseline, Base is all zeros
}

// addSeed leaves out each quantity that has no value on either side, as for a group without vehicles.
func (s *samples) addSeed(study *spec.Study, runs map[string]*Run) {
	cohort := s.cohort(study, runs)
	own := s.measure(runs[s.strategy], cohort)
	base := make([]float64, len(own))
	if s.baseline != "" {
		base = s.measure(runs[s.baseline], cohort)
	}
	for i := range own {
		if sum := own[i] + base[i]; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			s.values[i].Add(own[i], base[i])
		}
	}
}

func (s *samples) measure(run *Run, c cohort) []float64 {
	byGroup := members(run, c)
	values := make([]float64, len(s.quantities))
	for i, q := range s.quantities {
		values[i] = q.measure(run, byGroup[q.group.name])
	}
	return values
}

func (s *samples) addRowsTo(r *Results) {
	scopes := r.Study.Scopes()
	for i, q := range s.quantities {
		pairs := &s.values[i]
		if len(pairs.Own) == 0 {
			continue
		}
		key := Key{s.strategy, s.baseline, scopes[q.scope], q.group.name, q.metric.name}
		if s.baseline == "" {
			r.Summary = append(r.Summary, Row{Key: key, Unit: q.metric.unit, Estimate: stats.Mean(pairs.Own)})
			continue
		}
		r.Differences = append(r.Differences, Row{key, q.metric.unit, pairs.Difference(), stat.Mean(pairs.Base, nil)})
		if change, ok := q.metric.change.estimate(pairs); ok {
			r.Changes = append(r.Changes, Row{Key: key, Unit: "%", Estimate: change})
		}
	}
}
