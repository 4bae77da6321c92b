package netgeom

import (
	"errors"
	"fmt"

	"github.com/slipstream-sim/slipstream/sumo"
)

// Place is a position on a lane, in metres from its start. The lane is nil off the road.
type Place struct {
	Lane         *sumo.Lane
	LanePosition float64
}

// Zone is a stretch of road with an account of its own.
type Zone struct {
	// starts gives the distance from the start of the zone to that of each edge.
	starts map[*sumo.Edge]float64
	length float64
}

// NewZone lays a zone over consecutive edges, from start metres into the first to end metres into the last.
// An end of zero is the end of that edge.
func NewZone(network *sumo.Network, edges []string, start, end float64) (Zone, error) {
	if len(edges) == 0 {
		return Zone{}, errors.New("it has no edges; list them in driving order")
	}
	z := Zone{starts: map[*sumo.Edge]float64{}, length: -start}
	add := func(edge *sumo.Edge) {
		z.starts[edge] = z.length
		z.length += EdgeLength(edge)
	}
	var previous *sumo.Edge
	for _, id := range edges {
		edge := network.Edges[id]
		if edge == nil || edge.Internal {
			return Zone{}, fmt.Errorf("the network has no edge %q", id)
		}
		if previous != nil {
			via, connected := network.Via(previous, edge)
			if !connected {
				const advice = "list every edge, in driving order"
				return Zone{}, fmt.Errorf("edge %q does not lead to edge %q; %s", previous.ID, id, advice)
			}
			for _, lane := range via {
				add(lane.Edge)
			}
		}
		add(edge)
		previous = edge
	}

	first, last := EdgeLength(network.Edges[edges[0]]), EdgeLength(previous)
	if !(start >= 0 && start < first) {
		return Zone{}, fmt.Errorf("its start, %g m, is not on edge %q, which is %g m long", start, edges[0], first)
	}
	if !(end >= 0 && end <= last) {
		return Zone{}, fmt.Errorf("its end, %g m, is not on edge %q, which is %g m long", end, previous.ID, last)
	}
	if end > 0 {
		z.length -= last - end
	}
	if z.length <= 0 {
		return Zone{}, fmt.Errorf("its end, %g m, must come after its start, %g m", end, start)
	}
	return z, nil
}

// Share returns how much, from 0 to 1, of a distance driven between two places lies in the zone.
func (z *Zone) Share(from, to Place, distance float64) float64 {
	var begin float64
	if position, known := z.locate(to); known {
		begin = position - distance
	} else if begin, known = z.locate(from); !known {
		return 0
	}
	if begin >= 0 && begin+distance <= z.length {
		return 1
	}
	if inside := min(begin+distance, z.length) - max(begin, 0); inside > 0 {
		return inside / distance
	}
	return 0
}

// locate returns the metres from the zone's start to a place on one of its edges.
func (z *Zone) locate(p Place) (position float64, known bool) {
	if p.Lane == nil {
		return 0, false
	}
	start, known := z.starts[p.Lane.Edge]
	return start + p.LanePosition, known
}
