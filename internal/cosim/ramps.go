package cosim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// mainRoadLimit is the lowest speed limit of a road that has on-ramps.
	mainRoadLimit = 70*units.KMH - LimitRounding
	// rampReach, in m, is how far before and after its junction a ramp's delay is counted, at least and at most.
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

// FindRamps takes an edge for an on-ramp if all it does is join a larger, fast road of two lanes or more, without a signal.
func FindRamps(network *sumo.Network) Ramps {
	before := predecessors(network)
	var last []*sumo.Edge
	for _, feeders := range before {
		main := slices.MaxFunc(feeders, compareSizes)
		for _, edge := range feeders {
			lesser := compareSizes(edge, main) < 0
			if lesser && len(main.Lanes) > 1 && main.Lanes[0].Speed >= mainRoadLimit && onlySuccessor(edge) != nil && !hasLink(edge, func(l sumo.Link) bool { return l.Signalled }) {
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
		for edge, length := ramp, 0.0; !ramps.edges[edge]; edge = before[edge][0] {
			ramps.edges[edge] = true
			if length += edgeLength(edge); length >= rampReach || len(before[edge]) != 1 || onlySuccessor(before[edge][0]) == nil {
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
	priority := func(edge *sumo.Edge) float64 {
		if hasLink(edge, func(l sumo.Link) bool { return !l.Yields }) {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(priority(a), priority(b)), cmp.Compare(len(a.Lanes), len(b.Lanes)), cmp.Compare(a.Lanes[0].Speed, b.Lanes[0].Speed))
}

func hasLink(edge *sumo.Edge, such func(sumo.Link) bool) bool {
	return slices.ContainsFunc(edge.Lanes, func(lane *sumo.Lane) bool { return slices.ContainsFunc(lane.Links, such) })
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

// chargeRamp books the time that a vehicle loses, against the speed it wants, until it has merged.
func (r *run) chargeRamp(p *participant, next state, duration float64) {
	ramps := &r.Impact.Ramps
	if ramps.IDs == nil {
		return
	}
	lane := r.laneOf(p, next.lane)
	if lane == nil {
		return
	}
	// An acceleration lane counts to its end, and a lane that goes on only so far.
	merging := lane.Edge.Internal || ramps.merging[lane] && (len(lane.Links) == 0 || next.lanePosition < rampReach)
	if p.fromRamp = ramps.edges[lane.Edge] || p.fromRamp && merging; !p.fromRamp {
		return
	}
	if math.IsNaN(p.account.RampDelay) {
		p.account.RampDelay = 0
	}
	p.account.RampDelay += duration * max(1-next.speed/min(lane.Limit(p.class)*p.speedFactor, p.topSpeed), 0)
}
