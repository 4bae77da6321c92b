package cosim

import (
	"context"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// mergeSpeed, in m/s, is the least speed at which a truck drops back for a vehicle.
	// In a jam, one that let everyone in would never move, so SUMO's driver takes turns instead.
	mergeSpeed = 10.0
	// A vehicle is let in if it is at most this much slower or faster, in m/s.
	// Others are passed, or get ahead by themselves.
	mergeSlower, mergeFaster = 8.0, 3.0
	// mergeOverlap, in m, is how far its rear may lie beside the truck's cab.
	mergeOverlap = 5.0
)

// merging is the vehicle that a truck lets in. SUMO's drivers do that by
// themselves, but not while their speed is set.
type merging struct {
	neighbors [2][]traci.Neighbor // ahead, on each of sides
	ahead     platoon.Ahead
	found     bool
	abreast   *truck // one that it drops behind, or nil
}

func (r *run) askMerging() {
	for _, t := range r.trucks {
		t.merging = merging{}
		if t.driver == nil || t.lane == nil || t.lane.Edge.Internal || t.member.Linked() && !r.Control.OpenForMerging {
			continue
		}
		for i, side := range sides {
			if beside(t.lane, int(side), "ignoring") != nil {
				r.conn.Get(t.id, traci.VehicleNeighbors(traci.Neighbors{Side: side, Ahead: true}).Into(&t.merging.neighbors[i]))
			}
		}
	}
}

// readMerging asks the neighbours that a truck is too close for whether they need its lane.
func (r *run) readMerging(ctx context.Context) error {
	type candidate struct {
		*truck
		platoon.Ahead
		wish traci.LaneWish
	}
	var candidates []*candidate
	for _, t := range r.trucks {
		for i, side := range sides {
			for _, n := range t.merging.neighbors[i] {
				other := r.present[n.ID]
				if other == nil {
					continue
				}
				if r.isAbreast(t, other.truck, side, n.Gap+t.minGap) {
					t.merging.abreast = other.truck
				}
				c := &candidate{truck: t, Ahead: platoon.Ahead{ID: n.ID, Gap: n.Gap + t.minGap, Speed: other.state.speed}}
				switch {
				case other.truck != nil && r.soonNeeds(other.truck, -side) && t.state.speed >= mergeSpeed && t.couldLetIn(c.Ahead, other.truck.length):
					// A truck's gap takes longer to open than SUMO gives notice.
					candidates, c.wish = append(candidates, c), traci.NeedsLane
				case t.couldLetIn(c.Ahead, mergeOverlap):
					candidates = append(candidates, c)
					r.conn.Get(n.ID, traci.VehicleLaneWish(-side).Into(&c.wish))
				}
			}
		}
	}
	if candidates == nil {
		return nil
	}
	if err := r.flush(ctx); err != nil {
		return err
	}
	for _, c := range candidates {
		switch m := &c.merging; {
		case c.wish != traci.NeedsLane:
		case c.state.speed < mergeSpeed:
			r.leaveToSUMO(c.truck, reasonTakeTurns)
		case !m.found || c.Gap < m.ahead.Gap:
			m.ahead, m.found = c.Ahead, true
		}
	}
	return nil
}

// soonNeeds reports whether a truck's route takes it to a side before long.
func (r *run) soonNeeds(t *truck, side traci.Side) bool {
	return t.lane != nil && !t.lane.Edge.Internal && t.obstacle.position-t.position < r.Control.HandoverDistance+laneNotice && t.opensUp(side)
}

// couldLetIn reports whether a vehicle in the next lane is, or will soon be, too
// close for the truck, and far enough ahead for it to stay behind.
func (t *truck) couldLetIn(other platoon.Ahead, overlap float64) bool {
	closing := t.state.speed - other.Speed
	lost := max(closing, 0) * closing / (2 * platoon.Courtesy)
	return closing <= mergeSlower && closing >= -mergeFaster && other.Gap-lost >= -overlap &&
		t.driver.Surplus(t.state.speed, other) < lost+mergeOverlap
}

// merger returns the vehicle to let in, and carries its gap on to the next step.
func (r *run) merger(t *truck) *platoon.Ahead {
	m := &t.merging
	if !m.found {
		return nil
	}
	now := m.ahead
	m.ahead.Gap += (now.Speed - t.state.speed) * r.step
	return &now
}
