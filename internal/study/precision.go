package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// widestMargin is that among the changes whose precision is wanted. It is NaN if none of them has an interval.
func (o *Outcome) widestMargin() float64 {
	widest := math.NaN()
	for _, r := range o.Points {
		for _, strategy := range o.Study.Compared() {
			for _, name := range o.Study.Precision.Metrics {
				group, metric, _ := strings.Cut(name, ".")
				if e, found := r.Find(Key{strategy, o.Study.Baseline(), spec.ScopeTrip, Group(group), Metric(metric)}); found && e.Seeds > 1 && !(e.Margin() < widest) {
					widest = e.Margin()
				}
			}
		}
	}
	return widest
}

func (o *Outcome) seedsNeeded() int {
	return nextSeeds(o.Study.Precision, len(o.Seeds), o.widestMargin())
}

// seedsForMargin goes by a margin that shrinks with the root of the seeds.
func seedsForMargin(p spec.Precision, seeds int, margin float64) float64 {
	return math.Ceil(float64(seeds) * margin * margin / (p.Points * p.Points))
}

// nextSeeds returns the number of seeds to go on to, which is the present one if they are enough. It depends
// on the results alone, so a study ends with the same seeds however it was run.
func nextSeeds(p spec.Precision, seeds int, margin float64) int {
	if p.Points == 0 || !(margin > p.Points) {
		return seeds
	}
	// Few and large steps give chance few occasions to end the study early.
	return min(int(min(max(seedsForMargin(p, seeds, margin), 1.5*float64(seeds)), 3*float64(seeds))), max(p.MaxSeeds, seeds))
}

// checkPrecisionMetrics refuses a name in precision.metrics that is no metric with a change in per cent.
func checkPrecisionMetrics(s *spec.Study) error {
	var known []string
	for _, q := range quantities(s) {
		if q.scope == 0 && q.compared != byDifferenceOnly {
			known = append(known, string(q.group)+"."+string(q.Metric))
		}
	}
	for _, name := range s.Precision.Metrics {
		if !slices.Contains(known, name) {
			return fmt.Errorf("precision.metrics: there is no %q; %s", name, spec.Suggest(name, known, "they are"))
		}
	}
	return nil
}
