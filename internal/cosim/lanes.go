package cosim

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
)

// The reasons why a truck cannot be driven on, as events.csv gives them.
const (
	reasonLaneEnds   = "lane ends"
	reasonMustChange = "must change lane"
	reasonTakeTurns  = "merging in a jam"
	reasonClosed     = "lane closed"
	reasonSignal     = "signal"
	reasonYield      = "must yield"
	reasonStop       = "stop"
	reasonSlowRoad   = "slow road"
)

// obstacle is a place on a route where SUMO has to drive. Without one, its position is infinite.
type obstacle struct {
	position float64
	reason   string
}

var noObstacle = obstacle{position: math.Inf(1)}

// laneAhead says how a lane of a leg goes on along the route.
type laneAhead struct {
	next     *sumo.Lane // on the next leg; nil if it does not lead there
	obstacle            // the first that a truck meets if it keeps to this lane
}

// traceLanes works backwards from the route's end.
func (r *route) traceLanes(class string) {
	for i := len(r.legs) - 1; i >= 0; i-- {
		l := &r.legs[i]
		l.lanes = make([]laneAhead, len(l.edge.Lanes))
		for _, lane := range l.edge.Lanes {
			if i == len(r.legs)-1 {
				l.lanes[lane.Index].obstacle = noObstacle
				continue
			}
			end := l.start + lane.Length
			best := laneAhead{obstacle: obstacle{end, reasonLaneEnds}}
			for _, link := range lane.Links {
				if link.To.Edge != r.legs[i+1].edge || !link.To.Allows(class) || !lane.Allows(class) {
					continue
				}
				way := laneAhead{link.To, r.legs[i+1].lanes[link.To.Index].obstacle}
				if link.Signalled {
					way.obstacle = obstacle{end, reasonSignal}
				} else if link.Yields {
					way.obstacle = obstacle{end, reasonYield}
				}
				if best.next == nil || way.position > best.position {
					best = way
				}
			}
			l.lanes[lane.Index] = best
		}
	}
}

// laneOn returns the lane of the next leg that a truck will be in: the one that
// its lane leads to, or else that of the nearest lane which goes on.
func (l *leg) laneOn(lane *sumo.Lane) *sumo.Lane {
	for distance := range l.lanes {
		for _, i := range [2]int{lane.Index - distance, lane.Index + distance} {
			if i >= 0 && i < len(l.lanes) && l.lanes[i].next != nil {
				return l.lanes[i].next
			}
		}
	}
	return nil
}

// runsParallel reports whether no lanes fork, merge or end from a leg up to a position.
// Where they do, SUMO stops a truck dead that arrives in the middle of a lane change.
func (r *route) runsParallel(from int, position float64) bool {
	for i := from; i+1 < len(r.legs) && r.legs[i].start+edgeLength(r.legs[i].edge) < position; i++ {
		lanes, next := r.legs[i].edge.Lanes, r.legs[i+1].edge.Lanes
		if !slices.EqualFunc(lanes, next, func(a, b *sumo.Lane) bool { return len(a.Links) == 1 && a.Links[0].To == b }) {
			return false
		}
	}
	return true
}

// beside returns the lane next to another, if a class of vehicles may use it.
func beside(lane *sumo.Lane, side int, class string) *sumo.Lane {
	if i := lane.Index + side; i >= 0 && i < len(lane.Edge.Lanes) && lane.Edge.Lanes[i].Allows(class) {
		return lane.Edge.Lanes[i]
	}
	return nil
}

// leadsTo reports whether a vehicle gets from one normal lane to another, within
// a few links, without changing lane.
func leadsTo(from, to *sumo.Lane, links int) bool {
	return from == to || links > 0 && from.Edge != to.Edge &&
		slices.ContainsFunc(from.Links, func(link sumo.Link) bool { return leadsTo(link.To, to, links-1) })
}
