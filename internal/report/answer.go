package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// quantity is a metric of a group over whole trips, with its name in a sentence.
type quantity struct {
	group  analysis.Group
	metric analysis.Metric
	name   string
}

func (q quantity) key(strategy, baseline string) analysis.Key {
	return analysis.Key{Strategy: strategy, Baseline: baseline, Scope: spec.ScopeTrip, Group: q.group, Metric: q.metric}
}

// headline lists the trucks' fuel and time, and then the cars'. Time includes the wait to enter, where that is known.
func headline(r *analysis.Results) []quantity {
	time, name := analysis.MetricJourneyTime, "journey time"
	if _, known := r.Find(quantity{analysis.GroupTrucks, time, ""}.key(r.Study.Strategies[0], "")); !known {
		time, name = analysis.MetricTravelTime, "travel time"
	}
	return []quantity{
		{analysis.GroupTrucks, analysis.MetricFuel, "trucks' fuel"}, {analysis.GroupTrucks, time, "trucks' " + name},
		{analysis.GroupCars, analysis.MetricFuel, "cars' fuel"}, {analysis.GroupCars, time, "cars' " + name},
	}
}

// overall keeps a saving of the trucks from hiding what it costs the cars.
var overall = quantity{analysis.GroupAll, analysis.MetricFuel, "overall fuel"}

// withOverall adds that to the headline, if there are cars.
func withOverall(r *analysis.Results) []quantity {
	quantities := headline(r)
	if _, found := r.Find(quantities[2].key(r.Study.Strategies[0], "")); found {
		return append(quantities, overall)
	}
	return quantities
}

// answer says in a few paragraphs what the study found.
func answer(o *resultdir.Outcome) []string {
	r := lastPoint(o).Results
	if r.Study.Baseline() == "" {
		return levels(r)
	}
	paragraphs := []string{framing(r)}
	for _, strategy := range r.Study.Compared() {
		if len(o.Study.Sweep) == 0 {
			paragraphs = append(paragraphs, verdictOn(r, strategy))
		} else {
			paragraphs = append(paragraphs, sweepVerdictOn(o, strategy)...)
		}
	}
	return paragraphs
}

func framing(r *analysis.Results) string {
	against := "cruise, in which trucks drive on cruise control without platoons"
	if r.Study.Baseline() == spec.StrategySUMO {
		against = "sumo, whose drivers jitter, so savings of fuel are inflated"
	}
	scope := "Changes are for whole trips, against " + against + "."
	if share, notable := unfinishedShare(r); notable {
		scope = fmt.Sprintf("Changes are against %s. They are for trips as far as they got, and up to %.0f %% of the trucks had not finished.", against, share/units.Percent)
	}
	if len(r.Seeds) == 1 {
		return scope + " They are from one seed, which gives no interval: any of them may be chance."
	}
	return fmt.Sprintf("%s Brackets hold 95 %% intervals over %d paired seeds.", scope, len(r.Seeds))
}

func levels(r *analysis.Results) []string {
	paragraphs := []string{"The study has no baseline to compare with, so it shows no change. To get one, run cruise beside another strategy."}
	for _, strategy := range r.Study.Strategies {
		key := analysis.Key{Strategy: strategy, Scope: spec.ScopeTrip, Group: analysis.GroupTrucks}
		paragraphs = append(paragraphs, fmt.Sprintf("Under %s, trucks used %s kg of fuel and took %s s for each kilometre.",
			strategy, mean(r, key, analysis.MetricFuel, 3), mean(r, key, analysis.MetricTravelTime, 1)))
	}
	return paragraphs
}

func verdictOn(r *analysis.Results, strategy string) string {
	quantities := withOverall(r)
	sentences := []string{"Under " + strategy + ", " + clauses(r, strategy, quantities[:2]) + "."}
	if cars := clauses(r, strategy, quantities[2:4]); cars != "" {
		sentences = append(sentences, capitalised(cars)+".")
	}
	if both := clauses(r, strategy, quantities[4:]); both != "" {
		sentences = append(sentences, "For trucks and cars together, "+both+".")
	}
	met := quantity{analysis.GroupCarsMet, quantities[3].metric, strings.TrimPrefix(quantities[3].name, "cars' ") + " of the cars that met a truck"}
	if e, _ := r.Find(met.key(strategy, r.Study.Baseline())); e.Verdict() == stats.Higher || e.Verdict() == stats.Lower {
		sentences = append(sentences, capitalised(clauses(r, strategy, []quantity{met}))+".")
	}
	if harms := harmsOf(r, strategy); harms != nil {
		sentences = append(sentences, "Cars had detectably more "+list(harms)+".")
	}
	if behind := leftBehind(r, strategy); behind != "" {
		sentences = append(sentences, behind)
	}
	return strings.Join(sentences, " ")
}

func clauses(r *analysis.Results, strategy string, quantities []quantity) string {
	var parts []string
	for _, q := range quantities {
		if e, found := r.Find(q.key(strategy, r.Study.Baseline())); found {
			parts = append(parts, "the "+q.name+" "+predicate(e))
		}
	}
	return strings.Join(parts, ", and ")
}

func predicate(e stats.Estimate) string {
	decimals, verb, low, high := decimalsFor(e, 1), "rose", e.Low, e.High
	if e.Mean < 0 {
		verb, low, high = "fell", -e.High, -e.Low
	}
	switch amount := fixed(math.Abs(e.Mean), decimals); {
	case e.Mean == 0 && !(e.Margin() > 0):
		return "was exactly the same"
	case e.Verdict() == stats.OneSeed && amount == fixed(0, decimals):
		return "changed by less than 0.1 %"
	case e.Verdict() == stats.OneSeed:
		return fmt.Sprintf("%s by %s %%", verb, amount)
	case e.Verdict() == stats.Undetected:
		return fmt.Sprintf("showed no detectable change (%s to %s %%)", signed(e.Low, decimals), signed(e.High, decimals))
	default:
		return fmt.Sprintf("%s by %s %% (%s to %s)", verb, amount, fixed(low, decimals), fixed(high, decimals))
	}
}

// harmsOf names what rose for all cars, or for those that met a truck.
func harmsOf(r *analysis.Results, strategy string) (names []string) {
	for _, m := range impactMetrics {
		for _, group := range []analysis.Group{analysis.GroupCars, analysis.GroupCarsMet} {
			if row, _ := r.Difference(quantity{group, m.metric, ""}.key(strategy, r.Study.Baseline())); m.harm && row.Verdict() == stats.Higher {
				names = append(names, m.name)
				break
			}
		}
	}
	return names
}

// leftBehind speaks up where a saving may be a jam's doing: if detectably more trips are not made, or 2 % of them.
func leftBehind(r *analysis.Results, strategy string) string {
	const notable = 0.02
	row, _ := r.Difference(quantity{analysis.GroupAll, analysis.MetricArrived, ""}.key(strategy, r.Study.Baseline()))
	if fewer := -row.Mean; fewer < 1 || row.Verdict() != stats.Lower && fewer < notable*row.BaselineMean {
		return ""
	}
	return fmt.Sprintf("On average %.0f fewer vehicles arrived than the %.0f under %s; the others never got in or were still on the road. What they have yet to burn is in no figure.",
		-row.Mean, row.BaselineMean, r.Study.Baseline())
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// list joins words as in "a, b and c".
func list(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}
