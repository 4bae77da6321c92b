package analysis

import (
	"github.com/slipstream-sim/slipstream/internal/record"
)

// Group is the name of a set of vehicles in the result files.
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

// group defines which vehicles a [Group] holds.
type group struct {
	name          Group
	has           func(*record.Vehicle, cohort) bool
	onlyTrucks    bool
	needsMeetings bool // it depends on which vehicles met a controlled truck
	// parts, if set, are the groups that it consists of. A change in a ratio weights them as under the baseline.
	parts []Group
}

// groups is in the order of the result files.
var groups = []group{
	{name: GroupTrucks, onlyTrucks: true, has: func(v *record.Vehicle, _ cohort) bool { return isTruck(v) }},
	{name: GroupLeaders, onlyTrucks: true, has: trucksInRole(record.RoleLeader)},
	{name: GroupFollowers, onlyTrucks: true, has: trucksInRole(record.RoleFollower)},
	{name: GroupCars, has: func(v *record.Vehicle, _ cohort) bool { return v.IsCar() }},
	{name: GroupCarsMet, needsMeetings: true, has: func(v *record.Vehicle, c cohort) bool {
		return v.IsCar() && c.met[v.ID]
	}},
	{name: GroupOthers, has: func(v *record.Vehicle, _ cohort) bool { return !isTruck(v) && !v.IsCar() }},
	{
		name: GroupAll, parts: []Group{GroupTrucks, GroupCars, GroupOthers},
		has: func(*record.Vehicle, cohort) bool { return true },
	},
}

func isTruck(v *record.Vehicle) bool { return v.Group == record.GroupTruck }

func trucksInRole(role record.Role) func(*record.Vehicle, cohort) bool {
	return func(v *record.Vehicle, c cohort) bool { return isTruck(v) && c.roles[v.ID] == role }
}

// members sorts a run's vehicles into the groups.
func members(run *Run, c cohort) map[Group][]*record.Vehicle {
	byGroup := map[Group][]*record.Vehicle{}
	for _, g := range groups {
		var vehicles []*record.Vehicle
		for i := range run.Vehicles {
			if v := &run.Vehicles[i]; g.has(v, c) {
				vehicles = append(vehicles, v)
			}
		}
		byGroup[g.name] = vehicles
	}
	return byGroup
}
