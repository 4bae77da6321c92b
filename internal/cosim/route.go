package cosim

import (
	"context"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// route is a truck's way through the network. Positions are metres from its start.
type route struct {
	id     string
	legs   []leg
	length float64
	slopes *road.Profile
}

// leg is one edge of a route.
type leg struct {
	edge  *sumo.Edge
	via   []*sumo.Lane // across the junction before it
	start float64
	lanes []laneAhead // by index
}

func newRoute(network *sumo.Network, edges []string, class string) (*route, error) {
	r := &route{legs: make([]leg, len(edges))}
	for i, edge := range edges {
		l := &r.legs[i]
		if l.edge = network.Edges[edge]; l.edge == nil {
			return nil, fmt.Errorf("the network has no edge %q", edge)
		}
		if i > 0 {
			l.via, _ = network.Via(r.legs[i-1].edge, l.edge) // SUMO lets a broken route run if told to
		}
		for _, lane := range l.via {
			r.length += lane.Length
		}
		l.start = r.length
		r.length += edgeLength(l.edge)
	}
	r.traceLanes(class)
	return r, nil
}

// find returns the first leg on an edge from a given leg on, or -1.
func (r *route) find(edge *sumo.Edge, from int) int {
	if i := slices.IndexFunc(r.legs[from:], func(l leg) bool { return l.edge == edge }); i >= 0 {
		return from + i
	}
	return -1
}

// followRoutes locates each truck on its route, and reads the route anew when SUMO has changed it.
func (r *run) followRoutes(ctx context.Context) error {
	if err := r.readChangedRoutes(ctx); err != nil {
		return err
	}
	for _, t := range r.trucks {
		if t.lane = r.laneOf(t.participant, t.state.lane); t.lane == nil || !t.state.onRoad() || !t.onRoute() {
			t.lane = nil
			continue
		}
		// Within a junction the route index lags, and the odometer has to do.
		if !t.lane.Edge.Internal {
			t.offset = t.route.legs[t.routeIndex].start + t.state.lanePosition - t.state.odometer
			r.checkStranded(t)
		}
		t.position = t.state.odometer + t.offset
	}
	return nil
}

func (t *truck) onRoute() bool {
	return t.route != nil && t.routeIndex >= 0 && t.routeIndex < len(t.route.legs) &&
		(t.lane.Edge.Internal || t.lane.Edge == t.route.legs[t.routeIndex].edge)
}

func (r *run) readChangedRoutes(ctx context.Context) error {
	type change struct {
		*truck
		edges []string
	}
	var changes []*change
	for _, t := range r.trucks {
		if t.route == nil || t.route.id != t.routeID {
			c := &change{truck: t}
			changes = append(changes, c)
			r.conn.Get(t.id, traci.VehicleRoute.Into(&c.edges))
		}
	}
	if changes == nil {
		return nil
	}
	if err := r.flush(ctx); err != nil {
		return err
	}
	for _, c := range changes {
		next, err := r.takeRoute(c.routeID, c.edges, c.class)
		if err != nil {
			return fmt.Errorf("route of truck %q: %w", c.id, err)
		}
		if c.route != nil {
			r.log("reroute", c.truck, "")
		}
		// Until the truck is out of a junction, it is placed at the junction's start.
		if c.route = next; c.routeIndex >= 0 && c.routeIndex < len(next.legs) {
			at := next.legs[c.routeIndex]
			c.offset = at.start + edgeLength(at.edge) + c.state.lanePosition - c.state.odometer
		}
	}
	return nil
}

// place returns the truck's leg and its lane there. In a junction, they are those that come next.
func (t *truck) place() (leg int, lane *sumo.Lane) {
	if !t.lane.Edge.Internal {
		return t.routeIndex, t.lane
	}
	if next := t.routeIndex + 1; next < len(t.route.legs) && len(t.lane.Links) > 0 && t.lane.Links[0].To.Edge == t.route.legs[next].edge {
		return next, t.lane.Links[0].To
	}
	return t.routeIndex, t.route.legs[t.routeIndex].edge.Lanes[0] // rerouted on the way across
}

// checkStranded counts a truck that has missed its exit. SUMO then lets it wait at the fork.
func (r *run) checkStranded(t *truck) {
	const atTheEnd, standing = 25.0, 0.1 // m, m/s
	ahead := t.route.legs[t.routeIndex].lanes[t.lane.Index]
	if !t.stranded && t.state.speed < standing && t.lane.Length-t.state.lanePosition < atTheEnd &&
		ahead.next == nil && ahead.reason == reasonLaneEnds && len(t.lane.Links) > 0 {
		t.stranded = true
		r.facts.Stranded++
		r.log("stranded", t, "")
	}
}

// body is the slope under a whole truck, by the position of its front. SUMO's own is taken so too.
type body struct {
	*road.Profile
	length float64
}

func (b body) MeanGrade(from, to float64) float64 {
	return b.Profile.MeanGrade(max(from-b.length, min(from, 0)), to)
}

func (t *truck) slopes() body { return body{t.route.slopes, t.length} }

func (t *truck) grade() float64 { return t.slopes().MeanGrade(t.position, t.position) }
