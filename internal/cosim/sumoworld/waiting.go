package sumoworld

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// waitingList follows the vehicles that are due and find no room to enter.
type waitingList struct {
	client *client
	// mayDiscard says that SUMO gives up on them after a time. It keeps no record of that.
	mayDiscard bool
	// follows says that they are read in every step, and not only at the end. That is needed
	// if SUMO may discard them, or if its own record of their waits is not ours to read.
	follows bool
	// discardsUnseen says that SUMO gives up within one step, so that we never see such a vehicle wait.
	discardsUnseen bool

	queue     []*waiter
	byID      map[string]*waiter
	discarded []*waiter
	// waited holds the seconds for which those that entered in the last step were seen to wait.
	waited map[string]float64
}

type waiter struct {
	world.Waiting
	reading kindReading
	edges   []string
	// listed says that SUMO's latest list has it.
	listed bool
}

// newWaitingList takes the value of SUMO's option max-depart-delay.
func newWaitingList(c *client, maxDepartDelay string, step float64) waitingList {
	l := waitingList{client: c, byID: map[string]*waiter{}, mayDiscard: !strings.HasPrefix(maxDepartDelay, "-")}
	l.follows, l.waited = l.mayDiscard || c.shared, map[string]float64{}
	if l.mayDiscard {
		// A delay that is no plain number is written as h:m:s, and is taken to be longer than a step.
		seconds, err := strconv.ParseFloat(maxDepartDelay, 64)
		l.discardsUnseen = err == nil && seconds < step
	}
	return l
}

// update takes a vehicle for discarded if it has stopped waiting but has not departed.
func (l *waitingList) update(s *status, now float64) {
	if !l.follows {
		return
	}
	clear(l.waited)
	l.note(s.pending, now)
	l.queue = slices.DeleteFunc(l.queue, func(w *waiter) bool {
		if w.listed {
			w.listed = false
			return false
		}
		delete(l.byID, w.ID)
		if slices.Contains(s.departed, w.ID) {
			l.waited[w.ID] = now - w.Since
		} else if l.mayDiscard { // Otherwise another client has removed it.
			w.Until, w.Discarded = now, true
			l.discarded = append(l.discarded, w)
		}
		return true
	})
}

// note marks the vehicles that wait, and queues the questions about those that are new.
func (l *waitingList) note(pending []string, since float64) {
	for _, id := range pending {
		w := l.byID[id]
		if w == nil {
			w = &waiter{Waiting: world.Waiting{ID: id, Since: since}}
			l.byID[id] = w
			l.queue = append(l.queue, w)
			l.client.Get(id, append(w.reading.bindings(), traci.VehicleRoute.Into(&w.edges))...)
		}
		w.listed = true
	}
}

// close notes those that still wait at the end.
func (l *waitingList) close(s *status) {
	l.note(s.pending, math.NaN())
	for _, w := range l.queue {
		w.Until = s.time
	}
}

// adoptDelays takes SUMO's own figures for those that still wait at the end.
func (l *waitingList) adoptDelays(trips []sumo.Trip) {
	for _, trip := range trips {
		if w := l.byID[trip.ID]; w != nil {
			w.Since = w.Until - trip.DepartDelay
		}
	}
}

func (l *waitingList) notEntered(isTruck func(*world.Kind) bool) (all []world.Waiting) {
	for _, w := range slices.Concat(l.discarded, l.queue) {
		w.Kind = w.reading.kind(isTruck)
		if len(w.edges) > 0 {
			w.FirstEdge = l.client.network.Edges[w.edges[0]]
		}
		all = append(all, w.Waiting)
	}
	return all
}
