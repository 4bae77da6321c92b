package cosim

import "github.com/slipstream-sim/slipstream/internal/formation"

const eventsFile = "events.csv"

var eventColumns = []string{"time_s", "event", "id", "other", "platoon_size", "reason"}

func (r *run) logEvent(e formation.Event) {
	if e.Size > 1 {
		r.facts.MaxPlatoonSize = max(r.facts.MaxPlatoonSize, e.Size)
	}
	r.events.number(r.now(), 3).text(e.Kind).text(e.ID).text(e.Other).number(float64(e.Size), 0).text(e.Reason).endRow()
}

func (r *run) log(kind string, t *truck, reason string) {
	r.logEvent(formation.Event{Kind: kind, ID: t.id, Size: t.member.Size(), Reason: reason})
}
