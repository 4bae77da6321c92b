package measure

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

// minSlowLane, in m, is how far a slower lane must go on along a route for the lane beside it to be a passing lane.
// Acceleration, weaving and exit lanes are shorter.
const minSlowLane = 1000.0

// passingLane follows one truck's use of passing lanes. It goes by the network alone, whoever drives.
type passingLane struct {
	route *netgeom.Route
	// reach holds, by leg and lane, the position up to which the lane goes on along the route.
	reach [][]float64
	// in says that the truck is in a passing lane, and stay for how many seconds it has been without a break.
	in   bool
	stay float64
}

// advance returns how much of the step that a truck has just driven counts as time in a passing lane.
func (p *passingLane) advance(t *snapshot.Truck, step float64) float64 {
	switch {
	case t.Lane == nil || t.Route == nil:
		p.in = false
	case t.Lane.Edge.Internal: // A junction counts as the road before it.
	case !t.OnRoute: // It overtakes in a lane of the opposite direction, whose edge is not the route's.
		p.in = true
	default:
		p.in = p.hasSlowerLane(t)
	}
	if !p.in {
		p.leave()
		return 0
	}
	p.stay += step
	return step
}

func (p *passingLane) leave() { p.in, p.stay = false, 0 }

// hasSlowerLane looks no further than the first lane that the truck may not use, as it cannot cross that.
func (p *passingLane) hasSlowerLane(t *snapshot.Truck) bool {
	if t.Lane.Index == 0 {
		return false
	}
	if p.route != t.Route {
		p.route, p.reach = t.Route, laneReach(t.Route, t.Class)
	}
	for i := t.Lane.Index - 1; i >= 0 && t.Lane.Edge.Lanes[i].Allows(t.Class); i-- {
		if p.reach[t.RouteIndex][i] >= t.Position+minSlowLane {
			return true
		}
	}
	return false
}

// laneReach returns, by leg and lane, the position up to which a class of vehicles can follow a route
// without changing lane. It is infinite for a lane that goes on to the route's end.
func laneReach(route *netgeom.Route, class string) [][]float64 {
	reach := make([][]float64, len(route.Legs))
	for i, leg := range slices.Backward(route.Legs) {
		last := i == len(route.Legs)-1
		roadGoesOn := slices.ContainsFunc(leg.Edge.Lanes, func(l *sumo.Lane) bool { return len(l.Links) > 0 })
		for _, lane := range leg.Edge.Lanes {
			end := leg.End()
			if last && (len(lane.Links) > 0 || !roadGoesOn) {
				end = math.Inf(1)
			}
			for _, link := range lane.Links {
				if !last && link.To.Edge == route.Legs[i+1].Edge && link.To.Allows(class) && !mergesInwards(lane, link) {
					end = max(end, reach[i+1][link.To.Index])
				}
			}
			reach[i] = append(reach[i], end)
		}
	}
	return reach
}

// mergesInwards reports whether a link is the end of its lane, in that it yields to the lane on its fast side.
func mergesInwards(lane *sumo.Lane, link sumo.Link) bool {
	inner := netgeom.Beside(lane, 1, netgeom.AnyClass)
	return link.Yields && !link.Signalled && inner != nil &&
		slices.ContainsFunc(inner.Links, func(l sumo.Link) bool { return l.To == link.To })
}
