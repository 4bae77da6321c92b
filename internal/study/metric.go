package study

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// Metric names a quantity in the results.
type Metric string

// The metrics.
const (
	MetricFuel         Metric = "fuel"
	MetricTravelTime   Metric = "travel_time"
	MetricSUMOFuel     Metric = "sumo_fuel"
	MetricSUMOCO2      Metric = "sumo_co2"
	MetricVehicles     Metric = "vehicles"
	MetricDistance     Metric = "distance"
	MetricPlatoonShare Metric = "platoon_share"
	MetricPlatoonSize  Metric = "platoon_size"
	MetricMembers      Metric = "platoon_members"
	MetricControlled   Metric = "controlled_share"
	MetricShifts       Metric = "shifts"
	MetricNeutralShare Metric = "neutral_share"
	MetricFinished     Metric = "finished"
	MetricArrived      Metric = "arrived"

	MetricCO2         Metric = "co2"
	MetricJourneyTime Metric = "journey_time"
	MetricTimeLoss    Metric = "time_loss"
	MetricStops       Metric = "stops"
	MetricHardBraking Metric = "hard_braking"
	MetricConflicts   Metric = "conflicts"
	MetricLaneChanges Metric = "lane_changes"
	MetricThroughput  Metric = "throughput"
	MetricRampDelay   Metric = "ramp_delay"
	MetricEntryDelay  Metric = "entry_delay"
	MetricNotEntered  Metric = "not_entered"
	MetricUnfinished  Metric = "unfinished"
)

// comparison says how a metric's change in per cent is taken. Every metric also has a difference.
type comparison int

const (
	seedBySeed       comparison = iota
	byMeans                     // for one that is small or zero in some seeds, where a single ratio would swamp the rest
	byDifferenceOnly            // for one that lies around zero
)

// population says which of a group's vehicles a metric is taken over.
type population int

const (
	entered  population = iota // and due after the warm-up
	due                        // after the warm-up, whether they entered or not
	arriving                   // after the warm-up, whenever they entered
)

// definition says how a metric is taken: an amount summed over vehicles, and if
// it has a base, divided by the sum of that.
type definition struct {
	Metric
	unit                 string
	tripOnly, trucksOnly bool
	compared             comparison
	over                 population
	amount, base         func(v *record.Vehicle, in record.Totals) float64 // a NaN amount leaves the vehicle out
}

func kilometres(_ *record.Vehicle, in record.Totals) float64 { return in.Distance / units.KM }

func each(*record.Vehicle, record.Totals) float64 { return 1 }

// withEngine leaves out an electric car, so that SUMO's figures are for the same cars as ours.
func withEngine(v *record.Vehicle, amount float64) float64 {
	if v.IsCar() && v.Group != record.GroupCar {
		return math.NaN()
	}
	return amount
}

func one(counts bool) float64 {
	if counts {
		return 1
	}
	return 0
}

var definitions = []definition{
	{Metric: MetricFuel, unit: "kg/km", base: kilometres, amount: func(_ *record.Vehicle, in record.Totals) float64 { return in.Fuel }},
	{Metric: MetricTravelTime, unit: "s/km", base: kilometres, amount: func(_ *record.Vehicle, in record.Totals) float64 { return in.Time }},
	{Metric: MetricSUMOFuel, unit: "kg/km", tripOnly: true, base: kilometres, amount: func(v *record.Vehicle, _ record.Totals) float64 { return withEngine(v, v.SUMOFuel) }},
	{Metric: MetricSUMOCO2, unit: "kg/km", tripOnly: true, base: kilometres, amount: func(v *record.Vehicle, _ record.Totals) float64 { return withEngine(v, v.SUMOCO2) }},
	{Metric: MetricVehicles, unit: "count", amount: each},
	{Metric: MetricFinished, unit: "count", tripOnly: true, amount: func(v *record.Vehicle, _ record.Totals) float64 { return one(v.Finished) }},
	{Metric: MetricDistance, unit: "km", amount: kilometres},
	{Metric: MetricMembers, unit: "count", trucksOnly: true, amount: func(_ *record.Vehicle, in record.Totals) float64 { return one(in.InPlatoon > 0) }},
	{
		Metric: MetricPlatoonShare, unit: "%", trucksOnly: true, base: kilometres,
		amount: func(_ *record.Vehicle, in record.Totals) float64 { return in.InPlatoon / units.KM / units.Percent },
	},
	{
		Metric: MetricShifts, unit: "1/100km", trucksOnly: true, base: kilometres,
		amount: func(_ *record.Vehicle, in record.Totals) float64 { return 100 * in.Shifts },
	},
	{
		Metric: MetricNeutralShare, unit: "%", trucksOnly: true,
		amount: func(_ *record.Vehicle, in record.Totals) float64 { return in.Gliding / units.Percent },
		base:   func(_ *record.Vehicle, in record.Totals) float64 { return in.Time },
	},
	{
		Metric: MetricControlled, unit: "%", tripOnly: true, trucksOnly: true,
		amount: func(v *record.Vehicle, _ record.Totals) float64 { return v.Controlled / units.Percent },
		base:   func(_ *record.Vehicle, in record.Totals) float64 { return in.Time },
	},
	{
		Metric: MetricPlatoonSize, unit: "trucks", trucksOnly: true,
		amount: func(_ *record.Vehicle, in record.Totals) float64 { return in.SizedDistance },
		base:   func(_ *record.Vehicle, in record.Totals) float64 { return in.InPlatoon },
	},
}

// quantity is one number that every run yields.
type quantity struct {
	scope int // index in [Study.Scopes]
	group Group
	definition
}

func quantities(s *spec.Study) (all []quantity) {
	for scope := range s.Scopes() {
		for _, group := range Groups {
			for _, d := range slices.Concat(definitions, energyDefinitions(), impactDefinitions) {
				if (scope == 0 || !d.tripOnly) && (group.isOfTrucks() || !d.trucksOnly) {
					all = append(all, quantity{scope, group, d})
				}
			}
		}
	}
	return all
}

// measure is NaN for a base of zero, as when a group drove no distance, and for what the run does not know.
func (q quantity) measure(run *Run, members []*record.Vehicle) float64 {
	if !run.complete && (q.over == due || q.group == GroupCarsMet) {
		return math.NaN()
	}
	var sum, base float64
	for _, v := range members {
		in := &v.Trip
		if q.scope > 0 {
			in = &v.Zones[q.scope-1]
		}
		if !q.over.has(run, v) || q.scope > 0 && in.Time == 0 {
			continue
		}
		if amount := q.amount(v, *in); !math.IsNaN(amount) {
			sum += amount
			if q.base != nil {
				base += q.base(v, *in)
			}
		}
	}
	switch {
	case q.Metric == MetricThroughput:
		return sum / max(run.End-run.from, 0) * units.Hour
	case q.base == nil:
		return sum
	}
	return sum / base
}

func (p population) has(run *Run, v *record.Vehicle) bool {
	if p == arriving {
		return v.Finished && v.Depart+v.Trip.Time >= run.from
	}
	return run.measures(v) && (p == due || v.Entered())
}
