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

	// ChangeTo, if set, is a neighbouring lane to move to in this step, unless the truck would overlap a vehicle there.
	ChangeTo *sumo.Lane
	// MoveSideways, if not zero, starts a gradual move by some metres towards the [Inner] side.
	MoveSideways float64

	// RadarTarget, if set, is a vehicle ahead that is not a truck. The step brings its [Vehicle.Radar] up to date.
	RadarTarget *Vehicle
	// AskFollowSpeed makes the step bring [OwnDriver.FollowSpeed], if the speed of the vehicle ahead is known.
	AskFollowSpeed bool
	// Color shows the truck's role, if anyone watches the simulation.
	Color color.NRGBA
}

// Overrides changes how the simulator's own driver treats a truck. The zero value changes nothing.
// None touches the truck's type or speed factor, which stay the scenario's.
type Overrides struct {
	// Unchecked stops the simulator from slowing the truck for a gap or a speed limit.
	Unchecked bool
	// OwnBraking makes an Unchecked truck brake exactly as commanded.
	// Otherwise it brakes by at most [OwnDriver.Decel], and keeps to its type's acceleration and top speed.
	OwnBraking bool
	// HoldLane forbids all lane changes but those that are commanded.
	HoldLane bool
	// NoOvertaking forbids lane changes that gain speed.
	NoOvertaking bool
	// NoKeepingOuter forbids lane changes that only keep to the slow lane.
	NoKeepingOuter bool
}
