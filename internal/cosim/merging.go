package cosim

import (
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// mergeLength, in m, is how far before the end of their lane vehicles are let in.
	mergeLength = 300.0
	// mergeSpeed, in m/s, is the least speed for that. In a jam, a truck that let
	// everyone in would never move, and its slow start leaves room enough.
	mergeSpeed = 10.0
	// A vehicle is let in if it is at most this much slower or faster, in m/s.
	// Others are passed, or get ahead by themselves.
	mergeSlower, mergeFaster = 5.0, 2.0
	// mergeOverlap, in m, is how far its rear may lie beside the truck's cab.
	mergeOverlap = 5.0
)

// merging is the vehicle that a truck lets in. SUMO's drivers do that by
// themselves, but not while their speed is set.
type merging struct {
	neighbors []traci.Neighbor
	ahead     platoon.Ahead
	found     bool
}

func (r *run) askMerging() {
	for _, t := range r.trucks {
		t.merging = merging{neighbors: t.merging.neighbors[:0]}
		if t.driver == nil || t.lane == nil || t.lane.Edge.Internal || t.state.speed < mergeSpeed || t.member.Linked() && !r.Control.OpenForMerging {
			continue
		}
		for _, side := range sides {
			if lane := beside(t.lane, int(side), "ignoring"); lane != nil && endsWithin(lane, t.state.lanePosition+mergeLength) {
				r.conn.Get(t.id, traci.VehicleNeighbors(traci.Neighbors{Side: side, Ahead: true}).Into(&t.merging.neighbors))
				break
			}
		}
	}
}

func (r *run) readMerging() {
	for _, t := range r.trucks {
		m := &t.merging
		for _, n := range m.neighbors {
			other, gap := r.present[n.ID], n.Gap+t.minGap
			if other == nil || gap < -mergeOverlap || m.found && gap > m.ahead.Gap {
				continue
			}
			if faster := other.state.speed - t.state.speed; faster >= -mergeSlower && faster <= mergeFaster {
				m.ahead, m.found = platoon.Ahead{ID: n.ID, Gap: gap, Speed: other.state.speed}, true
			}
		}
	}
}

// merger returns the vehicle to let in, if the truck is too close for it, and
// carries its gap on to the next step.
func (r *run) merger(t *truck) *platoon.Ahead {
	m := &t.merging
	if !m.found {
		return nil
	}
	now := m.ahead
	m.ahead.Gap += (now.Speed - t.state.speed) * r.step
	if t.driver.Surplus(t.state.speed, now) > 0 {
		return nil
	}
	return &now
}
