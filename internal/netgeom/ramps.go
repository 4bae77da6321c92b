package netgeom

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// mainRoadLimit is the lowest speed limit of a road that has on-ramps.
	mainRoadLimit = 70*units.KMH - LimitRounding
	// rampReach, in m, is how far a ramp extends: at least so far before its junction, and at most so far after it.
	rampReach = 500.0
)

// Ramps is the on-ramps of a network. The zero value has none.
type Ramps struct {
	// IDs names each ramp's last edge, in order.
	IDs   []string
	edges map[*sumo.Edge]bool
	// merging holds the lanes after a ramp that the main road does not lead into.
	merging map[*sumo.Lane]bool
}

// Has reports whether an edge is part of an on-ramp.
func (r *Ramps) Has(edge *sumo.Edge) bool { return r.edges[edge] }

// IsMerging reports whether a vehicle that came from an on-ramp has yet to merge, at a place on a lane.
// An acceleration lane counts to its end, and a lane that goes on only for a stretch.
func (r *Ramps) IsMerging(lane *sumo.Lane, position float64) bool {
	return lane.Edge.Internal || r.merging[lane] && (len(lane.Links) == 0 || position < rampReach)
}

// FindRamps takes an edge for an on-ramp if all it does is join a larger, fast road without a signal.
// That road must have two lanes or more.
func FindRamps(network *sumo.Network) Ramps {
	before := predecessors(network)
	signalled := func(l sumo.Link) bool { return l.Signalled }
	var last []*sumo.Edge
	for _, feeders := range before {
		main := slices.MaxFunc(feeders, compareSizes)
		if len(main.Lanes) < 2 || main.Lanes[0].Speed < mainRoadLimit {
			continue
		}
		for _, edge := range feeders {
			if compareSizes(edge, main) < 0 && onlySuccessor(edge) != nil && !hasLink(edge, signalled) {
				last = append(last, edge)
			}
		}
	}
	return layRamps(last, before)
}

// NamedRamps returns the ramps that end with the given edges.
func NamedRamps(network *sumo.Network, ids []string) (Ramps, error) {
	var last []*sumo.Edge
	for _, id := range ids {
		edge := network.Edges[id]
		if edge == nil || edge.Internal {
			return Ramps{}, fmt.Errorf("the network has no edge %q", id)
		}
		last = append(last, edge)
	}
	return layRamps(last, predecessors(network)), nil
}

func layRamps(last []*sumo.Edge, before map[*sumo.Edge][]*sumo.Edge) Ramps {
	ramps := Ramps{edges: map[*sumo.Edge]bool{}, merging: map[*sumo.Lane]bool{}}
	for _, ramp := range last {
		ramps.IDs = append(ramps.IDs, ramp.ID)
		length := 0.0
		for edge := ramp; !ramps.edges[edge]; edge = before[edge][0] {
			ramps.edges[edge] = true
			length += EdgeLength(edge)
			if length >= rampReach || len(before[edge]) != 1 || onlySuccessor(before[edge][0]) == nil {
				break
			}
		}
		for _, lane := range ramp.Lanes {
			for _, link := range lane.Links {
				ramps.merging[link.To] = !slices.ContainsFunc(before[link.To.Edge], func(other *sumo.Edge) bool {
					return other != ramp && hasLink(other, func(l sumo.Link) bool { return l.To == link.To })
				})
			}
		}
	}
	slices.Sort(ramps.IDs)
	return ramps
}

// compareSizes ranks roads that meet by right of way, then by lanes, then by speed.
func compareSizes(a, b *sumo.Edge) int {
	priority := func(edge *sumo.Edge) int {
		if hasLink(edge, func(l sumo.Link) bool { return !l.Yields }) {
			return 1
		}
		return 0
	}
	return cmp.Or(
		cmp.Compare(priority(a), priority(b)),
		cmp.Compare(len(a.Lanes), len(b.Lanes)),
		cmp.Compare(a.Lanes[0].Speed, b.Lanes[0].Speed),
	)
}
