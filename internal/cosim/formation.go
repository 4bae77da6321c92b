package cosim

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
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

func (t *truck) role() record.Role {
	switch {
	case t.member.Linked():
		return record.RoleFollower
	case t.member.Back().Linked():
		return record.RoleLeader
	}
	return ""
}
