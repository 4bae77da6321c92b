package scaffold

import (
	"iter"
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
)

// links yields the connections from an edge to the edges that are open to the trucks.
func (r *roads) links(from *sumo.Edge) iter.Seq[sumo.Link] {
	return func(yield func(sumo.Link) bool) {
		for _, lane := range from.Lanes {
			for _, link := range lane.Links {
				if r.speed[link.To.Edge] > 0 && !yield(link) {
					return
				}
			}
		}
	}
}

// through returns a route that passes the given edges, or nil if there is none.
func (r *roads) through(network *sumo.Network, ids []string) (route []*sumo.Edge) {
	for _, id := range ids {
		edge := network.Edges[id]
		if r.speed[edge] == 0 {
			return nil
		}
		way := []*sumo.Edge{edge}
		if route != nil {
			last := route[len(route)-1]
			if last == edge {
				continue
			}
			if _, adjacent := network.Via(last, edge); !adjacent {
				way = r.fastestWay(last, edge)
			}
		}
		if way == nil {
			return nil
		}
		route = append(route, way...)
	}
	return route
}

// fastestWay returns the edges after from, up to and including to, or nil if none lead there.
func (r *roads) fastestWay(from, to *sumo.Edge) (way []*sumo.Edge) {
	times := map[*sumo.Edge]float64{from: 0}
	before := map[*sumo.Edge]*sumo.Edge{}
	for queue := []*sumo.Edge{from}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if best, reached := times[to]; reached && times[at] >= best {
			continue
		}
		for link := range r.links(at) {
			next := link.To.Edge
			time := times[at] + r.drivingTime(next)
			if best, reached := times[next]; !reached || time < best {
				times[next] = time
				before[next] = at
				queue = append(queue, next)
			}
		}
	}
	for at := to; before[at] != nil; at = before[at] {
		way = append(way, at)
	}
	slices.Reverse(way)
	return way
}
