package cosim

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// entry follows the vehicles that are due and find no room to enter. Left out, they would make a jam look light.
type entry struct {
	watched bool // in every step, as SUMO may discard them and keeps no record of that
	queue   []*waiter
	byID    map[string]*waiter
	left    []*waiter // outside for good
}

type waiter struct {
	id string
	kind
	route        []string
	since, until float64 // s; since is NaN if it is not known
	seenAt       int     // step
}

// watchEntry takes the value of SUMO's max-depart-delay.
func (r *run) watchEntry(patience string) {
	r.entry.byID = map[string]*waiter{}
	if r.entry.watched = !strings.HasPrefix(patience, "-"); r.entry.watched {
		seconds, err := strconv.ParseFloat(patience, 64) // one in h:m:s is long enough
		r.facts.DiscardsUnseen = err == nil && seconds < r.step
	}
}

func (r *run) followEntry() {
	e := &r.entry
	if !e.watched {
		return
	}
	r.noteWaiting(r.now())
	e.queue = slices.DeleteFunc(e.queue, func(w *waiter) bool {
		if w.seenAt == r.steps {
			return false
		}
		if delete(e.byID, w.id); !slices.Contains(r.news.departed, w.id) {
			w.until, e.left = r.now(), append(e.left, w)
			r.facts.Discarded++
		}
		return true
	})
}

// noteWaiting queues the questions about those that are new.
func (r *run) noteWaiting(since float64) {
	e := &r.entry
	for _, id := range r.news.pending {
		w := e.byID[id]
		if w == nil {
			w = &waiter{id: id, since: since}
			e.byID[id], e.queue = w, append(e.queue, w)
			r.conn.Get(id, append(w.bindings(), traci.VehicleRoute.Into(&w.route))...)
		}
		w.seenAt = r.steps
	}
}

func (r *run) closeEntry(ctx context.Context) error {
	e := &r.entry
	r.noteWaiting(math.NaN())
	for _, w := range e.queue {
		w.until = r.news.time
	}
	r.facts.WaitingToEnter, e.left = len(e.queue), append(e.left, e.queue...)
	return r.flush(ctx)
}

// adoptWaits takes SUMO's own figures for those that still wait at the end.
func (e *entry) adoptWaits(records []sumo.Trip) {
	for _, record := range records {
		if w := e.byID[record.ID]; w != nil {
			w.since = w.until - record.DepartDelay
		}
	}
}

func (w *waiter) record(r *run) *record.Vehicle {
	v := r.newVehicle(w.id, &w.kind, r.groupOf(&w.kind))
	if v.Due, v.Waited = w.since, w.until-w.since; math.IsNaN(w.since) {
		v.Due = w.until
	}
	if len(w.route) > 0 && r.Impact.Ramps.edges[r.Network.Edges[w.route[0]]] {
		v.RampDelay = v.Waited
	}
	return &v
}
