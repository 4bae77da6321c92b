package platoon

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// Driver drives one truck. In each step it gets an acceleration from the controller, a plan or
// cruise control, limits it, and passes it through the actuators. [Controller] lists the stages.
// It divides a long step into sub-steps of [ControlStep], and goes through those stages in each.
type Driver struct {
	truck    vehicle.Truck
	model    vehicle.Truck // as plans and controllers believe it to be
	settings Settings
	// step, in s, is the caller's. It has so many substeps, of controlStep each.
	step, controlStep float64
	substeps          int
	// safe is the set for whole steps, which decides the gaps. controlSafe is that for sub-steps.
	safe, controlSafe safeSet

	// What the truck senses.
	now      stepState
	noise    *rand.Rand
	trail    trail
	gaps     gapRule
	spacing  Spacing // to its partner, or to the last that it had
	forecast forecast

	// What decides its acceleration.
	controller Controller
	cruise     cruiseControl
	planner    planner

	// What comes after them.
	filter   safetyFilter
	actuator actuator
	slowdown slowdownSignal
	guard    stepGuard
}

// NewDriver returns a driver that is asked once every step seconds. Comfort
// limits beyond the truck's brakes are lowered to what the brakes give.
func NewDriver(truck vehicle.Truck, settings Settings, step float64) (*Driver, error) {
	if err := cmp.Or(truck.Validate(), settings.Validate()); err != nil {
		return nil, err
	}
	if !(step > 0) || math.IsInf(step, 0) {
		return nil, fmt.Errorf("the step must be a positive number of seconds, not %g", step)
	}
	settings.Cruise.MaxDecel = min(settings.Cruise.MaxDecel, truck.MaxDecel)
	settings.Lookahead.MaxDecel = min(settings.Lookahead.MaxDecel, truck.MaxDecel)

	controlStep := ControlStep(step)
	d := &Driver{
		truck:       truck,
		model:       settings.Nominal.Of(truck),
		settings:    settings,
		step:        step,
		controlStep: controlStep,
		substeps:    substepsIn(step),
		safe:        newSafeSet(&truck, &settings, step),
		controlSafe: newSafeSet(&truck, &settings, controlStep),
		noise:       rand.New(rand.NewPCG(settings.Noise.Seed, 1)),
		trail:       trail{step: controlStep},
		actuator:    actuator{lag: truck.ActuatorLag, step: controlStep},
	}
	d.guard = newStepGuard(&d.safe)
	d.gaps = gapRule{settings: &d.settings, safe: &d.safe}
	controller, err := d.newController()
	if err != nil {
		return nil, err
	}
	d.controller = controller
	return d, nil
}

// Drive returns the command for the next step. The truck may end up slower than
// told, as when a simulator overrides it; the next call then carries on from there.
func (d *Driver) Drive(s Situation) Command {
	if d.substeps == 1 {
		return d.control(&s, true)
	}
	command := d.inSubsteps(&s, d.control)
	if speed := d.guard.limit(&s, command.Speed); speed < command.Speed {
		d.overrule(&command, s.Speed, speed)
	}
	return command
}

// control decides one sub-step. A gear is selected only in the first, since the caller accounts whole steps.
func (d *Driver) control(s *Situation, first bool) Command {
	now := d.perceive(s)
	var command Command
	d.pursue(now, &command)
	pursued := command.Accel
	d.restrain(now, &command)
	if s.Gearbox != nil && first {
		// A plan's gear holds unless something else has slowed the truck noticeably.
		const overruled = 0.3 // m/s²
		if command.Accel < min(pursued, now.CoastAccel)-overruled {
			now.gear = vehicle.AnyGear
		}
		s.Gearbox.Select(now.gear, s.Speed, command.Accel, d.step, s.Conditions)
	}

	minAccel := now.minAccel()
	maxAccel := d.truck.MaxAccel(s.Speed, now.inGear(s.Conditions))
	maxSettledAccel := d.truck.MaxAccel(now.SettledSpeed, now.inGear(now.Preview))
	command.Accel = min(max(command.Accel, minAccel), max(maxAccel, maxSettledAccel))
	if s.Ahead == nil {
		d.filter = safetyFilter{}
	} else {
		behind := approach{speed: s.Speed, settled: d.actuator.settled(0, s.Speed), ahead: s.Ahead}
		command.consider(d.filter.limit(&d.controlSafe, behind, minAccel, command.Accel), ModeSafety)
	}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, maxAccel)

	d.cruise.integrate(now, command.Accel)
	command.Intent.relayLeader(now, command.Accel)
	command.Intent.slowing = d.slowdown.update(now, &command)
	if a, ok := d.controller.(announcer); ok {
		command = a.announce(&now.Observation, command)
	}
	if estimator, ok := d.controller.(SlopeEstimator); ok {
		command.Slope = estimator.EstimateSlope(&now.Observation)
	}
	return command
}

