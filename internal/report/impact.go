package report

import (
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
)

// impactMetric says how a metric of the effect on traffic is shown.
type impactMetric struct {
	metric     analysis.Metric
	name, unit string
	decimals   int
	// inPerCent shows its change in the tables. The others are often near zero, and show their difference.
	inPerCent bool
	// harm makes the answer mention a rise for the cars.
	harm bool
	// figure is the one that draws its change for the cars, if any.
	figure carFigure
}

// carFigure keeps large and noisy changes apart from small ones, which they would flatten.
type carFigure int

const (
	noFigure carFigure = iota
	smallChanges
	largeChanges
)

// impactMetrics lists the rows of the tables of the effect on traffic.
var impactMetrics = []impactMetric{
	{metric: analysis.MetricFuel, name: "fuel", unit: "kg/km", decimals: 4, inPerCent: true, figure: smallChanges},
	{metric: analysis.MetricCO2, name: "CO2", unit: "kg/km", decimals: 4, inPerCent: true},
	{metric: analysis.MetricTravelTime, name: "travel time", unit: "s/km", decimals: 1, inPerCent: true},
	{
		metric: analysis.MetricJourneyTime, name: "journey time", unit: "s/km", decimals: 1,
		inPerCent: true, figure: smallChanges,
	},
	{metric: analysis.MetricThroughput, name: "throughput", unit: "1/h", inPerCent: true, figure: smallChanges},
	{metric: analysis.MetricTimeLoss, name: "time loss", unit: "s/km", decimals: 2, figure: largeChanges},
	{metric: analysis.MetricStops, name: "stops", unit: "in 100 km", decimals: 2, harm: true, figure: largeChanges},
	{
		metric: analysis.MetricHardBraking, name: "hard braking", unit: "in 100 km", decimals: 2,
		harm: true, figure: largeChanges,
	},
	{
		metric: analysis.MetricConflicts, name: "conflicts", unit: "in 100 km", decimals: 2,
		harm: true, figure: largeChanges,
	},
	{
		metric: analysis.MetricLaneChanges, name: "lane changes", unit: "in 100 km", decimals: 1,
		harm: true, figure: largeChanges,
	},
	{
		metric: analysis.MetricRampDelay, name: "delay at on-ramps", unit: "s", decimals: 2,
		harm: true, figure: largeChanges,
	},
	{metric: analysis.MetricEntryDelay, name: "wait to enter", unit: "s", decimals: 2, harm: true},
	{metric: analysis.MetricPassingShare, name: "in passing lanes", unit: "% of time", decimals: 1},
	{metric: analysis.MetricLongestPassing, name: "longest stay there", unit: "s"},
	{metric: analysis.MetricVehicles, name: "entered", unit: "count", decimals: 1},
	{metric: analysis.MetricNotEntered, name: "never entered", unit: "count", decimals: 1},
	{metric: analysis.MetricUnfinished, name: "never finished", unit: "count", decimals: 1},
}

func (m impactMetric) label() string { return m.name + ", " + m.unit }

var carGroups = []analysis.Group{analysis.GroupCars, analysis.GroupCarsMet}

var groupNames = map[analysis.Group]string{
	analysis.GroupTrucks:  "trucks",
	analysis.GroupCars:    "all cars",
	analysis.GroupCarsMet: "cars that met a truck",
	analysis.GroupOthers:  "other vehicles",
}

// impactTables gives each strategy a table. For each group that has vehicles, it shows the baseline and the change.
func impactTables(r *analysis.Results, groups ...analysis.Group) (tables []table) {
	baseline := r.Study.Baseline()
	for _, strategy := range r.Study.Compared() {
		present := slices.DeleteFunc(slices.Clone(groups), func(group analysis.Group) bool {
			_, found := r.Difference(analysis.TripKey(strategy, baseline, group, analysis.MetricTravelTime))
			return !found
		})
		t := table{Labels: 1, Header: []string{""}}
		var names []string
		for _, group := range present {
			names = append(names, groupNames[group])
			t.Header = append(t.Header, groupNames[group]+", "+baseline, "change")
		}
		t.Title = "Effect of " + strategy + " on " + list(names)
		for _, m := range impactMetrics {
			var numbers []string
			for _, group := range present {
				base, change := m.cells(r, analysis.TripKey(strategy, baseline, group, m.metric))
				numbers = append(numbers, base, change)
			}
			if strings.Join(numbers, "") != "" {
				t.Rows = append(t.Rows, append([]string{m.label()}, numbers...))
			}
		}
		tables = append(tables, t)
	}
	return nonEmpty(tables...)
}

// cells returns the baseline's mean and the change from it. Both are empty if there is no such result.
func (m impactMetric) cells(r *analysis.Results, key analysis.Key) (base, change string) {
	difference, found := r.Difference(key)
	if !found {
		return "", ""
	}
	base = fixed(difference.BaselineMean, m.decimals)
	if perCent, found := r.Find(key); found && m.inPerCent {
		return base, plusMinus(perCent, 1, " %")
	}
	return base, plusMinus(difference.Estimate, m.decimals, "")
}
