package platoon

import (
	"errors"

	"github.com/slipstream-sim/slipstream/optimizer"
)

var (
	limitGrid = optimizer.Grid{Stage: 10}
	// A queue's place is uncertain by tens of metres, and is planned for often.
	queueGrid = optimizer.Grid{Stage: 20, SpeedStep: 0.25}
)

// slowdownPlan is Johansson's plan to slow down for one target.
type slowdownPlan struct {
	target  target
	profile optimizer.Profile // nil if the target could not be planned for
	age     float64           // s
}

// update plans anew if the target has changed or the truck is off the plan. Until
// a new plan is due, the old one goes on, which keeps the truck steady.
func (p *slowdownPlan) update(now *stepState, goal target, found bool, grid optimizer.Grid) {
	if !found {
		*p = slowdownPlan{}
		return
	}
	p.age += now.Step
	stale := p.profile == nil || !goal.near(p.target, now.Position) || !now.onPlan(p.profile)
	due := p.age >= planInterval || p.target.start <= now.Position
	if p.target.road == nil || stale && due {
		*p = slowdownPlan{target: goal, profile: planSlowdown(now, goal, grid)}
	}
}

// accel returns the acceleration that tracks the plan.
func (p *slowdownPlan) accel(now *stepState) float64 {
	return course{p.profile, now.Position}.track(now)
}

// propose lowers a command to an acceleration, and its planned speed to this plan's.
func (p *slowdownPlan) propose(now *stepState, command *Command, accel float64, mode Mode) {
	planned := p.profile.At(now.SettledPosition).Speed
	if command.Planned == 0 || planned < command.Planned {
		command.Planned = planned
	}
	command.consider(accel, mode)
}

// planSlowdown returns nil if the target is too near, or the hill too steep, for a plan.
// Cruise control then meets the limit as it would without look-ahead.
func planSlowdown(now *stepState, goal target, grid optimizer.Grid) optimizer.Profile {
	distance := now.brakingEnd(goal.start, goal.limit) - now.SettledPosition
	if distance < shortestPlan || now.inJam() {
		return nil
	}
	look := &now.Settings.Lookahead
	profile, err := optimizer.Slowdown{
		Truck:      *now.Model,
		Road:       goal.road.Over(now.believedSlopes()),
		Start:      now.SettledPosition,
		Distance:   distance,
		From:       now.SettledSpeed,
		To:         goal.limit,
		MaxDecel:   look.MaxDecel,
		FuelWeight: look.FuelWeight,
		TimeWeight: look.TimeWeight,
		Grid:       grid,
	}.Solve()
	if err != nil && !errors.Is(err, optimizer.ErrInfeasible) {
		now.planErr = err
	}
	return profile
}
