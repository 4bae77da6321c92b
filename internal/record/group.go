package record

import "slices"

// Group says which fuel model a vehicle gets.
type Group string

// The groups, as written in vehicles.csv.
const (
	GroupTruck Group = "truck"
	GroupCar   Group = "car"
	GroupOther Group = "other" // has no fuel of ours
)

// Role is a truck's place in a platoon.
type Role string

// The roles. A truck in no platoon has the empty one.
const (
	RoleLeader   Role = "leader"
	RoleFollower Role = "follower"
)

// IsTruckClass reports whether vehicles of one of SUMO's classes are trucks by default.
func IsTruckClass(class string) bool { return class == "truck" || class == "trailer" }

// IsCarClass reports whether vehicles of one of SUMO's classes are cars.
func IsCarClass(class string) bool {
	return slices.Contains([]string{"passenger", "private", "taxi", "hov", "evehicle"}, class)
}
