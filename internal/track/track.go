// Package track drives a platoon along an empty road, without SUMO.
// It does so either exactly as planned, or in closed loop with the controllers of a study.
package track

import (
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Platoon is a line of trucks on a road. The first starts at the road's start,
// and the others behind it at their gaps. Each is measured from the start to the end.
type Platoon struct {
	Road   *road.Road
	Trucks []vehicle.Truck
	Length float64 // m, of each truck
	// Underspeed, in m/s, is how far a plan may go below the cruise speed.
	Underspeed float64
}

// Drive is what one truck did.
type Drive struct {
	Fuel, Time float64 // kg, s
	EndSpeed   float64 // m/s
	Energy     vehicle.Energy
	Overpower  float64 // J of its work that its engine could not have given
	Shifts     int
	Gliding    float64 // s in neutral, shifts aside
	// Samples holds every step, also those before the start and beyond the end.
	Samples []Sample
}

// Sample is a truck at the start of a step.
type Sample struct {
	Time, Position, Speed float64
	Gap                   float64      // m; NaN for the first truck
	Force                 float64      // N at the wheels, during the step
	Gear                  vehicle.Gear // selected
	Braking               bool
	Mode                  platoon.Mode // what decided the step, in closed loop
}

// Fuel returns that of all trucks together, in kg.
func Fuel(drives []Drive) (kg float64) {
	for _, d := range drives {
		kg += d.Fuel
	}
	return kg
}
