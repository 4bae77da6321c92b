package study

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// ScopeTrip is the scope of whole trips. Each zone is a scope too.
const ScopeTrip = "trip"

// Scopes lists the trip and then the zones.
func (s *Study) Scopes() []string {
	scopes := []string{ScopeTrip}
	for _, zone := range s.Zones {
		scopes = append(scopes, zone.Name)
	}
	return scopes
}

// Group is a set of vehicles that results are given for.
type Group string

// The groups. Leaders and followers are among the trucks.
const (
	GroupTrucks    Group = "trucks"
	GroupLeaders   Group = "leaders"
	GroupFollowers Group = "followers"
	GroupCars      Group = "cars"
)

// Groups lists the groups in the order of the tables.
var Groups = []Group{GroupTrucks, GroupLeaders, GroupFollowers, GroupCars}

// Roles gives each truck's role in one run, by its id.
type Roles map[string]cosim.Role

// RolesIn returns the roles of a run's trucks.
func RolesIn(run *cosim.Result) Roles {
	roles := Roles{}
	for _, v := range run.Vehicles {
		if v.Role != "" {
			roles[v.ID] = v.Role
		}
	}
	return roles
}

// Has reports whether a vehicle is in the group.
func (g Group) Has(v *cosim.Vehicle, roles Roles) bool {
	switch g {
	case GroupCars:
		return v.Group == cosim.GroupCar
	case GroupLeaders:
		return v.Group == cosim.GroupTruck && roles[v.ID] == cosim.RoleLeader
	case GroupFollowers:
		return v.Group == cosim.GroupTruck && roles[v.ID] == cosim.RoleFollower
	}
	return v.Group == cosim.GroupTruck
}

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
)

// definition says how a metric is taken: an amount summed over vehicles, and if
// it has a base, divided by the sum of that.
type definition struct {
	Metric
	unit                 string
	tripOnly, trucksOnly bool
	signed               bool                                            // it has no change in per cent
	amount, base         func(v *cosim.Vehicle, in cosim.Totals) float64 // a NaN amount leaves the vehicle out
}

func kilometres(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Distance / units.KM }

func one(counts bool) float64 {
	if counts {
		return 1
	}
	return 0
}

var definitions = []definition{
	{Metric: MetricFuel, unit: "kg/km", base: kilometres, amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Fuel }},
	{Metric: MetricTravelTime, unit: "s/km", base: kilometres, amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Time }},
	{Metric: MetricSUMOFuel, unit: "kg/km", tripOnly: true, base: kilometres, amount: func(v *cosim.Vehicle, _ cosim.Totals) float64 { return v.SUMOFuel }},
	{Metric: MetricSUMOCO2, unit: "kg/km", tripOnly: true, base: kilometres, amount: func(v *cosim.Vehicle, _ cosim.Totals) float64 { return v.SUMOCO2 }},
	{Metric: MetricVehicles, unit: "count", amount: func(*cosim.Vehicle, cosim.Totals) float64 { return 1 }},
	{Metric: MetricFinished, unit: "count", tripOnly: true, amount: func(v *cosim.Vehicle, _ cosim.Totals) float64 { return one(v.Finished) }},
	{Metric: MetricDistance, unit: "km", amount: kilometres},
	{Metric: MetricMembers, unit: "count", trucksOnly: true, amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return one(in.InPlatoon > 0) }},
	{
		Metric: MetricPlatoonShare, unit: "%", trucksOnly: true, base: kilometres,
		amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.InPlatoon / units.KM / units.Percent },
	},
	{
		Metric: MetricShifts, unit: "1/100km", trucksOnly: true, base: kilometres,
		amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return 100 * in.Shifts },
	},
	{
		Metric: MetricNeutralShare, unit: "%", trucksOnly: true,
		amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Gliding / units.Percent },
		base:   func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Time },
	},
	{
		Metric: MetricControlled, unit: "%", tripOnly: true, trucksOnly: true,
		amount: func(v *cosim.Vehicle, _ cosim.Totals) float64 { return v.Controlled / units.Percent },
		base:   func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Time },
	},
	{
		Metric: MetricPlatoonSize, unit: "trucks", trucksOnly: true,
		amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.SizedDistance },
		base:   func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.InPlatoon },
	},
}

// quantity is one number that every run yields.
type quantity struct {
	scope int // index in [Study.Scopes]
	group Group
	definition
}

func (s *Study) quantities() (all []quantity) {
	for scope := range s.Scopes() {
		for _, group := range Groups {
			for _, d := range slices.Concat(definitions, energyDefinitions()) {
				if (scope == 0 || !d.tripOnly) && (group != GroupCars || !d.trucksOnly) {
					all = append(all, quantity{scope, group, d})
				}
			}
		}
	}
	return all
}

// measure is NaN for a base of zero, as when a group drove no distance.
func (q quantity) measure(run *cosim.Result, roles Roles) float64 {
	var sum, base float64
	for i := range run.Vehicles {
		v := &run.Vehicles[i]
		in := v.Trip
		if q.scope > 0 {
			in = v.Zones[q.scope-1]
		}
		if amount := q.amount(v, in); q.group.Has(v, roles) && (q.scope == 0 || in.Time > 0) && !math.IsNaN(amount) {
			sum += amount
			if q.base != nil {
				base += q.base(v, in)
			}
		}
	}
	if q.base == nil {
		return sum
	}
	return sum / base
}
