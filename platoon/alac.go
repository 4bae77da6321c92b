package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
)

const (
	// alacHorizon, in m, is short because the plan ahead is sure to change.
	alacHorizon = 1500.0
	// offGap, in m, is the error of the gap at which a follower plans again.
	offGap = 2.0
)

func init() {
	mustRegister(Registration{
		Name:        ControllerALAC,
		Description: "Adaptive look-ahead control, in which each follower plans its own speed, gears and gap",
		New:         func(s Setup) (Controller, error) { return &alac{now: &s.driver.now}, nil },
		PlansAhead:  true,
		NeedsGears:  true,
	})
}

// alac is the thesis's adaptive look-ahead control (section 5.3). A follower plans
// its own speeds, gears and gap against the plan of the truck ahead, and tracks
// that with EACC. Wherever the truck ahead is off its plan, it is CACC.
type alac struct {
	now     *stepState // the driver's, which takes the planned gear and a planner's error
	profile optimizer.Profile
	against *optimizer.Point // the first point of the plan ahead, which tells one from the next
	age     float64          // s
	used    bool
}

func (c *alac) Observe(o *Observation) {
	c.age += o.Step
	if !c.used {
		c.profile = nil
	}
	c.used = false
}

func (c *alac) Follow(o *Observation) (float64, error) {
	ahead, plan := o.Ahead, o.plan
	expected, against := ahead.Speed, (*optimizer.Point)(nil)
	if plan.profile != nil {
		expected, against = plan.at(ahead.Gap+ahead.Length).Speed, &plan.profile[0]
	}
	const steady = 0.05 // m/s², below which a truck without a plan is taken to hold its speed
	if o.Road == nil || !o.Truck.HasGears() || o.Speed < 2*crawlSpeed || math.Abs(expected-ahead.Speed) > 2*offPlan ||
		against == nil && math.Abs(ahead.Accel) > steady || ahead.Gap-o.WantedGap > o.Settings.Following.GapRange+offGap {
		return 0, ErrSkip
	}

	stale := c.profile == nil || against != c.against
	if !stale {
		at := c.profile.At(o.Position)
		stale = math.Abs(at.Gap-ahead.Gap) > offGap || math.Abs(at.Speed-o.Speed) > offPlan
	}
	if stale && c.age >= planInterval || c.age >= o.Settings.Lookahead.Refresh {
		c.profile, c.against, c.age = c.plan(o), against, 0
	}
	if c.profile == nil || o.SettledPosition >= c.profile.End().Position {
		return 0, ErrSkip
	}

	c.used = true
	at, soon := c.profile.At(o.Position), c.profile.At(o.SettledPosition)
	if c.now.gear = at.Gear; soon.Coasting {
		return o.CoastAccel, nil
	}
	accel := o.Settings.Following.stateFeedback(soon.Accel, ahead.Gap-at.Gap, o.Speed-at.Speed-(ahead.Speed-expected))
	return max(accel, min(soon.Accel, o.CoastAccel)), nil
}

func (c *alac) plan(o *Observation) optimizer.Profile {
	plan := o.plan
	ahead, look := o.Ahead, &o.Settings.Lookahead
	if plan.profile == nil {
		plan = course{profile: optimizer.Profile{{Speed: ahead.Speed}, {Position: 1, Speed: ahead.Speed, Time: 1 / ahead.Speed}}}
	}
	end := o.Position + alacHorizon
	if o.Horizon > 0 {
		end = min(end, o.Horizon)
	}
	if end <= o.Position {
		return nil
	}
	least := o.WantedGap
	problem := optimizer.Geared{
		Coordinator: optimizer.Coordinator{
			Platoon: []optimizer.Member{{Truck: *o.Model}}, Road: o.Road.KnownTo(o.Position + look.Range).Over(o.slopes()),
			Start: o.Position, Distance: end - o.Position, From: o.Speed, OpenEnd: true, MaxDecel: look.MaxDecel, Grid: gearGrid,
		},
		Gear: o.selected(), Glide: look.Glide, Swing: look.Swing, ShiftCost: shiftCost,
		Ahead: &optimizer.Ahead{
			Plan: plan.profile, Offset: plan.position + ahead.Length - o.Position, Place: o.Place,
			Gap: ahead.Gap, MinGap: least, MaxGap: least + o.Settings.Following.GapRange, GapStep: o.Settings.Following.GapRange / 8,
		},
	}
	profile, err := problem.Solve()
	if err != nil {
		c.now.planErr = err
	}
	return profile
}

// announce passes on its own plan, which is the one that the next truck follows.
func (c *alac) announce(o *Observation, command Command) Command {
	if c.used {
		command.Intent.plan, command.Planned = course{c.profile, o.Position}, c.profile.At(o.Position).Speed
	}
	return command
}
