package platoon

import (
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// mostSurplus, in m, is the most of a long gap that a follower's law is told of.
// Joining then closes at about 2 m/s, and ends without braking.
const mostSurplus = 10.0

// Driver drives one truck. It remembers the actuators' state and the plans.
type Driver struct {
	truck    vehicle.Truck
	settings Settings
	step     float64 // s

	follow   followerLaw
	actuator actuator
	filter   safetyFilter

	queue                queueWatch
	limitPlan, queuePlan planner
}

// NewDriver returns a driver that is asked once every step seconds. Comfort
// limits beyond the truck's brakes are lowered to what the brakes give.
func NewDriver(truck vehicle.Truck, settings Settings, step float64) (*Driver, error) {
	if err := truck.Validate(); err != nil {
		return nil, err
	}
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if !(step > 0) || math.IsInf(step, 0) {
		return nil, fmt.Errorf("the step must be a positive number of seconds, not %g", step)
	}
	settings.Cruise.MaxDecel = min(settings.Cruise.MaxDecel, truck.MaxDecel)
	settings.Lookahead.MaxDecel = min(settings.Lookahead.MaxDecel, truck.MaxDecel)

	d := &Driver{truck: truck, settings: settings, step: step, actuator: actuator{lag: truck.ActuatorLag, step: step}}
	if newLaw := followerLaws[settings.Following.Law]; newLaw != nil {
		d.follow = newLaw(settings)
	}
	return d, nil
}

// Drive returns the command for the next step. The truck may end up slower than
// told, as when a simulator overrides it; the next call then carries on from there.
func (d *Driver) Drive(s Situation) Command {
	d.actuator.observe(s.Speed)
	settled := d.actuator.settled(s.Position, s.Speed)

	d.queue.observe(s, d.step)

	command := Command{Accel: d.cruise(s), Mode: ModeCruise}
	if s.Pace > 0 && s.Pace < s.SetSpeed {
		command.consider(d.keepPace(s), ModePace)
	}
	command.consider(d.meetLimits(s, settled), ModeLimit)
	if s.Merging != nil {
		command.consider(d.yield(s, *s.Merging), ModeYield)
	}

	linked := s.Ahead != nil && s.Ahead.Linked && d.follow != nil
	if linked || !d.settings.Lookahead.Enabled || s.Road == nil {
		d.limitPlan, d.queuePlan = planner{}, planner{}
	} else {
		d.lookAhead(s, settled, &command)
	}
	if linked && !s.Ahead.Silent {
		command.consider(d.follow(s.Speed, min(d.Surplus(s.Speed, *s.Ahead), mostSurplus), *s.Ahead), ModeFollow)
	} else if s.Ahead != nil {
		command.consider(d.acc(s, *s.Ahead), ModeACC)
	}
	if linked && d.emergencyGap(s.Speed, *s.Ahead) < 0 {
		command.consider(-d.truck.MaxDecel, ModeHardBrake)
	}

	// Brakes stop a truck but do not reverse it, and followers must not be told otherwise.
	least := -min(d.truck.MaxDecel, max(s.Speed, settled.speed)/d.step)
	most := d.truck.MaxAccel(s.Speed, s.Conditions)
	command.Accel = min(max(command.Accel, least), most)
	if s.Ahead == nil {
		d.filter = safetyFilter{}
	} else {
		command.consider(d.keepSafe(s.Speed, *s.Ahead, least, command.Accel), ModeSafety)
	}
	command.Speed = d.actuator.advance(s.Speed, command.Accel, most)
	return command
}

// consider lets a law decide if it asks for less than all before it.
func (c *Command) consider(accel float64, mode Mode) {
	if accel < c.Accel {
		c.Accel, c.Mode = accel, mode
	}
}
