package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// sweepVerdictOn has a paragraph for each swept key. The last one also names the harm at any point.
func sweepVerdictOn(o *resultdir.Outcome, strategy string) (paragraphs []string) {
	quantities := headlineOf(lastPoint(o).Results).withOverall()
	for axis := range o.Study.Sweep {
		text := cutAlong(o, axis).verdictOn(strategy, quantities)
		if axis == len(o.Study.Sweep)-1 {
			text = append(text, sweepHarmsOf(o, strategy)...)
		}
		if text != nil {
			paragraphs = append(paragraphs, strings.Join(text, " "))
		}
	}
	return paragraphs
}

func (c cut) verdictOn(strategy string, quantities []quantity) (text sentences) {
	varies := func(q quantity) bool {
		changes := c.changes(q, strategy)
		return slices.ContainsFunc(changes, func(e stats.Estimate) bool { return e.Mean != changes[0].Mean })
	}
	if !slices.ContainsFunc(quantities, varies) {
		text.add("%s That is so at every %s%s, which made no difference.", verdictOn(c.points[0], strategy), c.key, c.others)
		return text
	}

	opening := "Under " + strategy + c.others + ", the"
	var unchanged []string
	for _, q := range quantities {
		changes := c.changes(q, strategy)
		switch {
		case changes == nil:
		case slices.ContainsFunc(changes, func(e stats.Estimate) bool { return e.Verdict() != stats.Undetected }):
			text.add("%s %s %s.", opening, q.name, c.trend(changes))
			opening = "The"
		default:
			unchanged = append(unchanged, fmt.Sprintf("%s (%s)", q.name, span(changes)))
		}
	}
	if unchanged != nil {
		text.add("%s %s showed no detectable change at any %s.", opening, list(unchanged), c.key)
	}
	return text
}

// span gives the range that holds all the intervals of some changes.
func span(changes []stats.Estimate) string {
	var low, high float64
	for _, e := range changes {
		low = min(low, e.Low)
		high = max(high, e.High)
	}
	return "within " + signed(low, 1) + " to " + signed(high, 1) + " %"
}

// trend returns the predicate of a sentence on how a change goes along the cut.
func (c cut) trend(changes []stats.Estimate) string {
	last := len(changes) - 1
	if changes[last].Verdict() == stats.OneSeed {
		return fmt.Sprintf("changed by %s %% at %s %s, and by %s %% at %s",
			signed(changes[0].Mean, 1), c.key, c.labels[0], signed(changes[last].Mean, 1), c.labels[last])
	}
	var parts []string
	for _, verdict := range []stats.Verdict{stats.Lower, stats.Higher} {
		var at []int
		for i, e := range changes {
			if e.Verdict() == verdict {
				at = append(at, i)
			}
		}
		if at == nil {
			continue
		}
		largest := slices.MaxFunc(at, func(a, b int) int {
			return cmp.Compare(math.Abs(changes[a].Mean), math.Abs(changes[b].Mean))
		})
		_, amount, _ := strings.Cut(changeInWords(changes[largest]), " ") // without its verb
		if len(at) > 1 {
			amount = "most at " + c.labels[largest] + ", " + amount
		}
		parts = append(parts, fmt.Sprintf("was detectably %s %s, %s", verdict, c.where(at), amount))
	}
	return strings.Join(parts, ", and ")
}

// where names some points of the cut. It claims a threshold only if all points from that value on are among them.
func (c cut) where(at []int) string {
	switch {
	case len(at) == len(c.labels):
		return "at every " + c.key
	case c.numeric && len(at) > 1 && at[0]+len(at) == len(c.labels):
		return "from " + c.key + " " + c.labels[at[0]] + " on"
	}
	var labels []string
	for _, i := range at {
		labels = append(labels, c.labels[i])
	}
	return "only at " + c.key + " " + list(labels)
}

func sweepHarmsOf(o *resultdir.Outcome, strategy string) (text sentences) {
	harmedAt := map[string][]int{}
	var jammedAt []int
	for i, p := range o.Points {
		for _, name := range harmsOf(p.Results, strategy) {
			harmedAt[name] = append(harmedAt[name], i)
		}
		if _, notable := lostArrivals(p.Results, strategy); notable {
			jammedAt = append(jammedAt, i)
		}
	}
	var harms []string
	for _, m := range impactMetrics {
		if points := harmedAt[m.name]; points != nil {
			harms = append(harms, m.name+" "+atPoints(o, points))
		}
	}
	if harms != nil {
		text.add("Cars had detectably more %s.", strings.Join(harms, "; more "))
	}
	if jammedAt != nil {
		text.add("Fewer vehicles arrived than in the baseline %s, and what they have yet to burn is in no figure.",
			atPoints(o, jammedAt))
	}
	return text
}

func atPoints(o *resultdir.Outcome, points []int) string {
	sweep := o.Study.Sweep
	if len(sweep) > 1 {
		return fmt.Sprintf("at %d of the %d points (first at %s)", len(points), len(o.Points), sweep.Describe(points[0]))
	}
	var values []string
	for _, point := range points {
		values = append(values, sweep.LabelsAt(point)...)
	}
	return "at " + sweep[0].Key + " " + list(values)
}
