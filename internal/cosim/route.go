package cosim

import (
	"context"
	"fmt"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// route is a truck's way through the network, as the road that its driver sees.
type route struct {
	id         string
	edges      []string
	road       *road.Road
	edgeStarts []float64 // m along the road

	position float64 // m along the road
	offset   float64 // position less the odometer
}

// followRoutes locates each controlled truck on its road, and lays the road
// anew when SUMO has changed the route.
func (r *run) followRoutes(ctx context.Context) error {
	var rerouted []*truck
	for _, t := range r.trucks {
		if t.driver != nil && (t.route.road == nil || t.route.id != t.routeID) {
			rerouted = append(rerouted, t)
			r.conn.Get(t.id, traci.VehicleRoute.Into(&t.route.edges))
		}
	}
	if len(rerouted) > 0 {
		if err := r.conn.Flush(ctx); err != nil {
			return err
		}
	}
	for _, t := range rerouted {
		if err := t.layRoad(r.Network); err != nil {
			return fmt.Errorf("route of truck %q: %w", t.id, err)
		}
	}

	for _, t := range r.trucks {
		if t.driver == nil {
			continue
		}
		// Within a junction the route index lags, and the odometer has to do.
		if !r.Network.Lanes[t.state.lane].Edge.Internal {
			t.route.offset = t.route.edgeStarts[t.routeIndex] + t.state.lanePosition - t.state.odometer
		}
		t.route.position = t.state.odometer + t.route.offset
	}
	return nil
}

func (t *truck) layRoad(network *sumo.Network) (err error) {
	var (
		segments []road.Segment
		length   float64
		previous *sumo.Edge
	)
	add := func(lane *sumo.Lane) {
		segments = appendLane(segments, lane, min(lane.Limit(t.class)*t.speedFactor, t.topSpeed))
		length += lane.Length
	}
	t.route.id, t.route.edgeStarts = t.routeID, nil
	for _, id := range t.route.edges {
		edge := network.Edges[id]
		if edge == nil {
			return fmt.Errorf("the network has no edge %q", id)
		}
		if previous != nil {
			via, _ := network.Via(previous, edge) // SUMO lets a broken route run if told to
			for _, lane := range via {
				add(lane)
			}
		}
		t.route.edgeStarts = append(t.route.edgeStarts, length)
		add(fastestLane(edge, t.class))
		previous = edge
	}
	t.route.road, err = road.New(segments...)
	return err
}

// fastestLane stands for the edge: which lane a truck will take is not known,
// and SUMO still holds it to the limit of a slower one.
func fastestLane(edge *sumo.Edge, class string) *sumo.Lane {
	best := edge.Lanes[0]
	for _, lane := range edge.Lanes[1:] {
		if lane.Allows(class) && (!best.Allows(class) || lane.Limit(class) > best.Limit(class)) {
			best = lane
		}
	}
	return best
}

func appendLane(segments []road.Segment, lane *sumo.Lane, limit float64) []road.Segment {
	if len(lane.Heights) < 2 {
		return append(segments, road.Segment{Length: lane.Length, Limit: limit})
	}
	for i, to := range lane.Heights[1:] {
		from := lane.Heights[i]
		if length := to.Position - from.Position; length > 0 {
			segments = append(segments, road.Segment{Length: length, Limit: limit, Grade: clipGrade((to.Altitude - from.Altitude) / length)})
		}
	}
	return segments
}
