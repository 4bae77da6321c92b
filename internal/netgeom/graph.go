package netgeom

import (
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
)

// successors returns the edge at the end of each link from an edge, so one edge may stand several times.
func successors(edge *sumo.Edge) (next []*sumo.Edge) {
	for _, lane := range edge.Lanes {
		for _, link := range lane.Links {
			next = append(next, link.To.Edge)
		}
	}
	return next
}

// onlySuccessor is nil for an edge that leads to none, or to several.
func onlySuccessor(edge *sumo.Edge) *sumo.Edge {
	if next := slices.Compact(successors(edge)); len(next) == 1 {
		return next[0]
	}
	return nil
}

// predecessors gives the edges that lead to each, in no order.
func predecessors(network *sumo.Network) map[*sumo.Edge][]*sumo.Edge {
	before := map[*sumo.Edge][]*sumo.Edge{}
	for _, from := range network.Edges {
		for _, to := range successors(from) {
			if !from.Internal && !slices.Contains(before[to], from) {
				before[to] = append(before[to], from)
			}
		}
	}
	return before
}

func hasLink(edge *sumo.Edge, such func(sumo.Link) bool) bool {
	return slices.ContainsFunc(edge.Lanes, func(lane *sumo.Lane) bool { return slices.ContainsFunc(lane.Links, such) })
}
