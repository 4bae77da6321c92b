package record

import "github.com/slipstream-sim/slipstream/internal/formation"

// Event is something that happened to a truck, such as joining a platoon or being handed over.
type Event struct {
	Time float64 // s
	formation.Event
}

// Events is the file of a run's events, in order of time.
var Events = Table[Event]{File: "events.csv", Columns: []Column[Event]{
	Number("time_s", 3, func(e *Event) *float64 { return &e.Time }),
	Text("event", func(e *Event) *string { return &e.Kind }),
	Text("id", func(e *Event) *string { return &e.ID }),
	Text("other", func(e *Event) *string { return &e.Other }),
	Count("platoon_size", func(e *Event) *int { return &e.Size }),
	Text("reason", func(e *Event) *string { return &e.Reason }),
}}
