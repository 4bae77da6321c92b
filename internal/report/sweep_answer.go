package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// sweepVerdictOn has a paragraph for each key. The last also tells of harm at any point.
func sweepVerdictOn(o *resultdir.Outcome, strategy string) (paragraphs []string) {
	for axis := range o.Study.Sweep {
		sentences := cutAlong(o, axis).verdictOn(strategy, withOverall(lastPoint(o).Results))
		if axis == len(o.Study.Sweep)-1 {
			sentences = append(sentences, sweepHarmsOf(o, strategy)...)
		}
		if sentences != nil {
			paragraphs = append(paragraphs, strings.Join(sentences, " "))
		}
	}
	return paragraphs
}

func (c cut) verdictOn(strategy string, quantities []quantity) (sentences []string) {
	lead := "Under " + strategy + c.others + ", the "
	if !slices.ContainsFunc(quantities, func(q quantity) bool {
		changes, _ := c.changes(q, strategy)
		return slices.ContainsFunc(changes, func(e stats.Estimate) bool { return e.Mean != changes[0].Mean })
	}) {
		return []string{verdictOn(c.points[0], strategy), "That is so at every " + c.key + c.others + ", which made no difference."}
	}
	var flat []string
	for _, q := range quantities {
		changes, complete := c.changes(q, strategy)
		if !complete {
			continue
		}
		if slices.ContainsFunc(changes, func(e stats.Estimate) bool { return e.Verdict() != stats.Undetected }) {
			sentences, lead = append(sentences, lead+q.name+" "+c.course(changes)+"."), "The "
		} else {
			flat = append(flat, fmt.Sprintf("%s (%s)", q.name, bounds(changes)))
		}
	}
	if flat != nil {
		sentences = append(sentences, lead+list(flat)+" showed no detectable change at any "+c.key+".")
	}
	return sentences
}

func sweepHarmsOf(o *resultdir.Outcome, strategy string) (sentences []string) {
	harmed := map[string][]int{}
	var jammed []int
	for point, r := range o.Points {
		for _, name := range harmsOf(r.Results, strategy) {
			harmed[name] = append(harmed[name], point)
		}
		if leftBehind(r.Results, strategy) != "" {
			jammed = append(jammed, point)
		}
	}
	var harms []string
	for _, m := range impactMetrics {
		if points := harmed[m.name]; points != nil {
			harms = append(harms, m.name+" "+atPoints(o, points))
		}
	}
	if harms != nil {
		sentences = append(sentences, "Cars had detectably more "+strings.Join(harms, "; more ")+".")
	}
	if jammed != nil {
		sentences = append(sentences, "Fewer vehicles arrived than in the baseline "+atPoints(o, jammed)+", and what they have yet to burn is in no figure.")
	}
	return sentences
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

func bounds(changes []stats.Estimate) string {
	low, high := 0.0, 0.0
	for _, e := range changes {
		low, high = min(low, e.Low), max(high, e.High)
	}
	return "within " + signed(low, 1) + " to " + signed(high, 1) + " %"
}

// course says from which value on a change holds, if it does, and else where.
func (c cut) course(changes []stats.Estimate) string {
	last := len(changes) - 1
	if changes[last].Verdict() == stats.OneSeed {
		return fmt.Sprintf("changed by %s %% at %s %s, and by %s %% at %s", signed(changes[0].Mean, 1), c.key, c.labels[0], signed(changes[last].Mean, 1), c.labels[last])
	}
	var parts []string
	for _, verdict := range []stats.Verdict{stats.Lower, stats.Higher} {
		var at []string
		first, largest := -1, -1
		for i, e := range changes {
			if e.Verdict() != verdict {
				continue
			}
			if at = append(at, c.labels[i]); first < 0 {
				first, largest = i, i
			} else if math.Abs(e.Mean) > math.Abs(changes[largest].Mean) {
				largest = i
			}
		}
		where := "only at " + c.key + " " + list(at)
		switch {
		case at == nil:
			continue
		case len(at) == len(changes):
			where = "at every " + c.key
		case c.numeric && len(at) > 1 && first+len(at) == len(changes):
			where = "from " + c.key + " " + at[0] + " on"
		}
		_, amount, _ := strings.Cut(predicate(changes[largest]), " ")
		if len(at) > 1 {
			amount = "most at " + c.labels[largest] + ", " + amount
		}
		parts = append(parts, fmt.Sprintf("was detectably %s %s, %s", verdict, where, amount))
	}
	return strings.Join(parts, ", and ")
}
