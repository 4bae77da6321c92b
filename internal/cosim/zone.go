package cosim

import (
	"errors"
	"fmt"

	"github.com/slipstream-sim/slipstream/sumo"
)

// Zone is a stretch of road with an account of its own.
type Zone struct {
	// laneStarts gives the distance from the start of the zone to that of each lane.
	laneStarts map[string]float64
	length     float64
}

// NewZone lays a zone over consecutive edges, from start metres into the first
// to end metres into the last. An end of zero is the end of that edge.
func NewZone(network *sumo.Network, edges []string, start, end float64) (Zone, error) {
	if len(edges) == 0 {
		return Zone{}, errors.New("it has no edges; list them in driving order")
	}
	z := Zone{laneStarts: map[string]float64{}, length: -start}
	add := func(edge *sumo.Edge) {
		for _, lane := range edge.Lanes {
			z.laneStarts[lane.ID] = z.length
		}
		z.length += edgeLength(edge)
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
				return Zone{}, fmt.Errorf("edge %q does not lead to edge %q; list every edge, in driving order", previous.ID, id)
			}
			for _, lane := range via {
				add(lane.Edge)
			}
		}
		add(edge)
		previous = edge
	}

	if first := edgeLength(network.Edges[edges[0]]); !(start >= 0 && start < first) {
		return Zone{}, fmt.Errorf("its start, %g m, is not on edge %q, which is %g m long", start, edges[0], first)
	}
	if last := edgeLength(previous); !(end >= 0 && end <= last) {
		return Zone{}, fmt.Errorf("its end, %g m, is not on edge %q, which is %g m long", end, previous.ID, last)
	} else if end > 0 {
		z.length -= last - end
	}
	if z.length <= 0 {
		return Zone{}, fmt.Errorf("its end, %g m, must come after its start, %g m", end, start)
	}
	return z, nil
}

// share returns how much of the distance between two samples lies in the zone.
func (z *Zone) share(from, to state, distance float64) float64 {
	var begin float64
	if start, ok := z.laneStarts[to.lane]; ok {
		begin = start + to.lanePosition - distance
	} else if start, ok := z.laneStarts[from.lane]; ok {
		begin = start + from.lanePosition
	} else {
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

func edgeLength(edge *sumo.Edge) float64 { return edge.Lanes[0].Length }
