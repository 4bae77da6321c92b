package platoon

const (
	trackingGain = 0.5 // 1/s
	// offPlan is the speed error, in m/s, at which the truck plans again rather
	// than burn fuel or brake to get back on its plan.
	offPlan = 0.5
)

// tracker is the plain way to track a plan. A controller that only follows embeds it.
type tracker struct{ *Driver }

func (tracker) observe(*moment)          {}
func (tracker) report(*moment, *Command) {}

func (t tracker) lead(now *moment, plan course) (float64, Mode) { return t.track(now, plan), ModePlan }

func (d *Driver) track(now *moment, plan course) float64 {
	ahead := now.settled.position - now.Position
	at := plan.at(ahead)
	if at.Coasting {
		// Feedback would spend fuel or brakes on errors too small to matter.
		return now.coast
	}
	// Take the plan's mean acceleration over the step: a long step spans several stages.
	end := plan.at(ahead + now.settled.speed*d.step)
	accel := at.Accel
	if end.Time > at.Time {
		accel = (end.Speed - at.Speed) / d.step
	}
	least := -d.settings.Lookahead.MaxDecel
	if accel >= now.coast { // the plan does not brake, and nor does an error
		least = now.coast
	}
	return max(accel+trackingGain*(at.Speed-now.settled.speed), least)
}
