package cosim

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// laidRoad is a truck's route as its driver sees it, with all that it was laid from.
type laidRoad struct {
	*road.Road
	route       *route
	speedFactor float64
	signs       int // their version
}

// layRoad lays a truck's road anew if its route, its speed factor or a sign has changed.
func (r *run) layRoad(t *truck) (err error) {
	next := laidRoad{t.road.Road, t.route, t.borrowed.speedFactor, r.signs.version}
	if next == t.road {
		return nil
	}
	var segments []road.Segment
	add := func(lane *sumo.Lane) {
		segments = appendLane(segments, lane, min(r.signs.limit(lane, t.class)*next.speedFactor, t.topSpeed))
	}
	for _, l := range t.route.legs {
		for _, lane := range l.via {
			add(lane)
		}
		add(r.fastestLane(l.edge, t.class))
	}
	if next.Road, err = road.New(segments...); err != nil {
		return fmt.Errorf("route of truck %q: %w", t.id, err)
	}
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
