package cosim

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// laidRoad is a truck's route as its driver sees it, with all that it was laid from.
type laidRoad struct {
	*road.Road
	route  *route
	lifted bool
	signs  int // their version
}

// layRoad lays a truck's road anew if its route, its ceiling or a sign has changed.
func (r *run) layRoad(t *truck) error {
	next := laidRoad{t.road.Road, t.route, t.lifted, r.signs.version}
	if next == t.road {
		return nil
	}
	var segments []road.Segment
	add := func(lane *sumo.Lane) {
		segments = append(segments, road.Segment{Length: lane.Length, Limit: r.ceiling(t, lane), Cruise: r.wish(t, lane)})
	}
	for _, l := range t.route.legs {
		for _, lane := range l.via {
			add(lane)
		}
		add(r.fastestLane(l.edge, t.class))
	}
	limits, err := road.New(segments...)
	if err != nil {
		return fmt.Errorf("route of truck %q: %w", t.id, err)
	}
	next.Road = limits.Over(t.slopes())
	t.road = next
	return nil
}

// fastestLane stands for the edge: which lane a truck will take is not known,
// and SUMO still holds it to the limit of a slower one.
func (r *run) fastestLane(edge *sumo.Edge, class string) *sumo.Lane {
	best := edge.Lanes[0]
	for _, lane := range edge.Lanes[1:] {
		if lane.Allows(class) && (!best.Allows(class) || r.signs.limit(lane, class) > r.signs.limit(best, class)) {
			best = lane
		}
	}
	return best
}
