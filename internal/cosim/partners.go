package cosim

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
)

// lineUp holds the trucks that can platoon, by edge and in driving order from the rear.
type lineUp struct {
	byEdge  map[*sumo.Edge][]*truck
	edges   []*sumo.Edge // that have any
	longest float64      // m, of the trucks
}

func (l *lineUp) fill(trucks []*truck) {
	if l.byEdge == nil {
		l.byEdge = map[*sumo.Edge][]*truck{}
	}
	for _, edge := range l.edges {
		clear(l.byEdge[edge]) // lets go of trucks that have left
		l.byEdge[edge] = l.byEdge[edge][:0]
	}
	l.edges, l.longest = l.edges[:0], 0
	for _, t := range trucks {
		if !t.canPlatoon() {
			continue
		}
		edge := t.route.legs[t.routeIndex].edge
		if len(l.byEdge[edge]) == 0 {
			l.edges = append(l.edges, edge)
		}
		l.byEdge[edge], l.longest = append(l.byEdge[edge], t), max(l.longest, t.length)
	}
	for _, edge := range l.edges {
		slices.SortStableFunc(l.byEdge[edge], func(a, b *truck) int { return cmp.Compare(a.intoLeg(), b.intoLeg()) })
	}
}

func (r *run) seekPartners(all bool) {
	r.lineUp.fill(r.trucks)
	for _, t := range r.trucks {
		if !t.canPlatoon() || !all && !t.justTaken() || !r.rules.Searching(&t.member) {
			continue
		}
		for other := range r.candidates(t) {
			if r.approach(t, other) {
				break
			}
		}
	}
}

// candidates yields the trucks that t may take as its partner, nearest first.
func (r *run) candidates(t *truck) iter.Seq[*truck] {
	// The radar's gap may be shorter than that along the route, which takes one way across a junction for all.
	const leeway = 100.0 // m
	return func(yield func(*truck) bool) {
		if p := r.present[t.declared]; p != nil && p.truck != nil && p.truck.canPlatoon() {
			yield(p.truck)
			return
		}
		reach := t.position + r.rules.Range
		for _, l := range t.route.legs[t.routeIndex:] {
			if !r.Control.Spontaneous || l.start > reach {
				return
			}
			line := r.lineUp.byEdge[l.edge]
			for _, other := range line[sort.Search(len(line), func(i int) bool { return l.start+line[i].intoLeg() > t.position }):] {
				if l.start+other.intoLeg() > reach+r.lineUp.longest+leeway || other != t && !yield(other) {
					return
				}
			}
		}
	}
}

func (t *truck) intoLeg() float64 { return t.position - t.route.legs[t.routeIndex].start }

func (r *run) approach(t, other *truck) bool {
	o, shared := findOverlap(t, other)
	if !shared {
		return false
	}
	v := r.view(t, other, o)
	// A truck moves to the outer lane for a partner, but does not block the fast one, or pass a car.
	reachable := v.Obstacle == "" || o.lanesTo(t, other) == -1 && r.flows(t)
	open := min(r.platoonObstacle(t).position-t.position, r.platoonObstacle(other).position-other.position)
	v.Shared, v.Parts = min(o.end-t.position, open), min(v.Parts, open)
	if !reachable && !v.Declared || !r.rules.Approach(&t.member, &other.member, v) {
		return false
	}
	link := platoon.NewLink(r.Control.Settings.Radio, r.step, draw(other.id+" "+t.id, r.Run.Seed)+uint64(r.steps))
	t.pairing = pairing{overlap: o, link: link, silent: true}
	return true
}
