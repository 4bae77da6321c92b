package study

import (
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// EnergyMetric returns the metric of a term of the energy account, which is in MJ/km.
func EnergyMetric(term record.EnergyTerm) Metric { return Metric("energy_" + term.Name) }

func energyDefinitions() (all []definition) {
	for _, term := range record.EnergyTerms {
		compared := seedBySeed
		if term.Stored {
			compared = byDifferenceOnly
		}
		all = append(all, definition{
			Metric: EnergyMetric(term), unit: "MJ/km", trucksOnly: true, compared: compared, base: kilometres,
			amount: func(_ *record.Vehicle, in record.Totals) float64 { return *term.In(&in.Energy) / units.MJ },
		})
	}
	return all
}
