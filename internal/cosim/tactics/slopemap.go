package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/platoon"
)

// slopeMap holds the slopes that trucks have estimated.
type slopeMap struct {
	// known is all that trucks can plan from, and fresh the part that this run has added.
	known, fresh slopestore.Store
}

func newSlopeMap(earlier *slopestore.Store) *slopeMap {
	m := &slopeMap{}
	if earlier != nil {
		m.known.Merge(earlier)
	}
	return m
}

// add keeps an estimate for the trucks to come, and for later studies.
func (m *slopeMap) add(route *netgeom.Route, slope platoon.Slope) {
	if slope.Length == 0 {
		return
	}
	from, to := slope.Position-slope.Length/2, slope.Position+slope.Length/2
	addOn := func(leg *netgeom.Leg) {
		start, end := from-leg.Start, min(to-leg.Start, netgeom.EdgeLength(leg.Edge))
		m.known.Add(leg.Edge.ID, start, end, slope.Grade)
		m.fresh.Add(leg.Edge.ID, start, end, slope.Grade)
	}
	addOn(route.LegAt(from))
	if next := route.LegAt(to); next.Start > from {
		addOn(next)
	}
}

// estimatedSlopes is a route's slopes as far as trucks have estimated them.
type estimatedSlopes struct {
	route *netgeom.Route
	store *slopestore.Store
}

func (e estimatedSlopes) MeanGrade(from, to float64) float64 {
	const spacing = 10.0 // m, half a cell of the store
	count := max(math.Ceil((to-from)/spacing), 1)
	sum := 0.0
	for i := range int(count) {
		position := from + (to-from)*(float64(i)+0.5)/count
		leg := e.route.LegAt(position)
		sum += e.store.Grade(leg.Edge.ID, min(position-leg.Start, netgeom.EdgeLength(leg.Edge)-1e-6))
	}
	return sum / count
}
