package cosim

import "github.com/slipstream-sim/slipstream/platoon"

// formPlatoons links equipped trucks that find themselves right behind one
// another, and unlinks those that no longer are. No truck goes out of its way.
func (r *run) formPlatoons() {
	for _, t := range r.trucks {
		if t.front != nil && r.wouldFollow(t) != t.front {
			t.front.back, t.front = nil, nil
		}
	}
	for _, t := range r.trucks {
		if t.front != nil {
			continue
		}
		ahead := r.wouldFollow(t)
		if ahead == nil || ahead.back != nil || ahead.head() == t { // the last is a ring road
			continue
		}
		if size := ahead.head().length() + t.length(); size <= r.Control.MaxPlatoonSize {
			t.front, ahead.back = ahead, t
			r.facts.MaxPlatoonSize = max(r.facts.MaxPlatoonSize, size)
		}
	}
}

// wouldFollow returns the truck that t is placed to follow, or nil.
func (r *run) wouldFollow(t *truck) *truck {
	ahead, gap := r.truckAhead(t)
	if ahead == nil || t.driver == nil || ahead.driver == nil || !ahead.equipped {
		return nil
	}
	view := platoon.Ahead{Gap: gap, Speed: ahead.state.speed, Linked: ahead == t.front, MaxDecel: ahead.physics.MaxDecel}
	if !t.driver.Follows(t.state.speed, view) {
		return nil
	}
	return ahead
}

func (t *truck) leavePlatoon() {
	if t.front != nil {
		t.front.back, t.front = nil, nil
	}
	if t.back != nil {
		t.back.front, t.back = nil, nil
	}
}

func (t *truck) head() *truck {
	for t.front != nil {
		t = t.front
	}
	return t
}

// length counts t and the trucks that follow it.
func (t *truck) length() int {
	count := 0
	for ; t != nil; t = t.back {
		count++
	}
	return count
}

func (t *truck) role() Role {
	switch {
	case t.front != nil:
		return RoleFollower
	case t.back != nil:
		return RoleLeader
	}
	return ""
}
