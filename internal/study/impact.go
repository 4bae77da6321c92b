package study

import "github.com/slipstream-sim/slipstream/internal/record"

// co2PerFuel, in kg/kg, is from burning all the carbon of CH₁.₈₆, which stands for both petrol and diesel.
const co2PerFuel = 44.01 / (12.011 + 1.86*1.008)

// impactDefinitions holds the metrics of the effect on traffic.
var impactDefinitions = []definition{
	{Metric: MetricCO2, unit: "kg/km", base: kilometres, amount: func(_ *record.Vehicle, in record.Totals) float64 { return co2PerFuel * in.Fuel }},
	{
		Metric: MetricJourneyTime, unit: "s/km", tripOnly: true, over: due, base: kilometres,
		amount: func(v *record.Vehicle, in record.Totals) float64 { return v.Waited + in.Time },
	},
	{
		Metric: MetricTimeLoss, unit: "s/km", tripOnly: true, compared: byMeans, base: kilometres,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return v.TimeLoss },
	},
	episodes(MetricStops, true, func(v *record.Vehicle, _ record.Totals) float64 { return v.Stops }),
	episodes(MetricHardBraking, false, func(_ *record.Vehicle, in record.Totals) float64 { return in.HardBrakings }),
	episodes(MetricConflicts, false, func(_ *record.Vehicle, in record.Totals) float64 { return in.Conflicts }),
	episodes(MetricLaneChanges, true, func(v *record.Vehicle, _ record.Totals) float64 { return v.LaneChanges }),
	{Metric: MetricArrived, unit: "count", tripOnly: true, over: arriving, amount: each},
	{Metric: MetricThroughput, unit: "1/h", tripOnly: true, over: arriving, amount: each},
	{
		Metric: MetricRampDelay, unit: "s", tripOnly: true, compared: byMeans, over: due, base: each,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return v.RampDelay },
	},
	{
		Metric: MetricEntryDelay, unit: "s", tripOnly: true, compared: byMeans, over: due, base: each,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return v.Waited },
	},
	{
		Metric: MetricNotEntered, unit: "count", tripOnly: true, compared: byMeans, over: due,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return one(!v.Entered()) },
	},
	{
		Metric: MetricUnfinished, unit: "count", tripOnly: true, compared: byMeans,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return one(!v.Finished) },
	},
}

func episodes(metric Metric, tripOnly bool, count func(*record.Vehicle, record.Totals) float64) definition {
	return definition{
		Metric: metric, unit: "1/100km", tripOnly: tripOnly, compared: byMeans, amount: count,
		base: func(v *record.Vehicle, in record.Totals) float64 { return kilometres(v, in) / 100 },
	}
}
