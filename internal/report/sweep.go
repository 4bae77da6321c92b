package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// cut is the line through a sweep on which one key varies, and the others have their last values.
// Its lists are in the order of rising x.
type cut struct {
	key     string
	labels  []string
	x       []float64
	numeric bool
	points  []*analysis.Results
	others  string // the keys that stay fixed, as words that can end a sentence
}

func cutAlong(o *resultdir.Outcome, axis int) cut {
	sweep := o.Study.Sweep
	labels := sweep[axis].Labels()
	values, numeric := axisValues(labels)
	c := cut{key: sweep[axis].Key, numeric: numeric, others: describeFixedKeys(sweep, axis)}
	indices := sweep.Indices(len(o.Points) - 1)
	for _, i := range risingOrder(values) {
		indices[axis] = i
		c.labels = append(c.labels, labels[i])
		c.x = append(c.x, values[i])
		c.points = append(c.points, o.Points[sweep.Point(indices)].Results)
	}
	return c
}

// axisValues places labels on an axis: at their values if all are finite numbers, and otherwise at 0, 1, 2 and so on.
func axisValues(labels []string) (values []float64, numeric bool) {
	for _, label := range labels {
		if value, err := strconv.ParseFloat(label, 64); err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
			values = append(values, value)
		}
	}
	if len(values) == len(labels) {
		return values, true
	}
	values = make([]float64, len(labels))
	for i := range values {
		values[i] = float64(i)
	}
	return values, false
}

// risingOrder returns the indices of values, from the least value to the greatest.
func risingOrder(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

// describeFixedKeys returns words such as ", with trucks.share at 1", for the axes that are not varied.
func describeFixedKeys(sweep spec.Sweep, varied ...int) string {
	var parts []string
	for i, axis := range sweep {
		if labels := axis.Labels(); !slices.Contains(varied, i) {
			parts = append(parts, axis.Key+" at "+labels[len(labels)-1])
		}
	}
	if parts == nil {
		return ""
	}
	return ", with " + list(parts)
}

// changes returns a quantity's change at each point, or its mean if the study has no baseline.
// It returns nil if any point lacks it.
func (c cut) changes(q quantity, strategy string) (changes []stats.Estimate) {
	for _, r := range c.points {
		e, found := r.Find(q.key(strategy, r.Study.Baseline()))
		if !found {
			return nil
		}
		changes = append(changes, e)
	}
	return changes
}

// differences returns a quantity's difference from the baseline at each point, or nil if any point lacks it.
func (c cut) differences(q quantity, strategy string) (differences []stats.Estimate) {
	for _, r := range c.points {
		row, found := r.Difference(q.key(strategy, r.Study.Baseline()))
		if !found {
			return nil
		}
		differences = append(differences, row.Estimate)
	}
	return differences
}
