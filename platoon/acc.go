package platoon

// accGapGain, in 1/s, is the λ of the constant-time-gap law as Plexe sets it.
const accGapGain = 0.1

// acc keeps a time gap to a vehicle that is only seen, not heard.
func (d *Driver) acc(speed float64, ahead Ahead) float64 {
	timeGap, closing := d.settings.Cruise.TimeGap, speed-ahead.Speed
	spare := ahead.Gap - d.settings.MinGap
	accel := (accGapGain*(spare-timeGap*speed) - closing) / timeGap

	// The linear law slams the brakes for a much slower vehicle that is still far
	// off. Brake beyond comfort only as far as matching its speed in time takes.
	const reserve = 1.25
	room := spare - (d.truck.ActuatorLag+d.step)*speed
	if room <= 0 {
		return accel
	}
	needed := reserve * (closing*closing/(2*room) + max(-ahead.Accel, 0))
	return max(accel, -max(d.settings.Cruise.MaxDecel, needed))
}
