package cosim

import (
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/record"
)

func (r *run) logEvent(e formation.Event) {
	if e.Size > 1 {
		r.facts.MaxPlatoonSize = max(r.facts.MaxPlatoonSize, e.Size)
	}
	r.events.Add(&record.Event{Time: r.now(), Event: e})
}

func (r *run) log(kind string, t *truck, reason string) {
	r.logEvent(formation.Event{Kind: kind, ID: t.id, Size: t.member.Size(), Reason: reason})
}
