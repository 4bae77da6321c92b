package platoon

import (
	"errors"
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
)

const (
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

type slowdownPlan struct {
	target  target
	profile optimizer.Profile // nil if the target could not be planned for
	age     float64           // s
}

var (
	limitGrid = optimizer.Grid{Stage: 10}
	// A queue's place is uncertain by tens of metres, and is planned for often.
	queueGrid = optimizer.Grid{Stage: 20, SpeedStep: 0.25}
)

// slowDown is Johansson's look-ahead. It tracks one plan for the limits within
// range and one for the queues, and lets the slower decide.
func (d *Driver) slowDown(now *stepState, command *Command) {
	track := func(p *slowdownPlan, goal target, found bool, grid optimizer.Grid, mode Mode) {
		if !found {
			*p = slowdownPlan{}
			return
		}
		p.age += d.step
		// A plan that goes on for its old target keeps the truck steady meanwhile.
		stale := p.profile == nil || !goal.near(p.target, now.Position) || math.Abs(p.profile.At(now.SettledPosition).Speed-now.SettledSpeed) > offPlan
		if p.target.road == nil || stale && (p.age >= planInterval || p.target.start <= now.Position) {
			*p = slowdownPlan{target: goal, profile: d.planSlowdown(now, goal, grid)}
		}
		if p.profile == nil || now.SettledPosition >= p.profile.End().Position && mode == ModeQueue {
			return
		}
		accel := d.track(now, course{p.profile, now.Position})
		if mode == ModeQueue {
			accel = now.heedQueue(accel, p.target)
		}
		if planned := p.profile.At(now.SettledPosition).Speed; command.Planned == 0 || planned < command.Planned {
			command.Planned = planned
		}
		command.consider(accel, mode)
	}
	goal, found := d.limitTarget(now)
	track(&d.limitPlan, goal, found, limitGrid, ModePlan)
	goal, found = d.queueTarget(now)
	track(&d.queuePlan, goal, found && (now.Horizon == 0 || goal.start <= now.Horizon), queueGrid, ModeQueue)
}

// limitTarget returns the lowest limit within range. A plan for it keeps to all that come before it.
func (d *Driver) limitTarget(now *stepState) (goal target, found bool) {
	end := now.Position + d.settings.Lookahead.Range
	if now.Horizon > 0 {
		end = min(end, now.Horizon)
	}
	start, limit := now.Road.LowestLimit(now.Position, end)
	return target{now.Road, start, limit}, start > now.Position && limit < now.MaxSpeed
}

// planSlowdown returns nil if the target is too near, or the hill too steep, for a plan.
// Cruise control then meets the limit as it would without look-ahead.
func (d *Driver) planSlowdown(now *stepState, goal target, grid optimizer.Grid) optimizer.Profile {
	from := now.settled()
	distance := d.brakingEnd(goal.start, goal.limit) - from.position
	if distance < shortestPlan || now.crawls() {
		return nil
	}
	look := d.settings.Lookahead
	profile, err := optimizer.Slowdown{
		Truck: d.model, Road: goal.road.Over(now.slopes()), Start: from.position, Distance: distance, From: from.speed, To: goal.limit,
		MaxDecel: look.MaxDecel, FuelWeight: look.FuelWeight, TimeWeight: look.TimeWeight,
		Grid: grid,
	}.Solve()
	if err != nil && !errors.Is(err, optimizer.ErrInfeasible) {
		now.planErr = err
	}
	return profile
}
