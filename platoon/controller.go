package platoon

import "errors"

// Controller decides the acceleration of one truck that follows another in a platoon.
// [Register] makes one known by name, and [Following.Law] selects it.
//
// Each [Driver] has a Controller of its own, and calls it from one goroutine at a
// time, so it may keep state without locks. The Drivers of different runs work at
// the same time, so Controllers must not share anything that changes. For runs to
// repeat, a Controller draws random numbers only from the seed in [Setup].
//
// A step, for a Controller, is [Observation.Step] long, and never over 0.1 s. The Driver divides a longer step of
// the simulator into several; see [ControlStep]. In all but the first of those, what the truck senses is a forecast.
//
// In each step, the Driver
//
//  1. calls Observe, if the Controller is a [Monitor];
//  2. calls Follow if the truck has a partner ahead and V2V has not timed out, or Lead
//     if the truck has no partner ahead and the Controller is a [Leader]. After a
//     timeout it calls neither, and adaptive cruise control drives;
//  3. lowers the acceleration as far as speed limits, other vehicles and merging require;
//  4. limits it to what the engine, the tyres and the brakes give;
//  5. lowers it as far as the safety filter requires, so that the truck can always
//     stop behind the vehicle ahead;
//  6. sends it to the truck behind, and passes it through the actuator lag.
//
// A Controller therefore need not know about any of these. [Observation.LastCommand]
// tells it what became of its request.
type Controller interface {
	// Follow returns the acceleration that the truck should have, in m/s². It is the
	// truck's own, after drag and slope, so zero holds the speed. o.Ahead is not nil.
	// Follow must neither change o or anything that it points to, nor keep it.
	//
	// The error [ErrSkip] leaves this step to the [DefaultController]. Any other error
	// does so too, and so does an acceleration that is NaN or infinite, but those are
	// reported in [Command.Err], and the run must then be given up.
	Follow(o *Observation) (float64, error)
}

// Leader is a [Controller] that also drives a truck with no partner ahead: the first of
// a platoon, or a lone one. Otherwise such a truck tracks its plan or holds its set speed.
type Leader interface {
	Controller
	// Lead has the contract of Follow, but o.Ahead is nil on a free road. Its result
	// replaces cruise control and the tracking of the plan in [Observation.PlanAt].
	// The plans of [PlannerSlowdown] come after it, as speed limits do.
	Lead(o *Observation) (float64, error)
}

// Monitor is a [Controller] that sees every step, also those that it is not asked to decide.
// A filter or an estimator needs that.
type Monitor interface {
	Controller
	// Observe is called first in each step. There is no plan in o yet.
	// Observe must neither change o nor keep it.
	Observe(o *Observation)
}

// SlopeEstimator is a [Controller] that estimates the road's slope, for later trucks to
// plan with. Its [Registration] must say so.
type SlopeEstimator interface {
	Controller
	// EstimateSlope is called last in each step, and gives [Command.Slope].
	// It returns the zero Slope if it has no estimate.
	EstimateSlope(o *Observation) Slope
}

// ErrSkip is what a [Controller] returns to leave a step to the [DefaultController].
var ErrSkip = errors.New("the controller leaves this step to the default one")

// announcer is a built-in controller that adds its own plan to the V2V message.
type announcer interface {
	// announce is given the final command, and returns it with the plan added.
	announce(o *Observation, command Command) Command
}
