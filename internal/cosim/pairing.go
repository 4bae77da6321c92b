package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/platoon"
)

// What keeps a truck from following its partner, as events.csv gives it.
const (
	reasonCutIn     = "cut-in"
	reasonOtherLane = "other lane"
)

// pairing is what a truck keeps about its partner.
type pairing struct {
	overlap
	link   *platoon.Link
	heard  platoon.Message
	silent bool
	view   formation.View
}

// overlap is how the route of a truck ahead lies on a truck's own.
type overlap struct {
	own, other *route
	shift      float64 // from a position on the other's route to one on its own
	legShift   int
	end        float64 // of what they share, on its own route
	parts      bool    // both go on from there
}

// findOverlap fails unless the other truck is on an edge that t has yet to leave.
func findOverlap(t, other *truck) (overlap, bool) {
	own, theirs := t.route.legs, other.route.legs
	i, j := t.route.find(theirs[other.routeIndex].edge, t.routeIndex), other.routeIndex
	if i < 0 {
		return overlap{}, false
	}
	o := overlap{own: t.route, other: other.route, shift: own[i].start - theirs[j].start, legShift: i - j}
	for i+1 < len(own) && j+1 < len(theirs) && own[i+1].edge == theirs[j+1].edge {
		i, j = i+1, j+1
	}
	o.end, o.parts = own[i].start+edgeLength(own[i].edge), i+1 < len(own) && j+1 < len(theirs)
	return o, true
}

// lanesTo returns how many lanes t must move inwards to be behind the other truck.
func (o overlap) lanesTo(t, other *truck) int {
	leg, lane := t.place()
	otherLeg, otherLane := other.place()
	for ; leg < otherLeg+o.legShift && lane != nil; leg++ {
		lane = t.route.legs[leg].lanes[lane.Index].next
	}
	if lane == nil || lane.Edge != otherLane.Edge {
		return 0
	}
	return otherLane.Index - lane.Index
}

// view returns what t knows of a truck ahead, but for the link.
func (r *run) view(t, other *truck, o overlap) formation.View {
	v := formation.View{
		Speed: t.state.speed, Gap: other.position + o.shift - other.length - t.position, Closing: t.state.speed - other.state.speed,
		WishDifference: r.wish(t, t.lane) - r.wish(other.member.Head().Truck, t.lane),
		Declared:       t.declared == other.id,
		Parts:          math.Inf(1),
	}
	if o.parts {
		v.Parts = o.end - t.position
	}
	switch gap, seen := t.gap(); {
	case seen && t.leader.ID == other.id:
		v.Gap = gap
	case o.lanesTo(t, other) != 0:
		v.Obstacle = reasonOtherLane
	case seen && gap < v.Gap:
		v.Obstacle = reasonCutIn
	case v.Gap <= sensorRange: // the lanes part, or one of the two is between lanes
		v.Obstacle = reasonOtherLane
	}

	ahead := platoon.Ahead{Gap: v.Gap, Speed: other.state.speed, MaxDecel: other.physics.MaxDecel, Length: other.length}
	cruiseSurplus := t.driver.Surplus(v.Speed, ahead)
	ahead.Linked = true
	v.Surplus, v.Safe = t.driver.Surplus(v.Speed, ahead), t.driver.Safe(v.Speed, ahead)
	v.Slack = min(v.Surplus, cruiseSurplus)
	return v
}

func (t *truck) partnerLength() float64 {
	if partner := t.member.Partner(); partner != nil {
		return partner.Truck.length
	}
	return 0
}
