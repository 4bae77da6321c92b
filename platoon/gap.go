package platoon

// GapReserve is the time, in s, that keeps a settled truck off the border of the safe set, where
// every ripple would call for the filter.
const GapReserve = 0.1

// TimeGap returns the time gap that the truck keeps to a vehicle: the one in its
// settings, or a wider one if that cannot be safe.
func (d *Driver) TimeGap(speed float64, ahead Ahead) float64 {
	wanted := d.settings.Cruise.TimeGap
	if ahead.Linked {
		wanted = d.settings.Following.TimeGap
	}
	weakerBrakes := speed / 2 * (1/d.truck.MaxDecel - 1/d.aheadDecel(ahead))
	return max(wanted, d.step+d.extraDelay(ahead)+d.truck.ActuatorLag+weakerBrakes+GapReserve)
}

// Surplus returns the metres by which the gap to a vehicle exceeds the one that
// the truck wants (Johansson, Eq. 28).
func (d *Driver) Surplus(speed float64, ahead Ahead) float64 {
	return ahead.Gap - d.settings.MinGap - speed*d.TimeGap(speed, ahead)
}
