package formation

import (
	"cmp"
	"math"
)

const (
	// In seconds at the truck's speed, beyond the longer of its two time gaps.
	joinMargin  = 0.5
	splitMargin = 2.0
	// slowest, in m/s, is the least speed that the margins are taken at: in a
	// queue, time gaps shrink to nothing.
	slowest = 10.0
	// joinClosing, in m/s, keeps the change of law from being a jolt.
	joinClosing = 2.5
	// settled is the error of the gap, in m, at which a truck has joined.
	settled = 3.0
	// leaveReserve, in m, keeps a truck from joining just before it must leave.
	leaveReserve = 100.0

	// In seconds.
	patience     = 15.0 // for getting right behind a partner
	outOfSight   = 2.0  // before another truck may take that partner
	openingTime  = 10.0
	restAfterTry = 20.0
)

// Settings says which platoons are worth forming.
type Settings struct {
	MaxSize int
	// Range, in m, is how far ahead a truck looks for a partner.
	Range float64
	// MinShared is the distance, in m, that two trucks must be able to drive together.
	MinShared float64
	// LeaveDistance is how far, in m, before their ways part a truck leaves.
	LeaveDistance float64
	// Closing, in m/s, is how fast a truck catches up. Zero only joins what is near.
	Closing float64
	// MaxSpeedDifference, in m/s, is how far the speeds that two trucks want may differ.
	MaxSpeedDifference float64
	// RejoinTime, in s, is how long an interrupted truck keeps its place.
	RejoinTime float64
}

// Rules moves trucks from state to state.
type Rules[T any] struct {
	Settings
	Now float64 // s
	Log func(Event)
}

// Event is a change of state, or whatever else the caller logs.
type Event struct {
	Kind, ID, Other string
	Size            int // of the truck's platoon afterwards
	Reason          string
}

// View is what a truck knows of a truck ahead on its route.
type View struct {
	Speed   float64 // m/s, its own
	Gap     float64 // m along the route
	Closing float64 // m/s
	// Surplus, in m, is how far the gap exceeds the platoon's, and Slack how far
	// it exceeds that of cruise control too.
	Surplus, Slack float64
	// SpeedDifference, in m/s, is the speed that it wants less that which the other's platoon wants.
	SpeedDifference float64

	// Obstacle names what keeps it from following now: empty if the other is right ahead.
	Obstacle string
	Received bool // the link works
	Safe     bool // it is in the safe set
	Declared bool // the user has put the two in a platoon

	// Shared is the distance, in m, that both can drive together, and Parts the
	// distance to where their routes part, which is infinite if they do not.
	Shared, Parts float64
}

// Searching reports whether a truck wants a partner.
func (r *Rules[T]) Searching(m *Member[T]) bool {
	if m.front == nil && r.Now >= m.deadline {
		m.state = ""
	}
	return m.state == "" && r.Now >= m.rest
}

// Approach makes a truck that is [Rules.Searching] catch up with another, if that is worth it.
func (r *Rules[T]) Approach(m, other *Member[T], v View) bool {
	// The truck right behind has a better claim than one that is still on its way.
	displaces := other.back != nil && other.back.state == CatchingUp && r.Now > other.back.seenAt+outOfSight && v.Obstacle == ""
	if other.back != nil && !displaces || other.Head() == m || v.Gap < 0 || v.Parts < r.LeaveDistance+leaveReserve { // the second is a ring road
		return false
	}
	seconds := 0.0
	if !v.near() {
		seconds = v.Slack / r.Closing
	}
	size := other.Head().places() - other.back.places() + m.places()
	worthwhile := size <= r.MaxSize && v.Gap <= r.Range && math.Abs(v.SpeedDifference) <= r.MaxSpeedDifference &&
		v.Shared >= max(r.MinShared, r.LeaveDistance+leaveReserve, 2*seconds*max(v.Speed, slowest))
	if !worthwhile && !v.Declared {
		return false
	}
	if displaces {
		r.part(other.back, "", "give-up", "displaced")
	}
	m.state, m.front, other.back = CatchingUp, other, m
	m.seenAt, m.deadline = r.Now, r.Now+2*seconds+2*patience
	r.log("catch-up", m, other, "")
	return true
}

func (v View) near() bool { return v.Slack <= joinMargin*max(v.Speed, slowest) }

// Update moves on a truck that has a partner.
func (r *Rules[T]) Update(m *Member[T], v View) {
	if v.Obstacle == "" {
		m.seenAt = r.Now
	} else if v.Gap < 0 {
		r.Drop(m, "passed")
		return
	}
	if v.Parts < r.LeaveDistance {
		r.Drop(m, "routes part")
		return
	}
	if v.Obstacle == "" && !v.Received {
		v.Obstacle = "link silent"
	}
	ready := v.Obstacle == "" && v.Safe && v.near() && math.Abs(v.Closing) <= joinClosing

	switch m.state {
	case CatchingUp:
		switch {
		case ready:
			m.state = Joining
			r.log(map[State]string{Joining: "join", Merging: "merge"}[m.State()], m, m.front, "")
		case v.Declared:
		case r.Now > m.seenAt+patience:
			r.Drop(m, v.Obstacle)
		case r.Now > m.deadline || v.Gap > 1.5*r.Range:
			r.Drop(m, "out of reach")
		}
	case Joining, Following:
		switch {
		case v.Obstacle != "":
			m.state, m.deadline = Interrupted, r.Now+r.RejoinTime
			r.log("interrupt", m, m.front, v.Obstacle)
		case v.Slack > splitMargin*max(v.Speed, slowest):
			r.Drop(m, "fell behind")
		case v.Surplus < settled:
			m.state = Following
		}
	case Interrupted:
		switch {
		case v.Obstacle == "" && v.Safe && v.Slack <= splitMargin*max(v.Speed, slowest):
			m.state = Joining
			r.log("rejoin", m, m.front, "")
		case r.Now > m.deadline:
			r.Drop(m, cmp.Or(v.Obstacle, "fell behind"))
		}
	}
}

// Drop parts a truck from its partner. Its followers stay with it.
func (r *Rules[T]) Drop(m *Member[T], reason string) {
	if m.state == CatchingUp {
		r.part(m, "", "give-up", reason)
		m.rest = r.Now + restAfterTry
	} else if m.front != nil {
		r.part(m, Splitting, "split", reason)
	}
}

// Leave parts a truck from both its neighbours.
func (r *Rules[T]) Leave(m *Member[T], reason string) {
	if !m.Belongs() && !m.back.Belongs() {
		r.Drop(m, reason)
		if m.back != nil {
			r.Drop(m.back, "partner left")
		}
		return
	}
	if m.back != nil {
		r.Drop(m.back, "partner left")
	}
	r.part(m, Leaving, "leave", reason)
}

func (r *Rules[T]) part(m *Member[T], next State, kind, reason string) {
	other := m.front
	if other != nil {
		other.back = nil
	}
	m.state, m.front, m.deadline = next, nil, r.Now+openingTime
	r.log(kind, m, other, reason)
}

func (r *Rules[T]) log(kind string, m, other *Member[T], reason string) {
	e := Event{Kind: kind, ID: m.ID, Size: m.Size(), Reason: reason}
	if other != nil {
		e.Other = other.ID
	}
	r.Log(e)
}
