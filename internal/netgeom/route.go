// Package netgeom works out what a network's geometry means for a drive:
// where a route's lanes lead, its slopes, the on-ramps, and the zones of a study.
// It knows nothing of a running simulation.
package netgeom

import (
	"fmt"
	"slices"
	"sort"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// AnyClass is SUMO's class of vehicles that may use every lane.
const AnyClass = "ignoring"

// LimitRounding is in m/s. It lets a network's 16.66 m/s pass for 60 km/h.
const LimitRounding = 0.05

// Route is a way through the network. Positions on it are metres from its start.
type Route struct {
	Legs   []Leg
	Length float64
	// Slopes is nil unless the route comes from [Routes.Take].
	Slopes *road.Profile

	class  string
	access Access
}

// Leg is one edge of a route.
type Leg struct {
	Edge  *sumo.Edge
	Via   []*sumo.Lane // across the junction before the edge
	Start float64
	Lanes []LaneAhead // by the lane's index
}

// End returns the position at which the leg's edge ends.
func (l *Leg) End() float64 { return l.Start + EdgeLength(l.Edge) }

// NewRoute lays out a list of edges for a class of vehicles.
func NewRoute(network *sumo.Network, edges []string, class string) (*Route, error) {
	r := &Route{Legs: make([]Leg, len(edges)), class: class}
	for i, id := range edges {
		leg := &r.Legs[i]
		if leg.Edge = network.Edges[id]; leg.Edge == nil {
			return nil, fmt.Errorf("the network has no edge %q", id)
		}
		if i > 0 {
			// Edges need not be connected, since SUMO lets a broken route run if told to.
			leg.Via, _ = network.Via(r.Legs[i-1].Edge, leg.Edge)
		}
		for _, lane := range leg.Via {
			r.Length += lane.Length
		}
		leg.Start = r.Length
		r.Length += EdgeLength(leg.Edge)
	}
	r.traceLanes()
	return r, nil
}

// Access says whether a class of vehicles may use a lane, for the lanes where that differs from the network.
type Access map[*sumo.Lane]bool

// With returns the route as it is after some lanes were closed or opened. It keeps the map.
func (r *Route) With(access Access) *Route {
	changed := *r
	changed.Legs, changed.access = slices.Clone(r.Legs), access
	changed.traceLanes()
	return &changed
}

// Allows reports whether the route's class of vehicles may use a lane.
func (r *Route) Allows(lane *sumo.Lane) bool {
	if allowed, changed := r.access[lane]; changed {
		return allowed
	}
	return lane.Allows(r.class)
}

// Find returns the first leg on an edge from a given leg on, or -1.
func (r *Route) Find(edge *sumo.Edge, from int) int {
	if i := slices.IndexFunc(r.Legs[from:], func(l Leg) bool { return l.Edge == edge }); i >= 0 {
		return from + i
	}
	return -1
}

// LegAt returns the leg at a position. A junction counts to the leg before it.
func (r *Route) LegAt(position float64) *Leg {
	after := sort.Search(len(r.Legs), func(i int) bool { return r.Legs[i].Start > position })
	return &r.Legs[max(after-1, 0)]
}

// EdgeLength returns the length of an edge, which SUMO gives to all its lanes.
func EdgeLength(edge *sumo.Edge) float64 { return edge.Lanes[0].Length }
