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

// alac is the thesis's adaptive look-ahead control (section 5.3). A follower plans
// its own speeds, gears and gap against the plan of the truck ahead, and tracks
// that with EACC. Wherever the truck ahead is off its plan, it is CACC.
type alac struct {
	cacc
	profile optimizer.Profile
	against *optimizer.Point // the first point of the plan ahead, which tells one from the next
	age     float64          // s
	used    bool
}

func newALAC(d *Driver) controller { return &alac{cacc: cacc{tracker{d}}} }

func (c *alac) observe(*moment) {
	if c.age += c.step; !c.used {
		c.profile = nil
	}
	c.used = false
}

func (c *alac) follow(now *moment, plan course) (float64, Mode) {
	ahead := now.Ahead
	expected, against := ahead.Speed, (*optimizer.Point)(nil)
	if plan.profile != nil {
		expected, against = plan.at(ahead.Gap+ahead.Length).Speed, &plan.profile[0]
	}
	const steady = 0.05 // m/s², below which a truck without a plan is taken to hold its speed
	if now.Road == nil || c.truck.Powertrain == nil || now.Speed < 2*crawlSpeed || math.Abs(expected-ahead.Speed) > 2*offPlan ||
		against == nil && math.Abs(ahead.Accel) > steady || c.Surplus(now.Speed, *ahead) > c.settings.Following.GapRange+offGap {
		return c.cacc.follow(now, plan)
	}

	stale := c.profile == nil || against != c.against
	if !stale {
		at := c.profile.At(now.Position)
		stale = math.Abs(at.Gap-ahead.Gap) > offGap || math.Abs(at.Speed-now.Speed) > offPlan
	}
	if stale && c.age >= planInterval || c.age >= c.settings.Lookahead.Refresh {
		c.profile, c.against, c.age = c.plan(now, plan), against, 0
	}
	if c.profile == nil || now.settled.position >= c.profile.End().Position {
		return c.cacc.follow(now, plan)
	}

	c.used = true
	at, soon := c.profile.At(now.Position), c.profile.At(now.settled.position)
	if now.gear = at.Gear; soon.Coasting {
		return now.coast, ModeFollow
	}
	accel := c.stateFeedback(soon.Accel, ahead.Gap-at.Gap, now.Speed-at.Speed-(ahead.Speed-expected))
	return max(accel, min(soon.Accel, now.coast)), ModeFollow
}

func (c *alac) plan(now *moment, plan course) optimizer.Profile {
	ahead, look := now.Ahead, &c.settings.Lookahead
	if plan.profile == nil {
		plan = course{profile: optimizer.Profile{{Speed: ahead.Speed}, {Position: 1, Speed: ahead.Speed, Time: 1 / ahead.Speed}}}
	}
	end := now.Position + alacHorizon
	if now.Horizon > 0 {
		end = min(end, now.Horizon)
	}
	if end <= now.Position {
		return nil
	}
	least := c.kept.steady(now.Speed)
	problem := optimizer.Geared{
		Coordinator: optimizer.Coordinator{
			Platoon: []optimizer.Member{{Truck: c.model}}, Road: now.Road.KnownTo(now.Position + look.Range).Over(now.slopes()),
			Start: now.Position, Distance: end - now.Position, From: now.Speed, OpenEnd: true, MaxDecel: look.MaxDecel, Grid: gearGrid,
		},
		Gear: now.selected(), Glide: look.Glide, Swing: look.Swing, ShiftCost: shiftCost,
		Ahead: &optimizer.Ahead{
			Plan: plan.profile, Offset: plan.position + ahead.Length - now.Position, Place: ahead.Intent.place + 1,
			Gap: ahead.Gap, MinGap: least, MaxGap: least + c.settings.Following.GapRange, GapStep: c.settings.Following.GapRange / 8,
		},
	}
	profile, err := problem.Solve()
	if err != nil {
		now.planErr = err
	}
	return profile
}

// report passes on its own plan, which is the one that the next truck follows.
func (c *alac) report(now *moment, command *Command) {
	if c.used {
		command.Intent.plan, command.Planned = course{c.profile, now.Position}, c.profile.At(now.Position).Speed
	}
}
