package formation

import (
	"cmp"
	"math"
)

const (
	// A truck joins within the first margin and splits beyond the second. They are in s, and add to the
	// longer of its time gaps: that of the platoon, or that of cruise control.
	joinMargin  = 0.5
	splitMargin = 2.0
	// slowest, in m/s, is the least speed that the margins are taken at: in a
	// queue, time gaps shrink to nothing.
	slowest = 10.0
	// joinClosing, in m/s, keeps the change of controller from being a jolt.
	joinClosing = 2.5
	// settled is the error of the gap, in m, at which a truck has joined.
	settled = 3.0
	// leaveReserve, in m, keeps a truck from joining just before it must leave.
	leaveReserve = 100.0

	// patience, in s, is how long a truck tries to get right behind its partner.
	patience = 15.0
	// outOfSight, in s, is how long it may lose sight of that partner before another truck can take it.
	outOfSight = 2.0
	// openingTime, in s, is how long a truck that has parted lets the gap open before it looks again.
	openingTime = 10.0
	// restAfterTry, in s, is how long one that has given up waits before it looks again.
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
	// MaxSpeedDifference, in m/s, is how far the desired speeds of two trucks may differ.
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
	// SpeedDifference, in m/s, is its desired speed less that of the other's platoon.
	SpeedDifference float64

	// Obstacle names what keeps it from following now: empty if the other is right ahead.
	Obstacle string
	Received bool // V2V works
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
	rivalIsAway := other.back != nil && other.back.state == CatchingUp && r.Now > other.back.seenAt+outOfSight
	displaces := rivalIsAway && v.Obstacle == ""
	taken := other.back != nil && !displaces
	closesRing := other.Head() == m // On a ring road, a platoon's head can come up behind its tail.
	if taken || closesRing || v.Gap < 0 || v.Parts < r.LeaveDistance+leaveReserve {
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
	m.state = CatchingUp
	m.front, other.back = other, m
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
	// Desired speeds change on the way, with the road or the scenario. The margin keeps a pair at the border together.
	const margin = 1.1
	if math.Abs(v.SpeedDifference) > margin*r.MaxSpeedDifference+1e-6 && !v.Declared {
		r.Drop(m, "speeds differ")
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
