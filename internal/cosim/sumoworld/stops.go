package sumoworld

import (
	"context"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// resolveStops turns the stops that were just read of some vehicles into the next stop of each.
// A stop that names only its edge comes without a lane, and costs another message.
func (r *registry) resolveStops(ctx context.Context, vehicles []*world.Vehicle) error {
	var withoutLane []*agent
	for _, v := range vehicles {
		a := r.of(v)
		a.NextStop = world.Stop{}
		if len(a.stops) == 0 {
			continue
		}
		stop := a.stops[0]
		a.NextStop = world.Stop{Lane: r.client.network.Lanes[stop.Lane], Start: stop.Start, End: stop.End}
		switch lane := a.NextStop.Lane; {
		case stop.Lane == "":
			withoutLane = append(withoutLane, a)
		case lane != nil && lane.Edge.Internal && len(lane.Links) > 0:
			// A route has no legs within junctions, so the stop is placed before the start of the next edge.
			a.NextStop = world.Stop{Lane: lane.Links[0].To, Start: stop.Start - lane.Length, End: stop.End - lane.Length}
		}
	}
	if withoutLane == nil {
		return nil
	}
	edges := make([]string, len(withoutLane))
	for i, a := range withoutLane {
		r.client.Get(a.ID, traci.VehicleStopEdge.Into(&edges[i]))
	}
	err := r.client.flush(ctx)
	for i, a := range withoutLane {
		if edge := r.client.network.Edges[edges[i]]; edge != nil {
			a.NextStop.Lane = edge.Lanes[0] // Any lane will do, since a stop takes the truck from us in all of them.
		}
	}
	return err
}
