package platoon

import (
	"github.com/slipstream-sim/slipstream/optimizer"
)

// controller is Turri's vehicle controller: it turns a plan, and the truck ahead,
// into an acceleration. The safety filter comes after it.
type controller interface {
	// observe is called in every step, whoever decides.
	observe(now *moment)
	// lead tracks a plan.
	lead(now *moment, plan course) (float64, Mode)
	// follow keeps the gap to a linked truck. The plan may be empty.
	follow(now *moment, plan course) (float64, Mode)
	// report adds what it has to say to a command that is decided.
	report(now *moment, command *Command)
}

// controllers holds what [Following.Law] can name.
var controllers = map[string]func(*Driver) controller{
	"cacc":  newCACC,
	"mpc":   newMPC,
	"dob":   newObserver,
	"acc":   newRadarACC,
	"eacc":  newEACC,
	"alac":  newALAC,
	"path":  newPATH,
	"ploeg": newPloeg,
}

// course is a plan and the truck's place on it. A follower's plan is its
// leader's, whose positions need not be those of its own road.
type course struct {
	profile  optimizer.Profile
	position float64
}

// at returns the plan some metres ahead of the truck.
func (c course) at(ahead float64) optimizer.Point { return c.profile.At(c.position + ahead) }

// trust returns how far a follower may go by the plan, from 0 to 1, given the
// speed that its partner had at this place. The papers' leaders always keep to
// the plan. Where traffic has pushed one off it, the plan would pull its
// followers into it.
func (c course) trust(partnerSpeed float64) float64 {
	if c.profile == nil {
		return 0
	}
	off := c.at(0).Speed - partnerSpeed
	return min(max(2-2*max(off, -off)/offPlan, 0), 1)
}
