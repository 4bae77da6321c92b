package platoon

import "math"

// keepBelowMax returns the highest acceleration that respects [Situation.MaxSpeed].
// It brakes only once the truck is about to exceed that speed.
func keepBelowMax(now *stepState) float64 {
	const approachTime = 0.5 // s
	cruise := &now.Settings.Cruise
	if now.Speed > now.MaxSpeed {
		return max(cruise.Gain*(now.MaxSpeed-now.Speed), -cruise.MaxDecel)
	}
	return max((now.MaxSpeed-now.SettledSpeed)/max(now.Step, approachTime), -cruise.MaxDecel)
}

// keepPace returns the acceleration that comes down to [Situation.Pace] without braking.
func keepPace(now *stepState) float64 {
	return max(now.Settings.Cruise.Gain*(now.Pace-now.Speed), now.easeOff())
}

// meetLimits returns the highest acceleration that still meets each lower speed limit where it starts.
// That is what a driver without look-ahead does: brake for the sign as late as comfort allows.
func meetLimits(now *stepState) float64 {
	maxAccel := math.Inf(1)
	if now.Road == nil {
		return maxAccel
	}
	decel := now.Settings.Cruise.MaxDecel
	if now.Settings.Lookahead.Enabled {
		decel = now.Settings.Lookahead.MaxDecel
	}
	speed := now.SettledSpeed
	next := now.SettledPosition + speed*now.Step
	reach := speed*speed/(2*decel) + speed*(now.Truck.ActuatorLag+1)
	for start, limit := range now.Road.Limits(now.Position, next+reach) {
		if start == now.Position {
			continue // keepBelowMax deals with the limit here
		}
		room := max(now.brakingEnd(start, limit)-next, 0)
		maxAccel = min(maxAccel, (math.Sqrt(limit*limit+2*decel*room)-speed)/now.Step)
	}
	return max(maxAccel, -decel)
}

// brakingEnd returns where the settled speed must be down to a limit. The real speed
// trails the settled one by the actuator lag, and is then down to the limit at its start.
func (now *stepState) brakingEnd(start, limit float64) float64 {
	return start - limit*now.Truck.ActuatorLag
}
