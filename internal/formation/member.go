// Package formation decides which trucks form a platoon, as a state machine for
// each truck. It knows nothing of roads or simulators: its caller says what a
// truck sees of the one ahead.
//
//	free → catching-up → joining or merging → following ⇄ interrupted
//	          ↓ gives up        ↓                 ↓           ↓
//	         free         splitting or leaving, and then free again
package formation

import "iter"

// State is where a truck stands towards the truck ahead.
type State string

// The states.
const (
	Free        State = "free"        // has no partner ahead, and looks for one
	Leading     State = "leading"     // is free, and has followers
	CatchingUp  State = "catching-up" // has chosen a partner, and is not linked yet
	Joining     State = "joining"     // is linked, and closes the gap
	Merging     State = "merging"     // is joining, with followers of its own
	Following   State = "following"   // is linked, at the platoon's gap
	Interrupted State = "interrupted" // keeps its place, but has lost radar or V2V contact with its partner
	Splitting   State = "splitting"   // has lost its partner, and lets the gap open
	Leaving     State = "leaving"     // has left for something on the road ahead, and lets the gap open
)

// Member is one truck. It starts free.
type Member[T any] struct {
	ID    string
	Truck T

	state       State // empty for free; never leading or merging, which follow from back
	front, back *Member[T]
	// deadline is when a state that cannot last ends, and rest when a search may start.
	deadline, rest float64
	seenAt         float64 // when its partner was last right ahead
}

// State returns the truck's state.
func (m *Member[T]) State() State {
	switch followed := m.back != nil && m.back.state != CatchingUp; {
	case m.state == "" && followed:
		return Leading
	case m.state == Joining && followed:
		return Merging
	case m.state == "":
		return Free
	}
	return m.state
}

// Partner returns the truck that it follows or catches up with, or nil.
func (m *Member[T]) Partner() *Member[T] { return m.front }

// Back returns the truck whose partner it is, or nil.
func (m *Member[T]) Back() *Member[T] { return m.back }

// Linked reports whether it follows its partner now.
func (m *Member[T]) Linked() bool { return m != nil && (m.state == Joining || m.state == Following) }

// Belongs reports whether it has a place behind its partner, linked or not.
func (m *Member[T]) Belongs() bool { return m.Linked() || m != nil && m.state == Interrupted }

// Leader returns the first of the linked trucks that it is among.
func (m *Member[T]) Leader() *Member[T] {
	for m.Linked() {
		m = m.front
	}
	return m
}

// Platoon yields the truck and those linked behind it.
func (m *Member[T]) Platoon() iter.Seq[*Member[T]] {
	return func(yield func(*Member[T]) bool) {
		for next := m; yield(next) && next.back.Linked(); {
			next = next.back
		}
	}
}

// Size counts the linked trucks that it is among, itself included.
func (m *Member[T]) Size() (size int) {
	for range m.Leader().Platoon() {
		size++
	}
	return size
}

// Head returns the first of all that it is tied to, however loosely.
func (m *Member[T]) Head() *Member[T] {
	for m.front != nil {
		m = m.front
	}
	return m
}

// places counts the truck and all tied behind it. Those that catch up hold a place too.
func (m *Member[T]) places() (count int) {
	for ; m != nil; m = m.back {
		count++
	}
	return count
}
