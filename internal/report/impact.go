package report

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/study"
)

// impactMetrics lists what is shown of the effect on traffic.
var impactMetrics = []struct {
	metric     study.Metric
	name, unit string
	decimals   int
	inPerCent  bool // the others are too often near zero for that
	harm       bool // the answer mentions a rise
}{
	{metric: study.MetricFuel, name: "fuel", unit: "kg/km", decimals: 4, inPerCent: true},
	{metric: study.MetricCO2, name: "CO2", unit: "kg/km", decimals: 4, inPerCent: true},
	{metric: study.MetricTravelTime, name: "travel time", unit: "s/km", decimals: 1, inPerCent: true},
	{metric: study.MetricJourneyTime, name: "journey time", unit: "s/km", decimals: 1, inPerCent: true},
	{metric: study.MetricThroughput, name: "throughput", unit: "1/h", inPerCent: true},
	{metric: study.MetricTimeLoss, name: "time loss", unit: "s/km", decimals: 2},
	{metric: study.MetricStops, name: "stops", unit: "in 100 km", decimals: 2, harm: true},
	{metric: study.MetricHardBraking, name: "hard braking", unit: "in 100 km", decimals: 2, harm: true},
	{metric: study.MetricConflicts, name: "conflicts", unit: "in 100 km", decimals: 2, harm: true},
	{metric: study.MetricLaneChanges, name: "lane changes", unit: "in 100 km", decimals: 1, harm: true},
	{metric: study.MetricRampDelay, name: "delay at on-ramps", unit: "s", decimals: 2, harm: true},
	{metric: study.MetricEntryDelay, name: "wait to enter", unit: "s", decimals: 2, harm: true},
	{metric: study.MetricVehicles, name: "entered", unit: "count", decimals: 1},
	{metric: study.MetricNotEntered, name: "never entered", unit: "count", decimals: 1},
	{metric: study.MetricUnfinished, name: "never finished", unit: "count", decimals: 1},
}

var groupNames = map[study.Group]string{
	study.GroupTrucks: "trucks", study.GroupCars: "all cars", study.GroupCarsMet: "cars that met a truck", study.GroupOthers: "other vehicles",
}

// impactTables gives each strategy a table, with the baseline's level and the change for each group that has any vehicles.
func impactTables(r *study.Results, groups ...study.Group) (tables []table) {
	baseline := r.Study.Baseline()
	for _, strategy := range r.Study.Compared() {
		present := slices.DeleteFunc(slices.Clone(groups), func(group study.Group) bool {
			_, found := r.Difference(quantity{group, study.MetricTravelTime, ""}.key(strategy, baseline))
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
					row = append(row, fixed(difference.Base, m.decimals), plusMinus(change, 1, " %"))
				} else {
					row = append(row, fixed(difference.Base, m.decimals), plusMinus(difference.Estimate, m.decimals, ""))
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
