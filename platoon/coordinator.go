package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	// planMemory, in m, is how much of its old plans a leader keeps for the trucks behind it.
	planMemory = 500.0
	// The weight on time is steered by [optimizer.Coordinator.Hurry]. That approaches the
	// lateness divided by repayTime, with the time constant hurryLag. Both are in s.
	repayTime, hurryLag = 40.0, 100.0
	maxHurry            = 0.15
	// minCatchUpTime, in s, keeps the last metres of a trip from becoming a sprint.
	minCatchUpTime = 60.0
	// minLateness and maxLateness, in s, bound the lost time that is made up.
	minLateness, maxLateness = 0.2, 30.0
	// shiftCost, in kg, keeps one plan from undoing the last one's shift for a tiny saving.
	shiftCost = 5e-4
	// levelGrade is the slope below which a plan would just hold the set speed.
	levelGrade = 0.0005
)

// A plan that is made anew every few seconds needs no fine grid.
var (
	hillGrid = optimizer.Grid{Stage: 25, SpeedStep: 0.2}
	gearGrid = optimizer.Grid{Stage: 50, SpeedStep: 0.2}
)

// coordinator plans for a platoon in a receding horizon (Turri, section V).
// Slopes, limits and the nearest queue go into one plan.
type coordinator struct {
	basis   planBasis
	queue   target
	profile optimizer.Profile // nil while there is nothing to plan for
	age     float64           // s

	// schedule is how cruise control would drive from where the plan starts. Its
	// mean speed is the one wanted, and the weight on time is steered towards it.
	schedule optimizer.Profile
	late     float64 // s behind the schedule, where the plan starts
	hurry    float64
}

// planBasis is what a plan was made for. When it changes, a new one is due.
type planBasis struct {
	road      *road.Road
	followers int
	limit     target // the lowest within range, if that is ahead
	queued    bool   // the plan ends at a queue
}

// update plans anew if that is due. It returns the plan in force, which is empty on a level and open road.
func (c *coordinator) update(now *stepState, queues *queueWatch) course {
	look := &now.Settings.Lookahead
	c.age += now.Step
	basis := planBasis{road: now.Road}
	if look.Planner == PlannerCLAC {
		basis.followers = len(now.Followers)
	}
	if limit, found := limitTarget(now); found {
		basis.limit = limit
	}
	queue, found := queues.target(now)
	basis.queued = found && canBrakeFor(now, queue)

	onPlan := c.profile != nil && now.onPlan(c.profile)
	stale := basis != c.basis || c.profile != nil && !onPlan || basis.queued && !queue.near(c.queue, now.Position)
	// A plan for a queue that has gone must not be driven on, and a first plan need not wait.
	urgent := basis.road != c.basis.road || c.basis.queued && !basis.queued || c.profile == nil && basis != c.basis
	if urgent || stale && c.age >= planInterval || c.age >= look.Refresh {
		if basis.road != c.basis.road {
			c.profile, onPlan = nil, false
		}
		scheduledSpeed := c.keepTime(now, onPlan)
		c.basis, c.queue = basis, queue
		now.planErr = c.replan(now, scheduledSpeed)
		c.age = 0
	}
	if c.profile == nil || now.SettledPosition >= c.profile.End().Position {
		return course{}
	}
	return course{c.profile, now.Position}
}

// canBrakeFor reports whether a plan can meet a target within its braking limit.
func canBrakeFor(now *stepState, goal target) bool {
	room := now.brakingEnd(goal.start, goal.limit) - now.SettledPosition
	return now.SettledSpeed*now.SettledSpeed-goal.limit*goal.limit <= 2*now.Settings.Lookahead.MaxDecel*room
}

// keepTime adds the time that the last plan has lost to the lateness, and returns
// the speed that cruise control would have here. Time lost to traffic is not made up:
// cruise control would have lost it too.
func (c *coordinator) keepTime(now *stepState, onPlan bool) float64 {
	if !onPlan || c.schedule == nil {
		return now.SettledSpeed
	}
	scheduled := c.schedule.At(now.SettledPosition)
	driven := c.profile.At(now.SettledPosition).Time - c.profile.At(c.schedule[0].Position).Time
	c.late += driven - scheduled.Time
	c.late = min(max(c.late, -maxLateness), maxLateness)
	return scheduled.Speed
}

