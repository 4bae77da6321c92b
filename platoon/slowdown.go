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

// target is a speed to be down to at a place.
type target struct {
	road         *road.Road
	start, limit float64
}

// near reports whether a plan for one target will do for the other.
func (t target) near(other target, position float64) bool {
	return t.road == other.road && math.Abs(t.limit-other.limit) <= offPlan && math.Abs(t.start-other.start) <= 0.1*(t.start-position)
}

type planner struct {
	target  target
	profile optimizer.Profile // nil if the target could not be planned for
	age     float64           // s
}

var (
	limitGrid = optimizer.Grid{Stage: 10}
	// A queue's place is uncertain by tens of metres, and is planned for often.
	queueGrid = optimizer.Grid{Stage: 20, SpeedStep: 0.25}
)

// lookAhead tracks one plan for the limits within range and one for the queues,
// and lets the slower decide.
func (d *Driver) lookAhead(s Situation, settled motion, command *Command) {
	track := func(p *planner, goal target, found bool, grid optimizer.Grid, mode Mode) {
		if !found {
			*p = planner{}
			return
		}
		p.age += d.step
		// A plan that goes on for its old target keeps the truck steady meanwhile.
		stale := p.profile == nil || !goal.near(p.target, s.Position) || math.Abs(p.profile.At(settled.position).Speed-settled.speed) > offPlan
		if p.target.road == nil || stale && (p.age >= planInterval || p.target.start <= s.Position) {
			*p = planner{target: goal, profile: d.plan(goal, settled, grid)}
		}
		if p.profile == nil || settled.position >= p.profile.End().Position && mode == ModeQueue {
			return
		}
		accel, planned := d.trackPlan(p.profile, s, settled)
		if mode == ModeQueue && s.Ahead != nil && s.Ahead.Speed > p.target.limit+offPlan {
			// Braking on a report alone would keep alive a queue that has since dissolved.
			accel = max(accel, d.easeOff(s))
		}
		if command.Planned == 0 || planned < command.Planned {
			command.Planned = planned
		}
		command.consider(accel, mode)
	}
	// The plan for the lowest limit keeps to all that come before it.
	end := s.Position + d.settings.Lookahead.Range
	if s.Horizon > 0 {
		end = min(end, s.Horizon)
	}
	start, limit := s.Road.LowestLimit(s.Position, end)
	track(&d.limitPlan, target{s.Road, start, limit}, start > s.Position && limit < s.SetSpeed, limitGrid, ModePlan)
	goal, found := d.queueTarget(s)
	track(&d.queuePlan, goal, found && (s.Horizon == 0 || goal.start <= s.Horizon), queueGrid, ModeQueue)
}

// trackPlan returns the acceleration that follows a plan, and the plan's speed.
func (d *Driver) trackPlan(profile optimizer.Profile, s Situation, settled motion) (accel, planned float64) {
	at := profile.At(settled.position)
	if at.Coasting {
		// Feedback would spend fuel or brakes on errors too small to matter.
		return d.truck.CoastAccel(s.Speed, s.Conditions), at.Speed
	}
	// Take the plan's mean acceleration over the step: a long step spans several stages.
	end := profile.At(settled.position + settled.speed*d.step)
	accel = at.Accel
	if end.Time > at.Time {
		accel = (end.Speed - at.Speed) / d.step
	}
	accel += trackingGain * (at.Speed - settled.speed)
	return max(accel, -d.settings.Lookahead.MaxDecel), at.Speed
}

// plan returns nil if the target is too near, or the hill too steep, for a plan.
// Cruise control then meets the limit as it would without look-ahead.
func (d *Driver) plan(goal target, from motion, grid optimizer.Grid) optimizer.Profile {
	distance := d.brakingEnd(goal.start, goal.limit) - from.position
	if distance < shortestPlan {
		return nil
	}
	look := d.settings.Lookahead
	profile, err := optimizer.Slowdown{
		Truck: d.truck, Road: goal.road, Start: from.position, Distance: distance, From: from.speed, To: goal.limit,
		MaxDecel: look.MaxDecel, FuelWeight: look.FuelWeight, TimeWeight: look.TimeWeight,
		Grid: grid,
	}.Solve()
	if err != nil {
		return nil
	}
	return profile
}
