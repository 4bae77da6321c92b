package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/platoon"
)

// These keep a truck from following its partner, in the words of events.csv.
const (
	reasonCutIn     = "cut-in"
	reasonOtherLane = "other lane"
)

// overlap is how the route of a truck ahead lies on a truck's own.
type overlap struct {
	own, other *netgeom.Route
	// shift and legShift lead from a position or a leg of the other's route to one of its own.
	shift    float64
	legShift int
	// end is where the shared road ends, on its own route.
	end float64
	// parts says that the routes fork there. Otherwise one of the two trips ends there.
	parts bool
}

// findOverlap fails unless the other truck is on an edge that the first has yet to leave.
func findOverlap(t, other *snapshot.Truck) (overlap, bool) {
	own, theirs := t.Route.Legs, other.Route.Legs
	i, j := t.Route.Find(other.Leg().Edge, t.RouteIndex), other.RouteIndex
	if i < 0 {
		return overlap{}, false
	}
	o := overlap{own: t.Route, other: other.Route, shift: own[i].Start - theirs[j].Start, legShift: i - j}
	for i+1 < len(own) && j+1 < len(theirs) && own[i+1].Edge == theirs[j+1].Edge {
		i, j = i+1, j+1
	}
	o.end = own[i].End()
	o.parts = i+1 < len(own) && j+1 < len(theirs)
	return o, true
}

// lanesTo returns how many lanes a truck must move inwards to be behind the other.
func (o *overlap) lanesTo(t, other *snapshot.Truck) int {
	leg, lane := t.LegAndLane()
	otherLeg, otherLane := other.LegAndLane()
	for ; leg < otherLeg+o.legShift && lane != nil; leg++ {
		lane = t.Route.Legs[leg].Lanes[lane.Index].Next
	}
	if lane == nil || lane.Edge != otherLane.Edge {
		return 0
	}
	return otherLane.Index - lane.Index
}

// view returns where a truck stands towards the other: the gap, and what is in the way.
func (o *overlap) view(t, other *snapshot.Truck) formation.View {
	v := formation.View{
		Speed:   t.Speed,
		Gap:     other.Position + o.shift - other.Length - t.Position,
		Closing: t.Speed - other.Speed,
		Parts:   math.Inf(1),
	}
	if o.parts {
		v.Parts = o.end - t.Position
	}
	switch gap, seen := t.Gap(); {
	case t.TruckAhead == other:
		v.Gap = gap
	case o.lanesTo(t, other) != 0:
		v.Obstacle = reasonOtherLane
	case seen && gap < v.Gap:
		v.Obstacle = reasonCutIn
	case v.Gap <= world.SensorRange: // The lanes part, or one of the two is between lanes.
		v.Obstacle = reasonOtherLane
	}

	ahead := platoon.Ahead{Gap: v.Gap, Speed: other.Speed, MaxDecel: other.Physics.MaxDecel, Length: other.Length}
	ahead.SetCommanded(platoon.Command{Speed: other.Speed}, other.OwnDriver.Decel)
	cruiseSurplus := t.Driver.Surplus(v.Speed, ahead)
	ahead.Linked = true
	v.Surplus = t.Driver.Surplus(v.Speed, ahead)
	v.Slack = min(v.Surplus, cruiseSurplus)
	v.Safe = t.Driver.Safe(v.Speed, ahead)
	return v
}
