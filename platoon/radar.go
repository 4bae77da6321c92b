package platoon

// radarACC is the thesis's adaptive cruise control (Eq. 5.4) as a follower's law.
// It uses nothing that the link carries, and takes any policy's gap for a headway.
type radarACC struct{ tracker }

func newRadarACC(d *Driver) controller { return radarACC{tracker{d}} }

func (c radarACC) follow(now *moment, _ course) (float64, Mode) {
	timeGap, closing := max(c.TimeGap(now.Speed, *now.Ahead), c.step), now.Speed-now.Ahead.Speed
	accel := (accGapGain*min(c.Surplus(now.Speed, *now.Ahead), 2*mostSurplus) - closing) / timeGap
	// The thesis brakes only inside a least gap. Here it also does for a truck ahead that brakes.
	const braking = 0.5 // m/s of closing
	return max(accel, now.coast-max(closing-braking, 0)/timeGap), ModeFollow
}
