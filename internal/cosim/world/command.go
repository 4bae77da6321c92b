package world

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/sumo"
)

// Command is what one truck does in the next step.
type Command struct {
	Truck *Vehicle
	// Controlled says that it drives Speed, as far as the simulator's checks allow.
	// Otherwise the simulator's own driver decides.
	Controlled bool
	Speed      float64
	Overrides  Overrides

	// ChangeTo, if set, is a neighbouring lane to move to in this step, if there is a safe gap.
	ChangeTo *sumo.Lane
	// MoveSideways, if not zero, starts a gradual move by some metres towards the [Inner] side.
	MoveSideways float64

	// RadarTarget, if set, is a vehicle ahead that is not a truck. The step brings its [Vehicle.Radar] up to date.
	RadarTarget *Vehicle
	// Color shows the truck's role, if anyone watches the simulation.
	Color color.NRGBA
}

// Overrides changes how the simulator's own driver treats a truck.
type Overrides struct {
	// These replace the truck's own.
	TimeGap, SpeedFactor, MaxSpeed float64

	// UnlimitedBraking lifts the cap on braking that the truck's type has.
	UnlimitedBraking bool
	// NoGapCheck stops the simulator from keeping a safe gap, and from keeping to speed limits.
	NoGapCheck bool
	// HoldLane forbids all lane changes but those that are commanded, or that the route demands.
	HoldLane bool
	// NoOvertaking forbids lane changes that gain speed.
	NoOvertaking bool
}

// NoOverrides returns those that leave a truck as the scenario made it.
func (v *Vehicle) NoOverrides() Overrides {
	return Overrides{TimeGap: v.TimeGap, SpeedFactor: v.SpeedFactor, MaxSpeed: v.MaxSpeed}
}
