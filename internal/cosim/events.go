package cosim

import (
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/formation"
)

const eventsFile = "events.csv"

var eventColumns = []string{"time_s", "event", "id", "other", "platoon_size", "reason"}

func (r *run) logEvent(e formation.Event) {
	if e.Size > 1 {
		r.facts.MaxPlatoonSize = max(r.facts.MaxPlatoonSize, e.Size)
	}
	r.events.add(cell.Number(r.now(), 3), e.Kind, cell.Text(e.ID), cell.Text(e.Other), strconv.Itoa(e.Size), e.Reason)
}

func (r *run) log(kind string, t *truck, reason string) {
	r.logEvent(formation.Event{Kind: kind, ID: t.id, Size: t.member.Size(), Reason: reason})
}
