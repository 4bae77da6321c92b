package tactics

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/sumo"
)

// lineUp holds the trucks that can platoon, by edge and in driving order from the rear.
type lineUp struct {
	byEdge  map[*sumo.Edge][]*snapshot.Truck
	edges   []*sumo.Edge // that have any truck
	longest float64      // m, of the trucks
}

func (l *lineUp) fill(trucks []*snapshot.Truck) {
	if l.byEdge == nil {
		l.byEdge = map[*sumo.Edge][]*snapshot.Truck{}
	}
	for _, edge := range l.edges {
		clear(l.byEdge[edge]) // This lets go of trucks that have left.
		l.byEdge[edge] = l.byEdge[edge][:0]
	}
	l.edges, l.longest = l.edges[:0], 0
	for _, t := range trucks {
		if !canPlatoon(t) {
			continue
		}
		edge := t.Leg().Edge
		if len(l.byEdge[edge]) == 0 {
			l.edges = append(l.edges, edge)
		}
		l.byEdge[edge] = append(l.byEdge[edge], t)
		l.longest = max(l.longest, t.Length)
	}
	for _, edge := range l.edges {
		slices.SortStableFunc(l.byEdge[edge], func(a, b *snapshot.Truck) int {
			return cmp.Compare(intoLeg(a), intoLeg(b))
		})
	}
}

// ahead yields the trucks on a truck's route that may be within a gap of some metres, nearest first.
func (l *lineUp) ahead(t *snapshot.Truck, metres float64) iter.Seq[*snapshot.Truck] {
	// The radar's gap may be shorter than that along the route, which takes one way across a junction for all lanes.
	const leeway = 100.0 // m
	return func(yield func(*snapshot.Truck) bool) {
		reach := t.Position + metres
		for i := t.RouteIndex; i < len(t.Route.Legs) && t.Route.Legs[i].Start <= reach; i++ {
			leg := &t.Route.Legs[i]
			line := l.byEdge[leg.Edge]
			first := sort.Search(len(line), func(k int) bool { return leg.Start+intoLeg(line[k]) > t.Position })
			for _, other := range line[first:] {
				if leg.Start+intoLeg(other) > reach+l.longest+leeway || other != t && !yield(other) {
					return
				}
			}
		}
	}
}

// intoLeg returns the metres that a truck has driven since the start of its leg.
func intoLeg(t *snapshot.Truck) float64 { return t.Position - t.Leg().Start }
