package platoon

import "math"

// cruiseGain, in 1/s, is that of van Arem, van Driel and Visser (2006).
const cruiseGain = 0.3

// cruise holds the set speed.
func (d *Driver) cruise(s Situation) float64 {
	return max(cruiseGain*(s.SetSpeed-s.Speed), -d.settings.Cruise.MaxDecel)
}

// keepPace comes down to a pace without braking.
func (d *Driver) keepPace(s Situation) float64 {
	return max(cruiseGain*(s.Pace-s.Speed), d.easeOff(s))
}

// easeOff is coasting, or downhill, braking just enough to lose speed.
func (d *Driver) easeOff(s Situation) float64 {
	const least = 0.03 // m/s²
	return min(d.truck.CoastAccel(s.Speed, s.Conditions), -least)
}

// meetLimits returns the most acceleration that still meets each lower limit
// where it starts. It is what a driver without preview does: brake for the sign
// as late as comfort allows.
func (d *Driver) meetLimits(s Situation, settled motion) float64 {
	most := math.Inf(1)
	if s.Road == nil {
		return most
	}
	decel := d.settings.Cruise.MaxDecel
	if d.settings.Lookahead.Enabled {
		decel = d.settings.Lookahead.MaxDecel
	}
	next := settled.position + settled.speed*d.step
	reach := settled.speed*settled.speed/(2*decel) + settled.speed*(d.truck.ActuatorLag+1)
	for start, limit := range s.Road.Limits(s.Position, next+reach) {
		if start == s.Position {
			continue // the limit here is the set speed's business
		}
		room := max(d.brakingEnd(start, limit)-next, 0)
		most = min(most, (math.Sqrt(limit*limit+2*decel*room)-settled.speed)/d.step)
	}
	return max(most, -decel)
}

// brakingEnd is where the settled speed must be down to a limit, so that the
// real speed, which trails it, is there too by the sign.
func (d *Driver) brakingEnd(start, limit float64) float64 {
	return start - limit*d.truck.ActuatorLag
}
