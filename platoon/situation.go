package platoon

import (
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Situation is what a truck knows at the start of a step.
type Situation struct {
	Speed    float64 // m/s, as really driven
	SetSpeed float64 // m/s, what the truck would drive here on an empty road

	// Road holds the slopes and this truck's limits ahead; nil if none are known.
	// Pass the same pointer for as long as the route stays the same.
	Road     *road.Road
	Position float64 // m along Road

	Conditions vehicle.Conditions
	Ahead      *Ahead // nil on a free road
}

// Ahead describes the vehicle in front.
type Ahead struct {
	Gap   float64 // m
	Speed float64 // m/s
	// Accel, in m/s², is the [Command.Accel] of a linked truck, and otherwise as measured.
	Accel float64

	// Linked says that it is the truck ahead in the same platoon.
	Linked bool
	// MaxDecel, in m/s², is how hard a linked truck can brake.
	MaxDecel float64
}

// Command is what a truck does in the next step.
type Command struct {
	Speed float64 // m/s at the end of the step, after lag, power and brakes
	Accel float64 // m/s² asked of the actuators; a linked follower is told this
	Mode  Mode
	// Planned is the plan's speed here in m/s, or zero if there is no plan.
	Planned float64
}

// Mode names the law that decided a command. It is a word fit for a trace.
type Mode string

// The modes. The law that asks for the least acceleration decides.
const (
	ModeCruise    Mode = "cruise"     // holding the set speed
	ModeLimit     Mode = "limit"      // braking for a lower limit
	ModeACC       Mode = "acc"        // yielding to a vehicle that is not linked
	ModePlan      Mode = "plan"       // tracking a look-ahead plan
	ModeFollow    Mode = "follow"     // following in a platoon
	ModeHardBrake Mode = "hard-brake" // inside the emergency gap
)
