package platoon

const (
	// accGapGain, in 1/s, is the λ of the constant-time-gap controller as Plexe sets it.
	accGapGain = 0.1
	// Within handoverDistance of [Situation.Horizon], in m, a truck may brake by
	// handoverDecel, in m/s², so that whoever drives it next finds an ordinary gap.
	handoverDistance = 400.0
	handoverDecel    = 0.3
)

// Courtesy is the hardest, in m/s², that a truck brakes to let a vehicle merge.
const Courtesy = 1.0

// adaptiveCruise returns the acceleration that keeps a time gap to a vehicle by radar alone.
func adaptiveCruise(now *stepState, ahead Ahead) float64 {
	ahead.Linked = false
	timeGap := now.gaps.timeGap(now.Speed, &ahead)
	closing := now.Speed - ahead.Speed
	spare := ahead.Gap - now.Settings.MinGap
	accel := (accGapGain*(spare-timeGap*now.Speed) - closing) / timeGap
	// A gap that is merely short is opened by coasting. Braking for it would
	// waste fuel, and make every strategy with shorter gaps look better.
	opening := now.easeOff()
	if now.Horizon > 0 && now.Horizon-now.Position < handoverDistance {
		opening = min(opening, -handoverDecel)
	}
	accel = max(accel, opening-max(closing, 0)/timeGap)

	// The linear controller slams the brakes for a much slower vehicle that is still far off.
	// Brake beyond comfort only as hard as it takes to match that vehicle's speed in time.
	const reserve = 1.25
	room := spare - (now.Truck.ActuatorLag+now.Step)*now.Speed
	if room <= 0 {
		return accel
	}
	needed := reserve * (closing*closing/(2*room) + max(-ahead.Accel, 0))
	return max(accel, -max(now.Settings.Cruise.MaxDecel, needed))
}

// yield returns the acceleration that drops back behind a vehicle in the next lane.
func yield(now *stepState, merging *Ahead) float64 {
	const gapGain, speedGain = 0.05, 0.4 // 1/s² and 1/s, nearly critically damped
	const maxShortfall = 20              // m, which makes the truck 2.5 m/s slower
	gapError := max(now.gaps.surplus(now.Speed, merging), -maxShortfall)
	return max(gapGain*gapError+speedGain*(merging.Speed-now.Speed), -Courtesy)
}
