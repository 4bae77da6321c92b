package platoon

const (
	trackingGain = 0.5 // 1/s
	// offPlan is the speed error, in m/s, at which the truck plans again rather
	// than burn fuel or brake to get back on its plan.
	offPlan = 0.5
)

// track returns the acceleration that keeps the truck on a plan.
func (d *Driver) track(now *stepState, plan course) float64 {
	ahead := now.SettledPosition - now.Position
	at := plan.at(ahead)
	if at.Coasting {
		// Feedback would spend fuel or brakes on errors too small to matter.
		return now.CoastAccel
	}
	// Take the plan's mean acceleration over the step: a long step spans several stages.
	end := plan.at(ahead + now.SettledSpeed*d.step)
	accel := at.Accel
	if end.Time > at.Time {
		accel = (end.Speed - at.Speed) / d.step
	}
	least := -d.settings.Lookahead.MaxDecel
	if accel >= now.CoastAccel { // the plan does not brake, and nor does an error
		least = now.CoastAccel
	}
	return max(accel+trackingGain*(at.Speed-now.SettledSpeed), least)
}
