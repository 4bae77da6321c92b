package analysis

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/stats"
)

// minOutlierGap, in percentage points, is how far from the others a seed's change must be to matter.
const minOutlierGap = 1.0

// Outlier is a seed whose change stands far from those of the other seeds.
type Outlier struct {
	Key
	Seed   int
	Change float64 // per cent
	// Others is the mean change of the seeds that are no outliers. Lowest and Highest are the ends of their range.
	Others          stats.Estimate
	Lowest, Highest float64
}

// Gap is the distance from the other seeds, in percentage points.
func (o Outlier) Gap() float64 { return math.Abs(o.Change - o.Others.Mean) }

// Sides returns the strategy that did worse than usual in this seed, and the one that it is compared with.
func (o Outlier) Sides() (worse, better string) {
	if o.Change > o.Others.Mean {
		return o.Strategy, o.Baseline
	}
	return o.Baseline, o.Strategy
}

// outliers returns those of one quantity, which has a pair of values for each of some seeds.
func outliers(key Key, seeds []int, pairs *stats.Pairs) (found []Outlier) {
	changes := pairs.Changes()
	if slices.ContainsFunc(changes, func(change float64) bool { return !isFinite(change) }) {
		return nil
	}
	far := stats.Outliers(changes, minOutlierGap)
	var others []float64
	for i, change := range changes {
		if !slices.Contains(far, i) {
			others = append(others, change)
		}
	}
	for _, i := range far {
		found = append(found, Outlier{
			Key: key, Seed: seeds[i], Change: changes[i],
			Others: stats.Mean(others), Lowest: slices.Min(others), Highest: slices.Max(others),
		})
	}
	return found
}

// isScreened picks the few changes that a study's answer rests on, since each one more adds false alarms.
// They are the fuel and the time of trucks and of cars, against the fairest baseline.
func (r *Results) isScreened(key Key) bool {
	if !r.isMainChange(key) || key.Group != GroupTrucks && key.Group != GroupCars {
		return false
	}
	if key.Metric == MetricTravelTime {
		_, hasJourneyTime := r.Find(TripKey(key.Strategy, "", key.Group, MetricJourneyTime))
		return !hasJourneyTime
	}
	return key.Metric == MetricFuel || key.Metric == MetricJourneyTime
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
