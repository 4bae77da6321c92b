package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	trackingGain = 0.5 // 1/s
	// offPlan is the speed error, in m/s, at which the truck plans again rather
	// than burn fuel or brake to get back on its plan.
	offPlan = 0.5
	// planInterval is the least time, in s, between two plans for one target.
	planInterval = 3.0
	// shortestPlan is the distance, in m, below which there is nothing to gain.
	shortestPlan = 10.0
)

// target is a lower limit ahead.
type target struct {
	road         *road.Road
	start, limit float64
}

type planner struct {
	target  target
	profile optimizer.Profile // nil if the target could not be planned for
	age     float64           // s
}

// trackPlan plans for the lowest limit within range, and returns the
// acceleration that follows the plan, and the plan's speed.
func (d *Driver) trackPlan(s Situation, settled motion) (accel, planned float64, ok bool) {
	if !d.settings.Lookahead.Enabled || s.Road == nil {
		return 0, 0, false
	}
	start, limit := s.Road.LowestLimit(s.Position, s.Position+d.settings.Lookahead.Range)
	if start == s.Position || limit >= s.SetSpeed {
		d.planner = planner{}
		return 0, 0, false
	}

	p, goal := &d.planner, target{s.Road, start, limit}
	p.age += d.step
	lost := p.profile == nil || math.Abs(p.profile.At(settled.position).Speed-settled.speed) > offPlan
	if goal != p.target || lost && p.age >= planInterval {
		*p = planner{target: goal, profile: d.plan(goal, settled)}
	}
	if p.profile == nil {
		return 0, 0, false
	}

	at := p.profile.At(settled.position)
	if at.Coasting {
		// Feedback would spend fuel or brakes on errors too small to matter.
		return d.truck.CoastAccel(s.Speed, s.Conditions), at.Speed, true
	}
	// Take the plan's mean acceleration over the step: a long step spans several stages.
	end := p.profile.At(settled.position + settled.speed*d.step)
	accel = at.Accel
	if end.Time > at.Time {
		accel = (end.Speed - at.Speed) / d.step
	}
	accel += trackingGain * (at.Speed - settled.speed)
	return max(accel, -d.settings.Lookahead.MaxDecel), at.Speed, true
}

// plan returns nil if the target is too near, or the hill too steep, for a plan.
// Cruise control then meets the limit as it would without look-ahead.
func (d *Driver) plan(goal target, from motion) optimizer.Profile {
	distance := d.brakingEnd(goal.start, goal.limit) - from.position
	if distance < shortestPlan {
		return nil
	}
	look := d.settings.Lookahead
	profile, err := optimizer.Slowdown{
		Truck: d.truck, Road: goal.road, Start: from.position, Distance: distance, From: from.speed, To: goal.limit,
		MaxDecel: look.MaxDecel, FuelWeight: look.FuelWeight, TimeWeight: look.TimeWeight,
		Grid: optimizer.Grid{Stage: 10},
	}.Solve()
	if err != nil {
		return nil
	}
	return profile
}
