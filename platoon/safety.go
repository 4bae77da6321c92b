package platoon

// emergencyGap returns what would be left over the minimum gap if both trucks
// braked to a stop as hard as they can (Johansson, Eq. 26). Below zero the
// follower brakes hard. The link has no delay, so the term in τ is zero.
func (d *Driver) emergencyGap(speed float64, ahead Ahead) float64 {
	aheadDecel := ahead.MaxDecel
	if aheadDecel <= 0 {
		aheadDecel = d.truck.MaxDecel
	}
	return ahead.Gap - d.settings.MinGap - speed*speed/(2*d.truck.MaxDecel) + ahead.Speed*ahead.Speed/(2*aheadDecel)
}
