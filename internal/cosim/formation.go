package cosim

import (
	"cmp"
	"slices"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
)

// flows is false for a truck in a jam, where it changes lane only if its route demands that.
func (r *run) flows(t *truck) bool { return t.state.speed > 0.6*r.wish(t, t.lane) }

// formPlatoons moves each truck's state on. Partners are sought in a survey, and
// by a truck just taken, which may have entered close behind its leader.
func (r *run) formPlatoons(survey bool) {
	if r.Control.Settings.Following.Law == "" {
		return
	}
	if survey || slices.ContainsFunc(r.trucks, (*truck).justTaken) {
		r.seekPartners(survey)
	}
	for _, t := range r.trucks {
		m := &t.member
		if m.Partner() == nil && m.Back() == nil {
			continue
		}
		if next := r.platoonObstacle(t); next.position-t.position < r.rules.LeaveDistance {
			r.rules.Leave(m, next.reason)
		} else if m.Partner() != nil {
			r.updatePair(t, m.Partner().Truck)
		}
	}
}

func (r *run) updatePair(t, partner *truck) {
	p := &t.pairing
	if p.own != t.route || p.other != partner.route {
		var shared bool
		if p.overlap, shared = findOverlap(t, partner); !shared {
			r.rules.Drop(&t.member, "routes part")
			return
		}
	}
	p.view = r.view(t, partner, p.overlap)
	p.view.Heard = !p.silent
	r.rules.Update(&t.member, p.view)
}

func (t *truck) canPlatoon() bool { return t.driver != nil && t.account.Equipped }

func (t *truck) justTaken() bool { return t.driver != nil && t.command.Mode == "" }

func (r *run) seekPartners(all bool) {
	byEdge := map[*sumo.Edge][]*truck{}
	for _, t := range r.trucks {
		if t.canPlatoon() {
			edge := t.route.legs[t.routeIndex].edge
			byEdge[edge] = append(byEdge[edge], t)
		}
	}
	for _, t := range r.trucks {
		if !t.canPlatoon() || !all && !t.justTaken() || !r.rules.Searching(&t.member) {
			continue
		}
		for _, other := range r.candidates(t, byEdge) {
			if r.approach(t, other) {
				break
			}
		}
	}
}

// candidates lists the trucks that t may take as its partner, nearest first.
func (r *run) candidates(t *truck, byEdge map[*sumo.Edge][]*truck) []*truck {
	if p := r.present[t.declared]; p != nil && p.truck != nil && p.truck.canPlatoon() {
		return []*truck{p.truck}
	}
	if !r.Control.Spontaneous {
		return nil
	}
	var found []*truck
	for _, l := range t.route.legs[t.routeIndex:] {
		if l.start > t.position+r.rules.Range {
			break
		}
		onEdge := len(found)
		for _, other := range byEdge[l.edge] {
			if other != t && l.start+other.intoLeg() > t.position {
				found = append(found, other)
			}
		}
		slices.SortStableFunc(found[onEdge:], func(a, b *truck) int { return cmp.Compare(a.intoLeg(), b.intoLeg()) })
	}
	return found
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

func (t *truck) role() Role {
	switch {
	case t.member.Linked():
		return RoleFollower
	case t.member.Back().Linked():
		return RoleLeader
	}
	return ""
}
