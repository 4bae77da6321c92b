package platoon

// eacc is the thesis's extended adaptive cruise control (Eq. 5.8). It is meant for a constant spacing.
type eacc struct{ tracker }

func newEACC(d *Driver) controller { return eacc{tracker{d}} }

func (c eacc) follow(now *moment, _ course) (float64, Mode) {
	partner := c.trail.at(-c.kept.delay)
	accel := c.stateFeedback(partner.accel, min(c.gapError(now), mostSurplus), now.Speed-partner.speed)
	// It brakes only as far as the truck ahead does.
	return max(accel, min(now.coast, partner.accel+c.settings.Following.SpeedGain*min(partner.speed-now.Speed, 0))), ModeFollow
}

func (d *Driver) stateFeedback(accel, gapError, speedError float64) float64 {
	return accel + d.settings.Following.GapGain*gapError - d.settings.Following.SpeedGain*speedError
}
