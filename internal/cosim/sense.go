package cosim

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/traci"
)

// news is what SUMO reports of the whole simulation after each step.
type news struct {
	time                          float64
	expected                      int // only in a run without an end time
	departed, arrived, teleported []string
	pending                       []string // only where SUMO may discard them
	collisions                    []traci.Collision
}

func (n *news) subscribe(conn *traci.Conn, withExpected, withPending bool) {
	bindings := []traci.Binding{
		traci.SimTime.Into(&n.time),
		traci.SimDeparted.Into(&n.departed),
		traci.SimArrived.Into(&n.arrived),
		traci.SimTeleportsStarted.Into(&n.teleported),
		traci.SimCollisions.Into(&n.collisions),
	}
	if withExpected {
		bindings = append(bindings, traci.SimExpectedVehicles.Into(&n.expected))
	}
	if withPending {
		bindings = append(bindings, traci.SimPending.Into(&n.pending))
	}
	conn.Subscribe("", bindings...)
}

// sense brings the lists of vehicles up to date with the last step.
func (r *run) sense(ctx context.Context) error {
	r.countCollisions()
	r.countTeleports()
	r.followEntry()
	entered := slices.DeleteFunc(r.news.departed, func(id string) bool {
		return r.present[id] == nil && slices.Contains(r.news.arrived, id) // removed as it entered
	})
	r.retire(r.news.arrived)
	r.retire(r.vanished)
	r.vanished = r.vanished[:0]
	return r.admit(ctx, entered)
}

// forgive drops SUMO's refusals of commands for vehicles that are gone. Another
// client or a calibrator can remove one between our hearing of it and our command.
func (r *run) forgive(err error) error {
	refusals := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		refusals = joined.Unwrap()
	}
	for _, err := range refusals {
		refusal, ok := errors.AsType[*traci.CommandError](err)
		if !ok || !strings.Contains(refusal.Message, "'"+refusal.ID+"' is not known") || r.Network.Lanes[refusal.ID] != nil && r.present[refusal.ID] == nil {
			return err
		}
		r.vanished = append(r.vanished, refusal.ID)
	}
	return nil
}

func (r *run) countCollisions() {
	var touching [][2]string
	for _, c := range r.news.collisions {
		pair := [2]string{min(c.Collider, c.Victim), max(c.Collider, c.Victim)}
		// SUMO names a pair again in each step that it stays in touch.
		if !slices.Contains(r.colliding, pair) && !slices.Contains(touching, pair) {
			r.facts.Collisions++
			if r.isControlled(c.Collider) || r.isControlled(c.Victim) {
				r.facts.ControlledCollisions++
			}
			if r.isControlled(c.Collider) {
				r.facts.CausedCollisions++
			}
		}
		touching = append(touching, pair)
	}
	r.colliding = touching
}

func (r *run) countTeleports() {
	for _, id := range r.news.teleported {
		r.facts.Teleports++
		if r.isControlled(id) {
			r.facts.ControlledTeleports++
		}
		if p := r.present[id]; p != nil {
			p.account.teleported, p.account.tracking = true, false
			if p.truck != nil && p.truck.driver != nil {
				r.release(p.truck, "teleport")
			}
		}
	}
}

func (r *run) isControlled(id string) bool {
	p := r.present[id]
	return p != nil && p.truck != nil && p.truck.driver != nil
}

func (r *run) retire(arrived []string) {
	if len(arrived) == 0 {
		return
	}
	for _, id := range arrived {
		p := r.present[id]
		if p == nil {
			continue
		}
		r.accountArrival(p)
		if p.truck != nil {
			r.rules.Leave(&p.truck.member, "end of trip")
		}
		p.gone, p.account.Finished = true, true
		delete(r.present, id)
	}
	r.trucks = slices.DeleteFunc(r.trucks, func(t *truck) bool { return t.gone })
	r.others = slices.DeleteFunc(r.others, func(p *participant) bool { return p.gone })
}

// askOthers queues a reading of every vehicle that is not a truck. A
// subscription would deliver them in every step, which their fuel model does not need.
func (r *run) askOthers() {
	for _, p := range r.others {
		r.conn.Get(p.id, p.readings...)
	}
}
