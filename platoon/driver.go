package platoon

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// Driver drives one truck. It remembers the actuators' state and the plans.
type Driver struct {
	truck    vehicle.Truck
	model    vehicle.Truck // as plans and controllers believe it to be
	settings Settings
	step     float64 // s

	controller Controller
	actuator   actuator
	filter     safetyFilter
	integral   integral
	random     *rand.Rand
	now        stepState

	trail    trail
	kept     Spacing // to its partner
	cruising float64 // m/s, the speed at which the gap policies agree

	queue                queueWatch
	limitPlan, queuePlan slowdownPlan
	coordinator          coordinator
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

	d := &Driver{
		truck: truck, model: settings.Nominal.Of(truck), settings: settings, step: step,
		actuator: actuator{lag: truck.ActuatorLag, step: step}, trail: trail{step: step},
		random: rand.New(rand.NewPCG(settings.Noise.Seed, 1)),
	}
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
	now := d.perceive(s)
	command := d.pursue(now)
	pursued := command.Accel

	command.consider(d.keepBelowMax(now), ModeCruise)
	if s.Pace > 0 && s.Pace < now.MaxSpeed {
		command.consider(d.keepPace(now), ModePace)
	}
	command.consider(d.meetLimits(now), ModeLimit)
	if s.Merging != nil {
		command.consider(d.yield(now, *s.Merging), ModeYield)
	}
	if s.Ahead != nil && !now.follows {
		command.consider(d.acc(now, *s.Ahead), ModeACC)
	}
	if now.linked && d.emergencyGap(s.Speed, *s.Ahead) < 0 {
		command.consider(-d.truck.MaxDecel, ModeHardBrake)
	}

	// Brakes stop a truck but do not reverse it, and followers must not be told otherwise.
	least := -min(d.truck.MaxDecel, max(s.Speed, now.SettledSpeed)/d.step)
	if s.Gearbox != nil {
		// A plan's gear holds unless something else has slowed the truck noticeably.
		const overruled = 0.3 // m/s²
		if command.Accel < min(pursued, now.CoastAccel)-overruled {
			now.gear = vehicle.AnyGear
		}
		s.Gearbox.Select(now.gear, s.Speed, command.Accel, d.step, s.Conditions)
	}
	most := d.truck.MaxAccel(s.Speed, now.inGear(s.Conditions))
	command.Accel = min(max(command.Accel, least), max(most, d.truck.MaxAccel(now.SettledSpeed, now.inGear(now.Preview))))
	if s.Ahead == nil {
		d.filter = safetyFilter{}
	} else {
		command.consider(d.keepSafe(s.Speed, *s.Ahead, least, command.Accel), ModeSafety)
	}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, most)
	d.integrate(now, &command)
	intent := &command.Intent
	if intent.leader, intent.heard = (State{Speed: s.Speed, Accel: command.Accel}), true; now.follows && s.Ahead.Intent.heard {
		intent.leader, intent.place = s.Ahead.Intent.leader, s.Ahead.Intent.place+1
		intent.leader.Speed += intent.leader.Accel * s.Ahead.Intent.age
	}
	if a, ok := d.controller.(announcer); ok {
		command = a.announce(&now.Observation, command)
	}
	if estimator, ok := d.controller.(SlopeEstimator); ok {
		command.Slope = estimator.EstimateSlope(&now.Observation)
	}
	return command
}

// Obey is [Driver.Drive] for a step in which a person asks for an acceleration.
// It passes the actuators, but no law and no filter.
func (d *Driver) Obey(s Situation, accel float64) Command {
	now := d.perceive(s)
	command := Command{Mode: ModeManual}
	command.Accel = max(accel, -d.truck.MaxDecel, -max(s.Speed, now.SettledSpeed)/d.step)
	command.Intent.plan = course{s.Plan, s.Position}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, d.truck.MaxAccel(s.Speed, s.Conditions))
	return command
}

// pursue returns what the truck wants: to follow its partner, to track a plan, or to cruise.
func (d *Driver) pursue(now *stepState) Command {
	look := &d.settings.Lookahead
	plans := look.Enabled && now.Road != nil && !now.linked && now.Plan == nil
	// One that catches up must go by its partner, and not by the hills.
	slowsDown := plans && (look.Planner == PlannerSlowdown || now.Chase > 0)
	if !slowsDown {
		d.limitPlan, d.queuePlan = slowdownPlan{}, slowdownPlan{}
	}
	plan := course{now.Plan, now.Position}
	if plans && !slowsDown {
		plan = d.coordinate(now)
	} else {
		d.coordinator = coordinator{late: d.coordinator.late}
	}

	command := Command{Message: Message{Accel: d.cruise(now)}, Mode: ModeCruise}
	switch {
	case now.follows:
		plan = now.Ahead.course()
		d.follow(now, plan, &command)
	case now.linked: // V2V has timed out, so adaptive cruise control drives
	case plan.profile != nil:
		command.Accel, command.Mode = d.track(now, plan), ModePlan
		d.lead(now, plan, &command)
		command.Planned = plan.profile.At(now.SettledPosition).Speed
		now.gear = plan.at(now.Speed * d.step / 2).Gear
		if d.coordinator.basis.queued && command.Mode == ModePlan {
			command.Accel, command.Mode = now.heedQueue(command.Accel, d.coordinator.queue), ModeQueue
		}
	default:
		d.lead(now, course{}, &command)
		if slowsDown {
			d.slowDown(now, &command)
		}
	}
	command.Intent.plan, command.PlanErr = plan, now.planErr
	return command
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

// consider lets a law decide if it asks for less than all before it.
func (c *Command) consider(accel float64, mode Mode) {
	if accel < c.Accel {
		c.Accel, c.Mode = accel, mode
	}
}
