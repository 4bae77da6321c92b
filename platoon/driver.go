package platoon

import (
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// Driver drives one truck. It remembers the actuators' state and the plan.
type Driver struct {
	truck    vehicle.Truck
	settings Settings
	step     float64 // s

	follow   followerLaw
	actuator actuator
	planner  planner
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

	command := Command{Accel: d.cruise(s), Mode: ModeCruise}
	consider := func(accel float64, mode Mode) {
		if accel < command.Accel {
			command.Accel, command.Mode = accel, mode
		}
	}
	consider(d.meetLimits(s, settled), ModeLimit)

	if s.Ahead != nil && s.Ahead.Linked && d.follow != nil {
		d.planner = planner{}
		consider(d.follow(s.Speed, *s.Ahead), ModeFollow)
		if d.emergencyGap(s.Speed, *s.Ahead) < 0 {
			consider(-d.truck.MaxDecel, ModeHardBrake)
		}
	} else {
		if accel, planned, ok := d.trackPlan(s, settled); ok {
			command.Planned = planned
			consider(accel, ModePlan)
		}
		if s.Ahead != nil {
			consider(d.acc(s.Speed, *s.Ahead), ModeACC)
		}
	}

	// Brakes stop a truck but do not reverse it, and followers must not be told otherwise.
	least := -min(d.truck.MaxDecel, s.Speed/d.step)
	most := d.truck.MaxAccel(s.Speed, s.Conditions)
	command.Accel = min(max(command.Accel, least), most)
	command.Speed = d.actuator.advance(s.Speed, command.Accel, most)
	return command
}
