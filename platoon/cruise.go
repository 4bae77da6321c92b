package platoon

import "math"

// cruiseSpeed is the set speed, or more while the truck chases one ahead.
func (now *stepState) cruiseSpeed() float64 {
	return max(now.SetSpeed, min(now.Chase, now.MaxSpeed))
}

// cruise holds the set speed, and coasts when the truck is faster.
func (d *Driver) cruise(now *stepState) float64 {
	return max(d.holdSpeed(now, now.cruiseSpeed()), now.CoastAccel)
}

// keepBelowMax brakes only when the most that is allowed has been reached.
func (d *Driver) keepBelowMax(now *stepState) float64 {
	const approach = 0.5 // s
	if now.Speed > now.MaxSpeed {
		return max(d.settings.Cruise.Gain*(now.MaxSpeed-now.Speed), -d.settings.Cruise.MaxDecel)
	}
	return max((now.MaxSpeed-now.SettledSpeed)/max(d.step, approach), -d.settings.Cruise.MaxDecel)
}

// keepPace comes down to a pace without braking.
func (d *Driver) keepPace(now *stepState) float64 {
	return max(d.settings.Cruise.Gain*(now.Pace-now.Speed), now.easeOff())
}

// meetLimits returns the most acceleration that still meets each lower limit
// where it starts. It is what a driver without preview does: brake for the sign
// as late as comfort allows.
func (d *Driver) meetLimits(now *stepState) float64 {
	most, settled := math.Inf(1), now.settled()
	if now.Road == nil {
		return most
	}
	decel := d.settings.Cruise.MaxDecel
	if d.settings.Lookahead.Enabled {
		decel = d.settings.Lookahead.MaxDecel
	}
	next := settled.position + settled.speed*d.step
	reach := settled.speed*settled.speed/(2*decel) + settled.speed*(d.truck.ActuatorLag+1)
	for start, limit := range now.Road.Limits(now.Position, next+reach) {
		if start == now.Position {
			continue // the limit here is keepBelowMax's business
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
