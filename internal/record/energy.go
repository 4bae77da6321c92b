package record

import "github.com/slipstream-sim/slipstream/vehicle"

// EnergyTerm is one part of a truck's energy account.
type EnergyTerm struct {
	Name string
	In   func(*vehicle.Energy) *float64
	// Stored marks energy that the truck can get back. Over a trip it lies around zero.
	Stored bool
}

// EnergyTerms lists the engine's work, and then where it went.
var EnergyTerms = []EnergyTerm{
	{Name: "traction", In: func(e *vehicle.Energy) *float64 { return &e.Traction }},
	{Name: "drag", In: func(e *vehicle.Energy) *float64 { return &e.Drag }},
	{Name: "rolling", In: func(e *vehicle.Energy) *float64 { return &e.Rolling }},
	{Name: "brakes", In: func(e *vehicle.Energy) *float64 { return &e.Brakes }},
	{Name: "engine_drag", In: func(e *vehicle.Energy) *float64 { return &e.EngineDrag }},
	{Name: "gravity", In: func(e *vehicle.Energy) *float64 { return &e.Gravity }, Stored: true},
	{Name: "kinetic", In: func(e *vehicle.Energy) *float64 { return &e.Kinetic }, Stored: true},
}
