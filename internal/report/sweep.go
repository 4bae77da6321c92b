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
type cut struct {
	key     string
	labels  []string
	x       []float64 // the values if they are all numbers, and else their places
	numeric bool
	points  []*analysis.Results // like the rest, by rising x
	others  string              // the keys that stay, as words to follow a sentence
}

func cutAlong(o *resultdir.Outcome, axis int) cut {
	sweep := o.Study.Sweep
	c := cut{key: sweep[axis].Key, others: othersAtLast(sweep, axis)}
	labels := sweep[axis].Labels()
	order, values, numeric := sorted(labels)
	indices := sweep.Indices(len(o.Points) - 1)
	for _, indices[axis] = range order {
		c.labels, c.x = append(c.labels, labels[indices[axis]]), append(c.x, values[indices[axis]])
		c.points = append(c.points, o.Points[sweep.Point(indices)].Results)
	}
	c.numeric = numeric
	return c
}

// sorted orders numbers by value, and leaves other labels as they are.
func sorted(labels []string) (order []int, values []float64, numeric bool) {
	numeric = true
	for i, label := range labels {
		value, err := strconv.ParseFloat(label, 64)
		order, values, numeric = append(order, i), append(values, value), numeric && err == nil && !math.IsNaN(value-value)
	}
	for i := 0; i < len(values) && !numeric; i++ {
		values[i] = float64(i)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order, values, numeric
}

func othersAtLast(sweep spec.Sweep, varied ...int) string {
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

func (c cut) changes(q quantity, strategy string) (changes []stats.Estimate, complete bool) {
	return c.along(func(r *analysis.Results) (stats.Estimate, bool) { return r.Find(q.key(strategy, r.Study.Baseline())) })
}

func (c cut) differences(q quantity, strategy string) (differences []stats.Estimate, complete bool) {
	return c.along(func(r *analysis.Results) (stats.Estimate, bool) {
		row, found := r.Difference(q.key(strategy, r.Study.Baseline()))
		return row.Estimate, found
	})
}

func (c cut) along(find func(*analysis.Results) (stats.Estimate, bool)) (changes []stats.Estimate, complete bool) {
	for _, r := range c.points {
		e, found := find(r)
		if changes = append(changes, e); !found {
			return nil, false
		}
	}
	return changes, true
}
