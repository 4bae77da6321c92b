package platoon

import (
	"cmp"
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

	controller controller
	actuator   actuator
	filter     safetyFilter
	integral   integral
	random     *rand.Rand
	now        moment

	trail    trail
	kept     spacing // to its partner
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
	d.controller = controllers[cmp.Or(settings.Following.Law, "cacc")](d)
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
	least := -min(d.truck.MaxDecel, max(s.Speed, now.settled.speed)/d.step)
	if s.Gearbox != nil {
		// A plan's gear holds unless something else has slowed the truck noticeably.
		const overruled = 0.3 // m/s²
		if command.Accel < min(pursued, now.coast)-overruled {
			now.gear = vehicle.AnyGear
		}
		s.Gearbox.Select(now.gear, s.Speed, command.Accel, d.step, s.Conditions)
	}
	most := d.truck.MaxAccel(s.Speed, now.inGear(s.Conditions))
	command.Accel = min(max(command.Accel, least), max(most, d.truck.MaxAccel(now.settled.speed, now.inGear(now.preview))))
	if s.Ahead == nil {
		d.filter = safetyFilter{}
	} else {
		command.consider(d.keepSafe(s.Speed, *s.Ahead, least, command.Accel), ModeSafety)
	}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, most)
	d.integrate(now, &command)
	intent := &command.Intent
	if intent.leader, intent.heard = (mark{speed: s.Speed, accel: command.Accel}), true; now.follows && s.Ahead.Intent.heard {
		intent.leader, intent.place = s.Ahead.Intent.leader, s.Ahead.Intent.place+1
		intent.leader.speed += intent.leader.accel * s.Ahead.Intent.age
	}
	d.controller.report(now, &command)
	return command
}

// Obey is [Driver.Drive] for a step in which a person asks for an acceleration.
// It passes the actuators, but no law and no filter.
func (d *Driver) Obey(s Situation, accel float64) Command {
	now := d.perceive(s)
	command := Command{Mode: ModeManual}
	command.Accel = max(accel, -d.truck.MaxDecel, -max(s.Speed, now.settled.speed)/d.step)
	command.Intent.plan = course{s.Plan, s.Position}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, d.truck.MaxAccel(s.Speed, s.Conditions))
	return command
}

// pursue returns what the truck wants: to follow its partner, to track a plan, or to cruise.
func (d *Driver) pursue(now *moment) Command {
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
		command.Accel, command.Mode = d.controller.follow(now, plan)
	case slowsDown:
		d.slowDown(now, &command)
	case plan.profile != nil && !now.linked:
		// A plan's speed belongs to a place, so a law that goes by that speed alone would never pull away.
		if command.Accel, command.Mode = d.track(now, plan), ModePlan; now.Speed >= crawlSpeed {
			command.Accel, command.Mode = d.controller.lead(now, plan)
		}
		command.Planned, now.gear = plan.profile.At(now.settled.position).Speed, plan.at(now.Speed*d.step/2).Gear
		if d.coordinator.basis.queued && command.Mode == ModePlan {
			command.Accel, command.Mode = now.heedQueue(command.Accel, d.coordinator.queue), ModeQueue
		}
	}
	command.Intent.plan, command.PlanErr = plan, now.planErr
	return command
}

// consider lets a law decide if it asks for less than all before it.
func (c *Command) consider(accel float64, mode Mode) {
	if accel < c.Accel {
		c.Accel, c.Mode = accel, mode
	}
}
