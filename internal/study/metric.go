package study

import (
	"math"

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
	MetricFuel       Metric = "fuel"
	MetricTravelTime Metric = "travel_time"
	MetricSUMOFuel   Metric = "sumo_fuel"
	MetricSUMOCO2    Metric = "sumo_co2"
	MetricVehicles   Metric = "vehicles"
	MetricDistance   Metric = "distance"
	MetricFinished   Metric = "finished"
)

const (
	unitCount = "count"
	unitKM    = "km"
)

// definition says how a metric is taken. Its amount is summed over vehicles,
// and unless it is a count or a distance, divided by the kilometres that they drove.
type definition struct {
	Metric
	unit     string
	tripOnly bool
	amount   func(v *cosim.Vehicle, in cosim.Totals) float64 // NaN leaves the vehicle out
}

var definitions = []definition{
	{MetricFuel, "kg/km", false, func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Fuel }},
	{MetricTravelTime, "s/km", false, func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Time }},
	{MetricSUMOFuel, "kg/km", true, func(v *cosim.Vehicle, _ cosim.Totals) float64 { return v.SUMOFuel }},
	{MetricSUMOCO2, "kg/km", true, func(v *cosim.Vehicle, _ cosim.Totals) float64 { return v.SUMOCO2 }},
	{MetricVehicles, unitCount, false, func(*cosim.Vehicle, cosim.Totals) float64 { return 1 }},
	{MetricDistance, unitKM, false, func(_ *cosim.Vehicle, in cosim.Totals) float64 { return in.Distance / units.KM }},
	{MetricFinished, unitCount, true, func(v *cosim.Vehicle, _ cosim.Totals) float64 {
		if v.Finished {
			return 1
		}
		return 0
	}},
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
			for _, d := range definitions {
				if scope == 0 || !d.tripOnly {
					all = append(all, quantity{scope, group, d})
				}
			}
		}
	}
	return all
}

// measure is NaN for a group that drove no distance.
func (q quantity) measure(run *cosim.Result, roles Roles) float64 {
	var sum, distance float64
	for i := range run.Vehicles {
		v := &run.Vehicles[i]
		in := v.Trip
		if q.scope > 0 {
			in = v.Zones[q.scope-1]
		}
		if amount := q.amount(v, in); q.group.Has(v, roles) && (q.scope == 0 || in.Time > 0) && !math.IsNaN(amount) {
			sum += amount
			distance += in.Distance
		}
	}
	switch {
	case q.unit == unitCount || q.unit == unitKM:
		return sum
	case distance == 0:
		return math.NaN()
	}
	return sum / (distance / units.KM)
}
