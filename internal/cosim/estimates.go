package cosim

import (
	"math"
	"sort"

	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/platoon"
)

// estimatedSlopes is a route's slopes as far as trucks have estimated them.
type estimatedSlopes struct {
	*route
	store *slopestore.Store
}

func (e estimatedSlopes) MeanGrade(from, to float64) float64 {
	const spacing = 10.0 // m, half a cell of the store
	count, sum := max(math.Ceil((to-from)/spacing), 1), 0.0
	for i := range int(count) {
		position := from + (to-from)*(float64(i)+0.5)/count
		l := e.legAt(position)
		sum += e.store.Grade(l.edge.ID, min(position-l.start, edgeLength(l.edge)-1e-6))
	}
	return sum / count
}

// legAt counts a junction to the leg before it.
func (r *route) legAt(position float64) *leg {
	return &r.legs[max(sort.Search(len(r.legs), func(i int) bool { return r.legs[i].start > position })-1, 0)]
}

// recordSlope keeps an estimate for the trucks to come, and for later studies.
func (r *run) recordSlope(t *truck, slope platoon.Slope) {
	if slope.Length == 0 {
		return
	}
	from, to := slope.Position-slope.Length/2, slope.Position+slope.Length/2
	for i, l := range [2]*leg{t.route.legAt(from), t.route.legAt(to)} {
		if i == 0 || l.start > from {
			for _, store := range [2]*slopestore.Store{&r.knownSlopes, &r.newSlopes} {
				store.Add(l.edge.ID, from-l.start, min(to-l.start, edgeLength(l.edge)), slope.Grade)
			}
		}
	}
}
