package platoon

import (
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

// planner is the look-ahead of a leader or a lone truck. Either its coordinator makes one plan for
// slopes, limits and queues, or it only slows down, with one plan for limits and one for queues.
type planner struct {
	queue       queueWatch
	coordinator coordinator

	onlySlowsDown        bool
	limitPlan, queuePlan slowdownPlan
}

// update chooses the way to plan in this step, and drops the plans of the other way.
// It returns the plan to track, which may be empty.
func (p *planner) update(now *stepState) course {
	look := &now.Settings.Lookahead
	plans := look.Enabled && now.Road != nil && !now.linked && now.Plan == nil
	// A truck that catches up must go by its partner, and not by the hills.
	p.onlySlowsDown = plans && (look.Planner == PlannerSlowdown || now.Chase > 0)
	if !p.onlySlowsDown {
		p.limitPlan, p.queuePlan = slowdownPlan{}, slowdownPlan{}
	}
	if plans && !p.onlySlowsDown {
		return p.coordinator.update(now, &p.queue)
	}
	p.coordinator = coordinator{late: p.coordinator.late}
	return course{now.Plan, now.Position}
}

// plannedQueue returns the queue at which the coordinator's plan ends, if there is one.
func (p *planner) plannedQueue() (queue target, found bool) {
	return p.coordinator.queue, p.coordinator.basis.queued
}

// slowDown is Johansson's look-ahead. It lowers a command to what the
// plan for the limits within range and the plan for the queues ask.
func (p *planner) slowDown(now *stepState, command *Command) {
	if !p.onlySlowsDown {
		return
	}
	limit, queue := &p.limitPlan, &p.queuePlan
	goal, found := limitTarget(now)
	limit.update(now, goal, found, limitGrid)
	if limit.profile != nil {
		limit.propose(now, command, limit.accel(now), ModePlan)
	}

	goal, found = p.queue.target(now)
	queue.update(now, goal, found, queueGrid)
	if queue.profile != nil && now.SettledPosition < queue.profile.End().Position {
		queue.propose(now, command, now.heedQueue(queue.accel(now), queue.target), ModeQueue)
	}
}

// target is a speed to be down to at a place.
type target struct {
	road  *road.Road
	start float64 // m along the road
	limit float64 // m/s
}

// near reports whether, seen from a position, a plan for one target will do for the other.
func (t target) near(other target, position float64) bool {
	return t.road == other.road &&
		math.Abs(t.limit-other.limit) <= offPlan &&
		math.Abs(t.start-other.start) <= 0.1*(t.start-position)
}

// limitTarget returns the lowest limit within range. A plan for it keeps to all that come before it.
func limitTarget(now *stepState) (goal target, found bool) {
	end := now.withinHorizon(now.Position + now.Settings.Lookahead.Range)
	start, limit := now.Road.LowestLimit(now.Position, end)
	return target{now.Road, start, limit}, start > now.Position && limit < now.MaxSpeed
}

// onPlan reports whether the truck's speed is close enough to a plan's to go on with that plan.
func (now *stepState) onPlan(profile optimizer.Profile) bool {
	return math.Abs(profile.At(now.SettledPosition).Speed-now.SettledSpeed) <= offPlan
}
