package platoon

import (
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const crawlSpeed = 5.0 // m/s

// moment is a situation with what every law works out from it.
type moment struct {
	Situation
	settled motion
	// preview holds the conditions at the settled position. Gravity has no lag,
	// so a truck that went by the slope under it would brake over every crest.
	preview vehicle.Conditions
	coast   float64      // m/s² there
	gear    vehicle.Gear // that a plan asks for
	noise   motion       // the error of the sensors that mpc and dob read

	linked  bool // it has a place behind the truck ahead
	follows bool // and hears it

	planErr error // why a plan that was due could not be made
}

func (d *Driver) perceive(s Situation) *moment {
	d.actuator.observe(s.Speed)
	d.queue.observe(s, d.step)
	d.noteSetSpeed(s.SetSpeed)
	s.MaxSpeed = max(s.MaxSpeed, s.SetSpeed)

	now := &d.now
	*now = moment{Situation: s, settled: d.actuator.settled(s.Position, s.Speed), preview: s.Conditions}
	if s.Road != nil {
		// The command acts over the next step, and so half a step further on.
		now.preview.Grade = s.Road.MeanGrade(now.settled.position, now.settled.position+now.settled.speed*d.step)
	}
	now.coast = d.truck.CoastAccel(now.settled.speed, now.inGear(now.preview))
	if noise := &d.settings.Noise; noise.Position > 0 || noise.Speed > 0 {
		now.noise = motion{noise.Position * d.random.NormFloat64(), noise.Speed * d.random.NormFloat64()}
	}

	now.linked = s.Ahead != nil && s.Ahead.Linked && d.settings.Following.Law != ""
	if now.follows = now.linked && !s.Ahead.Silent; now.linked {
		d.kept = d.spacing(s.Speed, *s.Ahead)
	}
	d.trail.record(s.Speed, s.Ahead, 2*(d.kept.delay+d.kept.headway)+2)
	d.controller.observe(now)
	return now
}

func (m *moment) inGear(c vehicle.Conditions) vehicle.Conditions {
	if m.Gearbox != nil {
		c.Gear = m.Gearbox.Engaged()
	}
	return c
}

func (m *moment) selected() vehicle.Gear {
	if m.Gearbox == nil {
		return vehicle.AnyGear
	}
	return m.Gearbox.Selected()
}

// slopes returns those that the truck believes in, or nil if it knows no road.
func (m *moment) slopes() road.Slopes {
	if m.Map == nil && m.Road != nil {
		return m.Road
	}
	return m.Map
}

// easeOff is coasting, or downhill, braking just enough to lose speed.
func (m *moment) easeOff() float64 {
	const least = 0.03 // m/s²
	return min(m.coast, -least)
}

// crawls reports whether the truck is in a jam, where the vehicle ahead decides and no plan would be driven.
func (m *moment) crawls() bool {
	const near = 30.0 // m
	return m.Speed < crawlSpeed && m.Ahead != nil && m.Ahead.Gap < near
}
