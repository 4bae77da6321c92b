package report

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/analysis"
)

// impactMetrics lists what is shown of the effect on traffic.
var impactMetrics = []struct {
	metric     analysis.Metric
	name, unit string
	decimals   int
	inPerCent  bool // the others are too often near zero for that
	harm       bool // the answer mentions a rise
}{
	{metric: analysis.MetricFuel, name: "fuel", unit: "kg/km", decimals: 4, inPerCent: true},
	{metric: analysis.MetricCO2, name: "CO2", unit: "kg/km", decimals: 4, inPerCent: true},
	{metric: analysis.MetricTravelTime, name: "travel time", unit: "s/km", decimals: 1, inPerCent: true},
	{metric: analysis.MetricJourneyTime, name: "journey time", unit: "s/km", decimals: 1, inPerCent: true},
	{metric: analysis.MetricThroughput, name: "throughput", unit: "1/h", inPerCent: true},
	{metric: analysis.MetricTimeLoss, name: "time loss", unit: "s/km", decimals: 2},
	{metric: analysis.MetricStops, name: "stops", unit: "in 100 km", decimals: 2, harm: true},
	{metric: analysis.MetricHardBraking, name: "hard braking", unit: "in 100 km", decimals: 2, harm: true},
	{metric: analysis.MetricConflicts, name: "conflicts", unit: "in 100 km", decimals: 2, harm: true},
	{metric: analysis.MetricLaneChanges, name: "lane changes", unit: "in 100 km", decimals: 1, harm: true},
	{metric: analysis.MetricRampDelay, name: "delay at on-ramps", unit: "s", decimals: 2, harm: true},
	{metric: analysis.MetricEntryDelay, name: "wait to enter", unit: "s", decimals: 2, harm: true},
	{metric: analysis.MetricVehicles, name: "entered", unit: "count", decimals: 1},
	{metric: analysis.MetricNotEntered, name: "never entered", unit: "count", decimals: 1},
	{metric: analysis.MetricUnfinished, name: "never finished", unit: "count", decimals: 1},
}

var groupNames = map[analysis.Group]string{
	analysis.GroupTrucks: "trucks", analysis.GroupCars: "all cars", analysis.GroupCarsMet: "cars that met a truck", analysis.GroupOthers: "other vehicles",
}

// impactTables gives each strategy a table, with the baseline's level and the change for each group that has any vehicles.
func impactTables(r *analysis.Results, groups ...analysis.Group) (tables []table) {
	baseline := r.Study.Baseline()
	for _, strategy := range r.Study.Compared() {
		present := slices.DeleteFunc(slices.Clone(groups), func(group analysis.Group) bool {
			_, found := r.Difference(quantity{group, analysis.MetricTravelTime, ""}.key(strategy, baseline))
			return !found
		})
		t := table{Labels: 1, Header: []string{""}}
		var names []string
		for _, group := range present {
			names, t.Header = append(names, groupNames[group]), append(t.Header, groupNames[group]+", "+baseline, "change")
		}
		t.Title = "Effect of " + strategy + " on " + list(names)
		for _, m := range impactMetrics {
			row, known := []string{m.name + ", " + m.unit}, false
			for _, group := range present {
				key := quantity{group, m.metric, ""}.key(strategy, baseline)
				difference, found := r.Difference(key)
				if change, inPerCent := r.Find(key); !found {
					row = append(row, "", "")
				} else if known = true; inPerCent && m.inPerCent {
					row = append(row, fixed(difference.BaselineMean, m.decimals), plusMinus(change, 1, " %"))
				} else {
					row = append(row, fixed(difference.BaselineMean, m.decimals), plusMinus(difference.Estimate, m.decimals, ""))
				}
			}
			if known {
				t.Rows = append(t.Rows, row)
			}
		}
		tables = append(tables, t)
	}
	return filled(tables...)
}
