package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	// planMemory, in m, is how much of its old plans a leader keeps for the trucks behind it.
	planMemory = 500.0
	// The hurry tends to the lateness over repayTime, and takes hurryLag to get there. Both are in s.
	repayTime, hurryLag = 40.0, 100.0
	// lastChance, in s, keeps the last metres of a trip from becoming a sprint.
	lastChance = 60.0
	// onTime and mostLate, in s, are the least and the most that is made up.
	onTime, mostLate = 0.2, 30.0
	mostHurry        = 0.15
	// shiftCost, in kg, keeps one plan from undoing the last one's shift for a trifle.
	shiftCost = 5e-4
	// levelGrade is the slope below which a plan would just hold the set speed.
	levelGrade = 0.0005
)

// A plan that is made anew every few seconds needs no fine grid.
var hillGrid, gearGrid = optimizer.Grid{Stage: 25, SpeedStep: 0.2}, optimizer.Grid{Stage: 50, SpeedStep: 0.2}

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
	queued    bool
}

// coordinate returns the plan in force, which is empty on a level and open road.
func (d *Driver) coordinate(now *stepState) course {
	c := &d.coordinator
	c.age += d.step
	basis := planBasis{road: now.Road}
	if d.settings.Lookahead.Planner == PlannerCLAC {
		basis.followers = len(now.Followers)
	}
	if limit, found := d.limitTarget(now); found {
		basis.limit = limit
	}
	queue, found := d.queueTarget(now)
	basis.queued = found && (now.Horizon == 0 || queue.start <= now.Horizon) &&
		now.SettledSpeed*now.SettledSpeed-queue.limit*queue.limit <= 2*d.settings.Lookahead.MaxDecel*(d.brakingEnd(queue.start, queue.limit)-now.SettledPosition)

	onPlan := c.profile != nil && math.Abs(c.profile.At(now.SettledPosition).Speed-now.SettledSpeed) <= offPlan
	stale := basis != c.basis || c.profile != nil && !onPlan || basis.queued && !queue.near(c.queue, now.Position)
	// A plan for a queue that has gone must not be driven on, and a first plan need not wait.
	urgent := basis.road != c.basis.road || c.basis.queued && !basis.queued || c.profile == nil && basis != c.basis
	if urgent || stale && c.age >= planInterval || c.age >= d.settings.Lookahead.Refresh {
		if basis.road != c.basis.road {
			c.profile, onPlan = nil, false
		}
		start := c.keepTime(now.settled(), onPlan)
		c.basis, c.queue = basis, queue
		now.planErr = d.replan(now, start)
		c.age = 0
	}
	if c.profile == nil || now.SettledPosition >= c.profile.End().Position {
		return course{}
	}
	return course{c.profile, now.Position}
}

// keepTime books the time that the last plan has lost, and returns the speed
// that cruise control would have here. Time lost to traffic is not made up:
// cruise control would have lost it too.
func (c *coordinator) keepTime(here motion, onPlan bool) float64 {
	if !onPlan || c.schedule == nil {
		return here.speed
	}
	scheduled := c.schedule.At(here.position)
	c.late += c.profile.At(here.position).Time - c.profile.At(c.schedule[0].Position).Time - scheduled.Time
	c.late = min(max(c.late, -mostLate), mostLate)
	return scheduled.Speed
}

// replan leaves no plan after an error. The truck then drives as it would without look-ahead.
func (d *Driver) replan(now *stepState, scheduledSpeed float64) error {
	c, old := &d.coordinator, d.coordinator.profile
	c.profile, c.schedule = nil, nil
	problem, worthwhile := d.problem(now)
	if !worthwhile || now.crawls() {
		return nil
	}
	if !c.basis.queued { // before a queue, time is not lost by slowing early
		cruise := problem
		cruise.From = scheduledSpeed
		schedule, err := cruise.Cruise()
		if err != nil {
			return err
		}
		c.schedule, problem.To = schedule, schedule.End().Speed
	}
	profile, err := d.solve(now, problem)
	if err != nil {
		c.schedule = nil
		return err
	}
	if c.schedule != nil {
		late := c.late + profile.End().Time - c.schedule.End().Time
		hurry := c.hurry + min(c.age/hurryLag, 1)*(late/repayTime-c.hurry)
		if !problem.OpenEnd { // there is only the rest of the trip to make it up in
			hurry = c.hurry + late/max(profile.End().Time, lastChance)
		}
		c.hurry = min(max(hurry, -mostHurry), mostHurry)
	}
	c.profile = profile
	if old != nil {
		c.profile = old.Then(now.Position-planMemory, profile)
	}
	return nil
}

// plansGears leaves the way into a queue to the ordinary schedule.
func (d *Driver) plansGears(now *stepState) bool {
	return d.settings.Lookahead.Planner == PlannerGears && d.truck.HasGears() && !d.coordinator.basis.queued && now.Speed > 2*crawlSpeed
}

func (d *Driver) solve(now *stepState, problem optimizer.Coordinator) (optimizer.Profile, error) {
	if !d.plansGears(now) {
		return problem.Solve()
	}
	// A shift cuts traction at once, so the plan starts from the real motion.
	problem.Start, problem.Distance, problem.From = now.Position, problem.Distance+problem.Start-now.Position, now.Speed
	problem.Grid = gearGrid
	look := &d.settings.Lookahead
	return optimizer.Geared{Coordinator: problem, Gear: now.selected(), Glide: look.Glide, Swing: look.Swing, ShiftCost: shiftCost}.Solve()
}

// problem is not worthwhile if the answer is to hold the set speed.
func (d *Driver) problem(now *stepState) (p optimizer.Coordinator, worthwhile bool) {
	c, look := &d.coordinator, &d.settings.Lookahead
	p = optimizer.Coordinator{
		Platoon: []optimizer.Member{{Truck: d.model}},
		Road:    now.Road.KnownTo(now.Position + look.Range).Over(now.slopes()),
		Start:   now.SettledPosition, From: now.SettledSpeed, OpenEnd: true,
		Underspeed: look.Underspeed, Hurry: c.hurry, MaxDecel: look.MaxDecel, Grid: hillGrid,
	}
	for _, follower := range now.Followers[:c.basis.followers] {
		p.Platoon = append(p.Platoon, optimizer.Member{Truck: follower.model, Gap: follower.kept.Offset, Headway: follower.kept.Headway + follower.kept.Delay})
		p.MaxDecel = min(p.MaxDecel, follower.truck.MaxDecel)
	}

	end := p.Start + max(look.Horizon, look.Range)
	if now.Horizon > 0 {
		end = min(end, now.Horizon)
	}
	if length := now.Road.Length(); length > now.Position && end >= length {
		// A trip must end as fast as under cruise control, or its kinetic energy would pass for a saving.
		end, p.OpenEnd = length, false
	}
	if c.basis.queued {
		end, p.To, p.OpenEnd, p.Grid = d.brakingEnd(c.queue.start, c.queue.limit), c.queue.limit, false, queueGrid
	}
	p.Distance = end - p.Start

	worthwhile = c.basis.queued || c.basis.limit.road != nil || look.Glide && d.plansGears(now) || c.late > onTime && now.MaxSpeed > now.SetSpeed
	for position := p.Start; position < end && !worthwhile; position += hillGrid.Stage {
		worthwhile = math.Abs(p.Road.MeanGrade(position, position+hillGrid.Stage)) > levelGrade
	}
	return p, worthwhile && p.Distance >= shortestPlan
}
