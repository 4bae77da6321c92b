package study

import (
	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// EnergyTerm is one part of a truck's energy account.
type EnergyTerm struct {
	Name     string
	In       func(*vehicle.Energy) *float64
	compared comparison
}

// EnergyTerms lists the engine's work, and then where it went.
var EnergyTerms = []EnergyTerm{
	{Name: "traction", In: func(e *vehicle.Energy) *float64 { return &e.Traction }},
	{Name: "drag", In: func(e *vehicle.Energy) *float64 { return &e.Drag }},
	{Name: "rolling", In: func(e *vehicle.Energy) *float64 { return &e.Rolling }},
	{Name: "brakes", In: func(e *vehicle.Energy) *float64 { return &e.Brakes }},
	{Name: "engine_drag", In: func(e *vehicle.Energy) *float64 { return &e.EngineDrag }},
	{Name: "gravity", In: func(e *vehicle.Energy) *float64 { return &e.Gravity }, compared: byDifferenceOnly},
	{Name: "kinetic", In: func(e *vehicle.Energy) *float64 { return &e.Kinetic }, compared: byDifferenceOnly},
}

// Metric returns the term's metric, which is in MJ/km.
func (t EnergyTerm) Metric() Metric { return Metric("energy_" + t.Name) }

func (t EnergyTerm) column() string { return t.Name + "_mj" }

func energyDefinitions() (all []definition) {
	for _, term := range EnergyTerms {
		all = append(all, definition{
			Metric: term.Metric(), unit: "MJ/km", trucksOnly: true, compared: term.compared, base: kilometres,
			amount: func(_ *cosim.Vehicle, in cosim.Totals) float64 { return *term.In(&in.Energy) / units.MJ },
		})
	}
	return all
}

func withEnergyColumns(columns ...string) []string {
	for _, term := range EnergyTerms {
		columns = append(columns, term.column())
	}
	return columns
}

// withEnergy adds a truck's account to a row. Other vehicles have none.
func withEnergy(group cosim.Group, energy vehicle.Energy, cells ...string) []string {
	for _, term := range EnergyTerms {
		if cells = append(cells, ""); group == cosim.GroupTruck {
			cells[len(cells)-1] = cell.Number(*term.In(&energy)/units.MJ, 5)
		}
	}
	return cells
}
