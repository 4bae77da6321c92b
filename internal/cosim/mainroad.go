package cosim

import (
	"cmp"
	"slices"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// mainRoad is the slope for vehicles whose routes are not read.
type mainRoad struct {
	before map[*sumo.Edge]*sumo.Edge
	slopes map[*sumo.Edge]edgeSlopes
}

type edgeSlopes struct {
	*road.Profile
	start float64 // of the edge on the profile
}

// gradeAt returns the slope at a place on an edge. It is smoothed along the
// largest road that leads to the edge and on from it.
func (r *run) gradeAt(edge *sumo.Edge, position float64) float64 {
	m := &r.mainRoad
	if m.before == nil {
		m.before, m.slopes = map[*sumo.Edge]*sumo.Edge{}, map[*sumo.Edge]edgeSlopes{}
		for to, feeders := range predecessors(r.Network) {
			m.before[to] = slices.MaxFunc(feeders, compareRoads)
		}
	}
	slopes, known := m.slopes[edge]
	if !known {
		ids := []string{edge.ID}
		extend := func(next func(*sumo.Edge) *sumo.Edge) {
			for at, length := next(edge), 0.0; at != nil && length < 3*r.Terrain.Smoothing && !slices.Contains(ids, at.ID); at = next(at) {
				ids, length = append(ids, at.ID), length+edgeLength(at)
			}
		}
		extend(func(e *sumo.Edge) *sumo.Edge { return m.before[e] })
		slices.Reverse(ids)
		own := len(ids) - 1
		extend(func(e *sumo.Edge) *sumo.Edge {
			if next := successors(e); next != nil {
				return slices.MaxFunc(next, compareRoads)
			}
			return nil
		})
		along, _ := newRoute(r.Network, ids, "ignoring") // the edges are the network's
		slopes = edgeSlopes{r.slopesOf(along), along.legs[own].start}
		m.slopes[edge] = slopes
	}
	return slopes.MeanGrade(slopes.start+position, slopes.start+position)
}

func successors(edge *sumo.Edge) (next []*sumo.Edge) {
	for _, lane := range edge.Lanes {
		for _, link := range lane.Links {
			next = append(next, link.To.Edge)
		}
	}
	return next
}

func compareRoads(a, b *sumo.Edge) int {
	return cmp.Or(cmp.Compare(a.Lanes[0].Speed, b.Lanes[0].Speed), cmp.Compare(len(a.Lanes), len(b.Lanes)), cmp.Compare(a.ID, b.ID))
}
