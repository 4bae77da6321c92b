package study

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// Group is a set of vehicles that results are given for.
type Group string

// The groups. Leaders and followers are among the trucks, and the cars that met a controlled truck among the cars.
const (
	GroupTrucks    Group = "trucks"
	GroupLeaders   Group = "leaders"
	GroupFollowers Group = "followers"
	GroupCars      Group = "cars"
	GroupCarsMet   Group = "cars_met"
	GroupOthers    Group = "others"
	GroupAll       Group = "all"
)

// Groups lists the groups in the order of the tables.
var Groups = []Group{GroupTrucks, GroupLeaders, GroupFollowers, GroupCars, GroupCarsMet, GroupOthers, GroupAll}

func (g Group) isOfTrucks() bool { return g == GroupTrucks || g == GroupLeaders || g == GroupFollowers }

// cast says, by id, who is in the groups that a run decides. Both sides of a comparison have the same cast.
type cast struct {
	roles map[string]record.Role
	met   map[string]bool
}

func rolesIn(run *Run) map[string]record.Role {
	roles := map[string]record.Role{}
	for i := range run.Vehicles {
		if v := &run.Vehicles[i]; v.Role != "" {
			roles[v.ID] = v.Role
		}
	}
	return roles
}

// metIn returns the vehicles that are in both runs and met a controlled truck in either. Those
// of one run alone would be biased: a car that is slow by chance is more likely to meet a truck.
func metIn(a, b *Run) map[string]bool {
	inA, met := map[string]bool{}, map[string]bool{}
	for i := range a.Vehicles {
		v := &a.Vehicles[i]
		inA[v.ID] = inA[v.ID] || v.Met
	}
	for i := range b.Vehicles {
		v := &b.Vehicles[i]
		if metInA, twin := inA[v.ID]; twin && (metInA || v.Met) {
			met[v.ID] = true
		}
	}
	return met
}

func (c cast) has(g Group, v *record.Vehicle) bool {
	switch truck := v.Group == record.GroupTruck; g {
	case GroupTrucks:
		return truck
	case GroupLeaders:
		return truck && c.roles[v.ID] == record.RoleLeader
	case GroupFollowers:
		return truck && c.roles[v.ID] == record.RoleFollower
	case GroupCars:
		return v.IsCar()
	case GroupCarsMet:
		return v.IsCar() && c.met[v.ID]
	case GroupOthers:
		return !truck && !v.IsCar()
	default:
		return true
	}
}

// members returns a run's vehicles by group.
func (c cast) members(run *Run) map[Group][]*record.Vehicle {
	members := map[Group][]*record.Vehicle{}
	for i := range run.Vehicles {
		for _, g := range Groups {
			if v := &run.Vehicles[i]; c.has(g, v) {
				members[g] = append(members[g], v)
			}
		}
	}
	return members
}

// RoleSource names the strategy whose leaders and followers stand for those of
// another: itself if it forms platoons, and otherwise the first that does.
func RoleSource(s *spec.Study, strategy string) string {
	return firstFrom(s, strategy, spec.Strategy.FormsPlatoons)
}

// meetingSource does the same for the cars that met a controlled truck.
func meetingSource(s *spec.Study, strategy string) string {
	return firstFrom(s, strategy, func(s spec.Strategy) bool { return s.Base != spec.StrategySUMO })
}

func firstFrom(s *spec.Study, strategy string, such func(spec.Strategy) bool) string {
	for _, name := range slices.Concat([]string{strategy}, s.Strategies) {
		if such(s.Strategy(name)) {
			return name
		}
	}
	return strategy
}
