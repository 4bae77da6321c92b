package platoon

import (
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const crawlSpeed = 5.0 // m/s

// stepState is the controller's observation, with what the driver itself works out in one step.
type stepState struct {
	Observation

	linked  bool // the truck has a partner ahead
	follows bool // it has a partner, and V2V has not timed out

	gear     vehicle.Gear // that a plan asks for
	modeNote Mode         // if not empty, a built-in controller's own name for its decision
	planErr  error        // why a plan that was due could not be made
}

// perceive starts a step.
func (d *Driver) perceive(s Situation) *stepState {
	d.actuator.observe(s.Speed)
	d.queue.observe(s, d.step)
	d.noteSetSpeed(s.SetSpeed)
	s.MaxSpeed = max(s.MaxSpeed, s.SetSpeed)

	now := &d.now
	*now = stepState{}
	now.Situation, now.Step = s, d.step
	now.Truck, now.Model, now.Settings = &d.truck, &d.model, &d.settings
	now.Accel, now.LastCommand = d.actuator.accel, d.actuator.command
	settled := d.actuator.settled(s.Position, s.Speed)
	now.SettledPosition, now.SettledSpeed = settled.position, settled.speed

	// Gravity has no lag, so a truck that went by the slope under it would brake over every crest.
	now.Preview = s.Conditions
	if s.Road != nil {
		// The command acts over the next step, and so half a step further on.
		now.Preview.Grade = s.Road.MeanGrade(settled.position, settled.position+settled.speed*d.step)
	}
	now.CoastAccel = d.truck.CoastAccel(settled.speed, now.inGear(now.Preview))
	if noise := &d.settings.Noise; noise.Position > 0 || noise.Speed > 0 {
		now.PositionNoise = noise.Position * d.random.NormFloat64()
		now.SpeedNoise = noise.Speed * d.random.NormFloat64()
	}

	now.linked = s.Ahead != nil && s.Ahead.Linked && d.settings.Following.Law != ""
	now.follows = now.linked && !s.Ahead.Silent
	if now.linked {
		d.kept = d.spacing(s.Speed, *s.Ahead)
	}
	d.trail.record(s.Speed, s.Ahead, 2*(d.kept.Delay+d.kept.Headway)+2)
	if now.linked {
		d.perceivePartner(&now.Observation)
	}
	if monitor, ok := d.controller.(Monitor); ok {
		monitor.Observe(&now.Observation)
	}
	return now
}

// perceivePartner fills the fields that only a follower has.
func (d *Driver) perceivePartner(o *Observation) {
	o.trail = &d.trail
	o.Spacing = d.kept
	o.WantedGap = d.kept.steady(o.Speed)
	o.TimeGap = d.kept.timeGap(o.Speed, d.settings.MinGap)
	o.GapError = d.trail.at(-d.kept.Delay).Position - d.kept.Offset - d.kept.Headway*o.Speed

	intent := &o.Ahead.Intent
	o.Place = intent.place + 1
	o.LeaderSpeed, o.LeaderAccel = o.Ahead.Speed, o.Ahead.Accel
	if intent.heard {
		o.LeaderSpeed = intent.leader.Speed + intent.leader.Accel*intent.age
		o.LeaderAccel = intent.leader.Accel
	}
}

func (m *stepState) settled() motion { return motion{m.SettledPosition, m.SettledSpeed} }

func (m *stepState) inGear(c vehicle.Conditions) vehicle.Conditions {
	if m.Gearbox != nil {
		c.Gear = m.Gearbox.Engaged()
	}
	return c
}

func (m *Situation) selected() vehicle.Gear {
	if m.Gearbox == nil {
		return vehicle.AnyGear
	}
	return m.Gearbox.Selected()
}

// slopes returns those that the truck believes in, or nil if it knows no road.
func (m *Situation) slopes() road.Slopes {
	if m.Map == nil && m.Road != nil {
		return m.Road
	}
	return m.Map
}

// easeOff is coasting, or downhill, braking just enough to lose speed.
func (m *stepState) easeOff() float64 {
	const least = 0.03 // m/s²
	return min(m.CoastAccel, -least)
}

// crawls reports whether the truck is in a jam, where the vehicle ahead decides and no plan would be driven.
func (m *stepState) crawls() bool {
	const near = 30.0 // m
	return m.Speed < crawlSpeed && m.Ahead != nil && m.Ahead.Gap < near
}
