package platoon

// cacc is cooperative adaptive cruise control (Johansson, Eq. 27).
type cacc struct{ tracker }

func newCACC(d *Driver) controller { return cacc{tracker{d}} }

func (c cacc) follow(now *moment, _ course) (float64, Mode) {
	f := c.settings.Following
	if c.kept.headway == 0 {
		// Only a headway smooths what a truck passes on. Without one, any other gain lets errors grow.
		f.AccelGain = 1
	}
	partner := c.trail.at(-c.kept.delay)
	heard := c.trail.at(min(c.settings.Radio.Delay-c.kept.delay, 0)).accel
	return f.AccelGain*heard + f.SpeedGain*(partner.speed-now.Speed) + f.GapGain*min(c.gapError(now), mostSurplus), ModeFollow
}
