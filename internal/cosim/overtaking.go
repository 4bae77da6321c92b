package cosim

import "github.com/slipstream-sim/slipstream/traci"

// SUMO's drivers part by chance, as their speeds jitter. Two trucks on cruise
// control at one speed would drive abreast for ever, shelter neither, and dam
// the cars. That would make every other strategy look better.
const (
	// A truck outpaces another if it wants this much more speed, in m/s, or has this share more power for its mass.
	outpaceSpeed, outpacePower = 0.5, 0.1
	// dropBack, in m/s, is how much slower the rear one of two trucks abreast gets.
	dropBack = 1.5
)

func (r *run) outpaces(t, other *truck) bool {
	ownPower, otherPower := t.physics.Power/t.physics.Mass, other.physics.Power/other.physics.Mass
	wish := r.wish(t, t.lane)
	return wish > r.wish(other.member.Leader().Truck, t.lane)+outpaceSpeed ||
		ownPower > (1+outpacePower)*otherPower && other.state.speed < wish-outpaceSpeed
}

// couldPass is false behind a truck that it would only draw level with.
func (r *run) couldPass(t *truck) bool {
	ahead, _ := r.truckAhead(t)
	return ahead == nil || ahead.driver == nil || !r.flows(t) || r.outpaces(t, ahead)
}

// isAbreast reports whether a truck should drop behind another, which is a gap
// ahead on a side, so that the inner of the two can move over.
func (r *run) isAbreast(t, other *truck, side traci.Side, gap float64) bool {
	if other == nil || other.driver == nil || other.lane == nil || other.lane.Edge != t.lane.Edge || t.member.Partner() != nil {
		return false
	}
	inner, outer := t, other
	if side == traci.Inner {
		inner, outer = other, t
	}
	unhindered := other.state.speed > r.wish(other, other.lane)-dropBack
	mayMove := inner.openIn(outer.lane.Index) >= min(r.rules.LeaveDistance+laneNotice, inner.openIn(inner.lane.Index))
	return unhindered && mayMove && !r.soonNeeds(t, side) && !r.outpaces(t, other) && !r.outpaces(other, t) && gap < t.state.speed*r.Control.Settings.Cruise.TimeGap
}
