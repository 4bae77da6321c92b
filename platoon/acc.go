package platoon

const (
	// accGapGain, in 1/s, is the λ of the constant-time-gap law as Plexe sets it.
	accGapGain = 0.1
	// Within partingDistance of its horizon, in m, a truck may brake by
	// partingDecel, in m/s², so that whoever drives next finds an ordinary gap.
	partingDistance = 400.0
	partingDecel    = 0.3
)

// Courtesy is the most, in m/s², that a truck brakes to let a vehicle merge.
const Courtesy = 1.0

// acc keeps a time gap to a vehicle that is only seen, not heard.
func (d *Driver) acc(now *stepState, ahead Ahead) float64 {
	ahead.Linked = false
	timeGap, closing := d.TimeGap(now.Speed, ahead), now.Speed-ahead.Speed
	spare := ahead.Gap - d.settings.MinGap
	accel := (accGapGain*(spare-timeGap*now.Speed) - closing) / timeGap
	// A gap that is merely short is opened by coasting. Braking for it would
	// waste fuel, and make every strategy with shorter gaps look better.
	gentlest := now.easeOff()
	if now.Horizon > 0 && now.Horizon-now.Position < partingDistance {
		gentlest = min(gentlest, -partingDecel)
	}
	accel = max(accel, gentlest-max(closing, 0)/timeGap)

	// The linear law slams the brakes for a much slower vehicle that is still far
	// off. Brake beyond comfort only as far as matching its speed in time takes.
	const reserve = 1.25
	room := spare - (d.truck.ActuatorLag+d.step)*now.Speed
	if room <= 0 {
		return accel
	}
	needed := reserve * (closing*closing/(2*room) + max(-ahead.Accel, 0))
	return max(accel, -max(d.settings.Cruise.MaxDecel, needed))
}

// yield drops back behind a vehicle in the next lane.
func (d *Driver) yield(now *stepState, merging Ahead) float64 {
	const gapGain, speedGain = 0.05, 0.4 // 1/s² and 1/s, nearly critically damped
	const mostShortfall = 20             // m, which makes the truck 2.5 m/s slower
	return max(gapGain*max(d.Surplus(now.Speed, merging), -mostShortfall)+speedGain*(merging.Speed-now.Speed), -Courtesy)
}
