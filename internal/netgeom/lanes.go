package netgeom

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
)

// These are the obstacles that a network has, in the words of events.csv.
const (
	ReasonLaneEnds = "lane ends"
	ReasonClosed   = "lane closed"
	ReasonSignal   = "signal"
	ReasonYield    = "must yield"
)

// Obstacle is a place on a route past which a truck cannot simply drive on.
type Obstacle struct {
	Position float64 // m; infinite if there is no obstacle
	Reason   string
}

// LaneAhead says how a lane of a leg goes on along the route.
type LaneAhead struct {
	// Next is the lane of the next leg that it leads to, or nil.
	Next *sumo.Lane
	// Obstacle is the first that a truck meets if it keeps to this lane.
	Obstacle Obstacle
}

// traceLanes works backwards from the route's end, so that each lane inherits the obstacle of the next.
func (r *Route) traceLanes() {
	for i := len(r.Legs) - 1; i >= 0; i-- {
		leg := &r.Legs[i]
		leg.Lanes = make([]LaneAhead, len(leg.Edge.Lanes))
		for _, lane := range leg.Edge.Lanes {
			if i == len(r.Legs)-1 {
				leg.Lanes[lane.Index].Obstacle.Position = math.Inf(1)
			} else {
				leg.Lanes[lane.Index] = r.bestLink(lane, leg.Start+lane.Length, &r.Legs[i+1])
			}
		}
	}
}

// bestLink chooses the link into the next leg that leaves the longest open road. The lane ends at position end.
func (r *Route) bestLink(lane *sumo.Lane, end float64, next *Leg) LaneAhead {
	best := LaneAhead{Obstacle: Obstacle{end, ReasonLaneEnds}}
	for _, link := range lane.Links {
		if link.To.Edge != next.Edge {
			continue
		}
		if !r.Allows(link.To) || !r.Allows(lane) {
			if best.Next == nil && link.To.Allows(r.class) && lane.Allows(r.class) {
				best.Obstacle.Reason = ReasonClosed
			}
			continue
		}
		way := LaneAhead{link.To, next.Lanes[link.To.Index].Obstacle}
		if link.Signalled {
			way.Obstacle = Obstacle{end, ReasonSignal}
		} else if link.Yields {
			way.Obstacle = Obstacle{end, ReasonYield}
		}
		if best.Next == nil || way.Obstacle.Position > best.Obstacle.Position {
			best = way
		}
	}
	return best
}

// LaneAfter returns the lane of the next leg that a truck in a lane of this leg will be in.
// If its lane ends, that is where the nearest lane which goes on leads.
func (l *Leg) LaneAfter(lane *sumo.Lane) *sumo.Lane {
	for distance := range l.Lanes {
		for _, i := range [2]int{lane.Index - distance, lane.Index + distance} {
			if i >= 0 && i < len(l.Lanes) && l.Lanes[i].Next != nil {
				return l.Lanes[i].Next
			}
		}
	}
	return nil
}

// RunsParallel reports whether no lanes fork, merge or end from a leg up to a position.
func (r *Route) RunsParallel(from int, position float64) bool {
	leadsOnlyTo := func(a, b *sumo.Lane) bool { return len(a.Links) == 1 && a.Links[0].To == b }
	for i := from; i+1 < len(r.Legs) && r.Legs[i].End() < position; i++ {
		if !slices.EqualFunc(r.Legs[i].Edge.Lanes, r.Legs[i+1].Edge.Lanes, leadsOnlyTo) {
			return false
		}
	}
	return true
}

// RunsBeside reports whether a lane of a leg and its neighbour go on side by side along the route, up to a position.
func (r *Route) RunsBeside(from int, lane, neighbor *sumo.Lane, position float64) bool {
	offset := neighbor.Index - lane.Index
	for i := from; i+1 < len(r.Legs) && r.Legs[i].End() < position; i++ {
		lane, neighbor = r.Legs[i].Lanes[lane.Index].Next, r.Legs[i].Lanes[neighbor.Index].Next
		if lane == nil || neighbor == nil || neighbor.Index-lane.Index != offset {
			return false
		}
	}
	return true
}

// Beside returns the lane whose index differs by an offset, or nil if a class of vehicles has no such lane.
func Beside(lane *sumo.Lane, offset int, class string) *sumo.Lane {
	lanes := lane.Edge.Lanes
	if i := lane.Index + offset; i >= 0 && i < len(lanes) && lanes[i].Allows(class) {
		return lanes[i]
	}
	return nil
}

// LeadsTo reports whether a vehicle gets from one normal lane to another, within a number of links,
// without changing lane.
func LeadsTo(from, to *sumo.Lane, links int) bool {
	if from == to {
		return true
	}
	if links == 0 || from.Edge == to.Edge {
		return false
	}
	return slices.ContainsFunc(from.Links, func(link sumo.Link) bool { return LeadsTo(link.To, to, links-1) })
}
