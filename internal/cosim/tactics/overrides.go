package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
)

// overrides chooses which of SUMO's settings a truck's present role needs changed. It has no state.
type overrides struct {
	motives *Motives
	lanes   *Lanes
}

// forLanes returns those that affect the choice of lane, for a truck that we drive.
func (o *overrides) forLanes(t *snapshot.Truck) world.Overrides {
	return world.Overrides{
		HoldLane:       o.lanes.holds(t),
		NoOvertaking:   !o.motives.mayGainSpeed(t) || isBlindToOvertakers(t),
		NoKeepingOuter: !o.motives.mayKeepOuter(t),
	}
}

// isBlindToOvertakers reports whether a truck on a two-way road has only just entered its edge, or is about to leave.
// SUMO's driver then misses a vehicle on the opposite lane that is overtaking it, and would pull out into that one.
func isBlindToOvertakers(t *snapshot.Truck) bool {
	const blind = 50.0 // m
	nearJunction := t.RouteIndex > 0 && t.LanePosition < blind || t.Lane.Length-t.LanePosition < t.Speed*SurveyPeriod
	return t.Lane.Opposite != nil && nearJunction
}
