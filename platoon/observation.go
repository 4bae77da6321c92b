package platoon

import (
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Observation is all that a [Controller] knows in one step. It is valid only during the call.
type Observation struct {
	// Situation holds the time, the truck's speed, set speed and position, the road with its
	// slopes and limits, and the I2V report of queues. Its Ahead holds the radar's gap and
	// speed, and the acceleration that V2V has delivered after delay and loss.
	Situation
	Step float64 // s until the next call; see [ControlStep]

	// Truck is the truck as it is, and Model as it is believed to be; see [Nominal].
	Truck, Model *vehicle.Truck
	Settings     *Settings

	Accel       float64 // m/s² that the actuators gave in the last step
	LastCommand float64 // m/s² asked of them in the last step, after all limits and the safety filter

	// SettledPosition, in m along the road, and SettledSpeed, in m/s, are the truck's motion one
	// actuator lag ahead if it is commanded nothing more. They follow a command without lag.
	SettledPosition, SettledSpeed float64
	// Preview holds the slope and the drafting at the settled position.
	Preview vehicle.Conditions
	// CoastAccel, in m/s², is the acceleration there with neither traction nor brakes.
	CoastAccel float64

	// PositionNoise, in m, and SpeedNoise, in m/s, are this step's sensor errors; see [Noise].
	// No other field has noise. A controller that models its sensors adds these itself.
	PositionNoise, SpeedNoise float64

	// The remaining fields are zero for a truck that has no partner ahead.

	// Place is the truck's place in the platoon as V2V has told it. It is 1 behind the leader.
	Place int
	// LeaderSpeed, in m/s, and LeaderAccel, in m/s², are those of the platoon's leader, which
	// V2V passes on from truck to truck. Until they arrive, they are those of the partner.
	LeaderSpeed, LeaderAccel float64

	// Spacing is the gap policy in force: that of the settings, or a wider one if that cannot be safe.
	Spacing Spacing
	// WantedGap, in m, is the gap that Spacing gives at a steady speed.
	WantedGap float64
	// TimeGap, in s, is the part of WantedGap beyond [Settings.MinGap], over the speed.
	TimeGap float64
	// GapError, in m, is how far the truck is behind the place that Spacing gives it.
	// It is Ahead.Gap − WantedGap, except under [PolicyTime] while the speed changes.
	GapError float64

	trail *trail
	plan  course
}

// State is the motion of a vehicle at one time.
type State struct {
	Position float64 // m
	Speed    float64 // m/s
	Accel    float64 // m/s²
}

// PartnerBefore returns the state of the partner ahead some seconds ago. The position is
// that of its rear, from this truck's front now, and the acceleration is the one that V2V
// had delivered by then. The record reaches back 2 s plus twice the headway and delay of
// [Observation.Spacing]; before it, the speed is taken as steady. Without a partner the
// result is zero.
func (o *Observation) PartnerBefore(seconds float64) State {
	if o.trail == nil {
		return State{}
	}
	return o.trail.at(min(-seconds, 0))
}

// PartnerIntent returns the acceleration, in m/s², that the partner ahead means to command
// some seconds from now. It reports false if the partner sends no trajectory.
func (o *Observation) PartnerIntent(seconds float64) (float64, bool) {
	if o.Ahead == nil || o.Ahead.Intent.accels == nil {
		return 0, false
	}
	return o.Ahead.Intent.accel(seconds), true
}

// PlanAt returns the plan in force some metres ahead of the truck's front, and whether there is
// one. A follower has the plan that V2V has delivered. Its positions are along the planner's road.
func (o *Observation) PlanAt(metres float64) (optimizer.Point, bool) {
	if o.plan.profile == nil {
		return optimizer.Point{}, false
	}
	return o.plan.at(metres), true
}

// tracksPlan reports whether a built-in controller should lead. A plan gives a speed for each
// place, so a controller that goes by that speed alone would never pull away from a crawl.
func (o *Observation) tracksPlan() bool { return o.plan.profile != nil && o.Speed >= crawlSpeed }
