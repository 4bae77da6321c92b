package measure

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

// meetings holds the stretches of road, in all lanes, that lie near a controlled truck.
type meetings struct {
	near map[*sumo.Edge][]stretch
	// touched lists the edges that have any.
	touched []*sumo.Edge
}

// stretch is in metres from the start of an edge.
type stretch struct{ from, to float64 }

func (m *meetings) reset() {
	if m.near == nil {
		m.near = map[*sumo.Edge][]stretch{}
	}
	for _, edge := range m.touched {
		m.near[edge] = m.near[edge][:0]
	}
	m.touched = m.touched[:0]
}

// add marks a truck's route from some metres behind its rear to as many ahead of its front.
func (m *meetings) add(t *snapshot.Truck, reach float64) {
	from, to := t.Position-t.Length-reach, t.Position+reach
	legs := t.Route.Legs
	first := t.RouteIndex
	for first > 0 && legs[first].Start > from {
		first--
	}
	for i := first; i < len(legs) && legs[i].Start <= to; i++ {
		leg := &legs[i]
		m.near[leg.Edge] = append(m.near[leg.Edge], stretch{from - leg.Start, to - leg.Start})
		m.touched = append(m.touched, leg.Edge)
	}
}

func (m *meetings) covers(p netgeom.Place) bool {
	if p.Lane == nil {
		return false
	}
	for _, s := range m.near[p.Lane.Edge] {
		if p.LanePosition >= s.from && p.LanePosition <= s.to {
			return true
		}
	}
	return false
}
