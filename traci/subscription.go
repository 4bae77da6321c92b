package traci

import (
	"errors"
	"fmt"
	"slices"
)

// Subscription is a standing request for variables. It ends when it is
// cancelled or replaced, when SUMO refuses it, or when its vehicle leaves the
// simulation. The connection then forgets it and leaves its destinations alone.
//
// An arrival ends it in silence. A vehicle that SUMO discards before it departs
// gives one [*CommandError] up to SUMO 1.28, and none since 1.29.
type Subscription struct {
	subscriptionKey
	conn     *Conn
	bindings []Binding
	state    subscriptionState
	refused  bool
	lastStep uint64 // Conn.steps when SUMO last sent a result
}

// A subscriptionKey is all that SUMO's results say of their subscription.
type subscriptionKey struct {
	id      string
	command byte
}

type subscriptionState byte

const (
	stateEnded subscriptionState = iota
	stateQueued
	stateLive
)

// Subscribe queues a subscription to variables of one object. The next Flush or
// Step fills the destinations, and so does every step after it. If the object
// is a vehicle that leaves in that very step, they get its last values.
//
// The variables must be distinct and belong to one kind of object. An object
// has one subscription: a second replaces the first, as if that were cancelled.
func (c *Conn) Subscribe(id string, bindings ...Binding) *Subscription {
	d, err := commonDomain(bindings)
	if err != nil {
		c.rejectf("cannot subscribe to %q: %w", id, err)
		return &Subscription{}
	}
	key := subscriptionKey{id, d.subscribe()}
	if old := c.subs[key]; old != nil {
		old.Cancel()
	}
	s := &Subscription{subscriptionKey: key, conn: c, bindings: slices.Clone(bindings), state: stateQueued}
	c.subs[key] = s
	for part := range slices.Chunk(s.bindings, variablesPerCommand(id)) {
		c.queue.addSubscription(s, part)
	}
	return s
}

// variablesPerCommand says how many variables one subscribe command can safely
// name. If the object is unknown, SUMO says so once for each variable in one
// refusal, and quits if that grows too long. It merges several commands for an
// object into one subscription.
func variablesPerCommand(id string) int {
	const (
		longest  = 248
		preamble = len("Could not add subscription. ")
		sentence = len("The vehicle type '' is not known.")
	)
	return max(1, (longest-preamble)/(sentence+len(id)))
}

// Cancel ends the subscription at once, and queues the command that tells SUMO.
// It does nothing if the subscription has already ended.
func (s *Subscription) Cancel() {
	if s.state != stateEnded {
		s.conn.queue.addSubscription(s, nil)
	}
	s.end()
}

func (s *Subscription) end() {
	if s.state != stateEnded {
		s.state = stateEnded
		delete(s.conn.subs, s.subscriptionKey)
	}
}

// refuse ends the subscription, and reports only the first of its refusals.
func (s *Subscription) refuse(err *CommandError) {
	if !s.refused {
		s.refused = true
		s.conn.refusals = append(s.conn.refusals, err)
	}
	s.end()
}

// destination returns the variable's destination, or nil if it has none.
func (s *Subscription) destination(variable byte) value {
	for i := range s.bindings {
		if b := &s.bindings[i]; b.variable == variable {
			return b.dst
		}
	}
	return nil
}

// commonDomain checks that the bindings can form one subscription.
func commonDomain(bindings []Binding) (domain, error) {
	if len(bindings) == 0 {
		return 0, errors.New("no variable is given")
	}
	var seen [256]bool
	for _, b := range bindings {
		switch {
		case b.dst == nil:
			return 0, errors.New("a binding has no destination")
		case b.domain != bindings[0].domain:
			return 0, errors.New("the variables belong to different kinds of object")
		case seen[b.variable]:
			return 0, fmt.Errorf("variable %#02x is given twice", b.variable)
		}
		seen[b.variable] = true
	}
	return bindings[0].domain, nil
}
