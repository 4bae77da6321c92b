package platoon

import "math"

// The margins are over the longer of the two time gaps, so that a truck which
// has settled behind another on cruise control is near enough to join.
const (
	joinMargin  = 0.5 // s
	splitMargin = 1.5 // s
	// joinSpeedDifference, in m/s, keeps the change of law from being a jolt.
	joinSpeedDifference = 2.0
	// formationSpeed, in m/s, is the least speed that the margins are taken at:
	// in a queue, time gaps shrink to nothing.
	formationSpeed = 10.0
)

// Follows reports whether the truck would follow the equipped truck ahead as a
// member of its platoon. Set ahead.Linked if it does so already: a truck stays
// in a platoon at a longer gap than it joins at.
func (d *Driver) Follows(speed float64, ahead Ahead) bool {
	if d.follow == nil {
		return false
	}
	timeGap := (ahead.Gap - d.settings.MinGap) / max(speed, formationSpeed)
	usual := max(d.settings.Cruise.TimeGap, d.settings.Following.TimeGap)
	if ahead.Linked {
		return timeGap <= usual+splitMargin
	}
	return timeGap <= usual+joinMargin &&
		math.Abs(speed-ahead.Speed) <= joinSpeedDifference &&
		d.emergencyGap(speed, ahead) >= 0
}