// Obey is [Driver.Drive] for a step in which a person asks for an acceleration.
// That passes the truck's limits and the actuators, but no controller and no safety filter.
func (d *Driver) Obey(s Situation, accel float64) Command {
	obey := func(s *Situation, _ bool) Command {
		now := d.perceive(s)
		command := Command{Mode: ModeManual}
		command.Accel = max(accel, now.minAccel())
		command.Intent.plan = course{s.Plan, s.Position}
		command.Speed = d.actuator.advance(s.Speed, command.Accel, d.truck.MaxAccel(s.Speed, s.Conditions))
		return command
	}
	if d.substeps == 1 {
		return obey(&s, true)
	}
	command := d.inSubsteps(&s, obey)
	d.guard.note(s.Speed, command.Speed)
	return command
}

// Safe reports whether the truck could hold its speed for a step and still be in the safe set.
func (d *Driver) Safe(speed float64, ahead Ahead) bool { return d.margin(speed, &ahead, 0) >= 0 }

func (d *Driver) margin(speed float64, ahead *Ahead, accel float64) float64 {
	brakes := &d.actuator
	if d.substeps > 1 {
		brakes = &d.guard.brakes
	}
	return d.safe.margin(approach{speed, brakes.settled(0, speed), ahead, d.guard.euler}, accel)
}

// pursue starts the command with what the truck wants: to follow its partner, to track a plan, or to cruise.
func (d *Driver) pursue(now *stepState, command *Command) {
	plan := d.planner.update(now)
	command.Accel, command.Mode = d.cruise.accel(now), ModeCruise
	switch {
	case now.follows:
		plan = now.Ahead.course()
		d.follow(now, plan, command)
	case now.linked: // V2V has timed out, so adaptive cruise control drives
	case plan.profile != nil:
		command.Accel, command.Mode = plan.track(now), ModePlan
		d.lead(now, plan, command)
		command.Planned = plan.profile.At(now.SettledPosition).Speed
		now.gear = plan.at(now.Speed * d.step / 2).Gear
		if queue, found := d.planner.plannedQueue(); found && command.Mode == ModePlan {
			command.Accel, command.Mode = now.heedQueue(command.Accel, queue), ModeQueue
		}
	default:
		d.lead(now, course{}, command)
		d.planner.slowDown(now, command)
	}
	command.Intent.plan = plan
	command.PlanErr = now.planErr
}

// restrain lowers the command as far as speed limits and other vehicles require.
func (d *Driver) restrain(now *stepState, command *Command) {
	command.consider(keepBelowMax(now), ModeCruise)
	if now.Pace > 0 && now.Pace < now.MaxSpeed {
		command.consider(keepPace(now), ModePace)
	}
	command.consider(meetLimits(now), ModeLimit)
	if now.Merging != nil {
		command.consider(yield(now, now.Merging), ModeYield)
	}
	if now.Ahead != nil && !now.follows {
		command.consider(adaptiveCruise(now, *now.Ahead), ModeACC)
	}
	if now.linked && d.safe.emergencyGap(now.Speed, now.Ahead) < 0 {
		command.consider(-d.truck.MaxDecel, ModeHardBrake)
	}
}

// follow asks the controller, and then the default one if that gives no acceleration.
func (d *Driver) follow(now *stepState, plan course, command *Command) {
	now.plan = plan
	accel, err := d.controller.Follow(&now.Observation)
	if !d.accept(accel, err, command) {
		command.Accel = caccAccel(&now.Observation)
	}
	command.Mode = cmp.Or(now.modeNote, ModeFollow)
}

// lead lets a controller that is a [Leader] replace the command.
func (d *Driver) lead(now *stepState, plan course, command *Command) {
	leader, ok := d.controller.(Leader)
	if !ok {
		return
	}
	now.plan = plan
	accel, err := leader.Lead(&now.Observation)
	if d.accept(accel, err, command) && plan.profile == nil {
		command.Mode = ModeLead
	}
	command.Mode = cmp.Or(now.modeNote, command.Mode)
}

// accept puts a controller's acceleration or its failure into the command.
// It reports whether the acceleration was taken.
func (d *Driver) accept(accel float64, err error, command *Command) bool {
	name := d.settings.Following.Law
	switch {
	case err == nil && !math.IsNaN(accel) && !math.IsInf(accel, 0):
		command.Accel = accel
		return true
	case err == nil:
		command.Err = fmt.Errorf("the controller %s asked for an acceleration of %g", name, accel)
	case !errors.Is(err, ErrSkip):
		command.Err = fmt.Errorf("the controller %s failed: %w", name, err)
	}
	return false
}

// consider takes an acceleration, and its mode, if it is lower than the command so far.
func (c *Command) consider(accel float64, mode Mode) {
	if accel < c.Accel {
		c.Accel, c.Mode = accel, mode
	}
}