// replan leaves no plan after an error. The truck then drives as it would without look-ahead.
func (c *coordinator) replan(now *stepState, scheduledSpeed float64) error {
	old := c.profile
	c.profile, c.schedule = nil, nil
	problem, worthwhile := c.problem(now)
	if !worthwhile || now.inJam() {
		return nil
	}
	if !c.basis.queued { // before a queue, time is not lost by slowing early
		cruise := problem
		cruise.From = scheduledSpeed
		schedule, err := cruise.Cruise()
		if err != nil {
			return err
		}
		c.schedule = schedule
		problem.To = schedule.End().Speed
	}
	profile, err := c.solve(now, problem)
	if err != nil {
		c.schedule = nil
		return err
	}
	if c.schedule != nil {
		c.steerHurry(profile.End().Time, problem.OpenEnd)
	}
	c.profile = profile
	if old != nil {
		c.profile = old.Then(now.Position-planMemory, profile)
	}
	return nil
}

// steerHurry sets the next plan's hurry from the lateness at the end of this one, which takes a duration.
func (c *coordinator) steerHurry(duration float64, openEnd bool) {
	late := c.late + duration - c.schedule.End().Time
	if openEnd {
		c.hurry += min(c.age/hurryLag, 1) * (late/repayTime - c.hurry)
	} else { // only the rest of the trip is left to make it up in
		c.hurry += late / max(duration, minCatchUpTime)
	}
	c.hurry = min(max(c.hurry, -maxHurry), maxHurry)
}

// plansGears is false at low speed and before a queue, where the ordinary shift schedule chooses them.
func (c *coordinator) plansGears(now *stepState) bool {
	return now.Settings.Lookahead.Planner == PlannerGears && now.Truck.HasGears() &&
		!c.basis.queued && now.Speed > 2*crawlSpeed
}

func (c *coordinator) solve(now *stepState, problem optimizer.Coordinator) (optimizer.Profile, error) {
	if !c.plansGears(now) {
		return problem.Solve()
	}
	// A shift cuts traction at once, so the plan starts from the real motion.
	problem.Distance = problem.Distance + problem.Start - now.Position
	problem.Start, problem.From = now.Position, now.Speed
	return gearedProblem(&now.Observation, problem).Solve()
}

// gearedProblem adds the truck's gears to a problem.
func gearedProblem(o *Observation, problem optimizer.Coordinator) optimizer.Geared {
	problem.Grid = gearGrid
	return optimizer.Geared{
		Coordinator: problem,
		Gear:        o.selectedGear(),
		Glide:       o.Settings.Lookahead.Glide,
		Swing:       o.Settings.Lookahead.Swing,
		ShiftCost:   shiftCost,
	}
}

// problem returns what is to be planned. That is not worthwhile if the answer is to hold the set speed.
func (c *coordinator) problem(now *stepState) (p optimizer.Coordinator, worthwhile bool) {
	look := &now.Settings.Lookahead
	p = optimizer.Coordinator{
		Platoon:    []optimizer.Member{{Truck: *now.Model}},
		Road:       now.believedRoad(look.Range),
		Start:      now.SettledPosition,
		From:       now.SettledSpeed,
		OpenEnd:    true,
		Underspeed: look.Underspeed,
		Hurry:      c.hurry,
		MaxDecel:   look.MaxDecel,
		Grid:       hillGrid,
	}
	for _, follower := range now.Followers[:c.basis.followers] {
		p.Platoon = append(p.Platoon, optimizer.Member{
			Truck:   follower.model,
			Gap:     follower.spacing.Offset,
			Headway: follower.spacing.Headway + follower.spacing.Delay,
		})
		p.MaxDecel = min(p.MaxDecel, follower.truck.MaxDecel)
	}

	end := now.withinHorizon(p.Start + max(look.Horizon, look.Range))
	if length := now.Road.Length(); length > now.Position && end >= length {
		// A trip must end as fast as under cruise control, or its kinetic energy would pass for a saving.
		end = length
		p.OpenEnd = false
	}
	if c.basis.queued {
		end = now.brakingEnd(c.queue.start, c.queue.limit)
		p.To, p.OpenEnd = c.queue.limit, false
		p.Grid = queueGrid
	}
	p.Distance = end - p.Start

	slowsDown := c.basis.queued || c.basis.limit.road != nil
	glides := look.Glide && c.plansGears(now)
	makesUpTime := c.late > minLateness && now.MaxSpeed > now.SetSpeed
	worthwhile = slowsDown || glides || makesUpTime
	for position := p.Start; position < end && !worthwhile; position += hillGrid.Stage {
		worthwhile = math.Abs(p.Road.MeanGrade(position, position+hillGrid.Stage)) > levelGrade
	}
	return p, worthwhile && p.Distance >= shortestPlan
}
