package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// A mass from the scenario outside this range, in kg, gets a warning. Up to 3.5 t a vehicle counts as a van,
// and the heaviest trucks on Europe's roads have 76 t.
const minUsualMass, maxUsualMass = 3500, 80_000

// massCaption completes "truck PRESET".
func massCaption(p *resultdir.Point) string {
	own := fmt.Sprintf("at %g t", p.Study.Truck.Tonnes())
	if len(p.Masses.Used) == 0 {
		return own
	}
	return fmt.Sprintf("with the scenario's mass for %s, and otherwise %s", listMasses(p.Masses.Used), own)
}

// massNotes says where the trucks' masses came from, if the scenario states any.
func massNotes(p *resultdir.Point) (notes sentences) {
	if used := p.Masses.Used; len(used) > 0 {
		notes.add("These masses come from the scenario: %s. Each is the type's mass plus its parameter loading, so it "+
			"lacks the load if the scenario gives an empty truck. Power and air drag are still the study's. "+
			"truck.mass_t or trucks.by_type sets another mass.", listMasses(used))
	}
	if replaced := p.Masses.Replaced; len(replaced) > 0 {
		notes.add("The study's mass_t replaces these masses of the scenario: %s. To use them, set it to scenario.",
			listMasses(replaced))
	}
	return notes
}

func massWarnings(p *resultdir.Point) (warnings sentences) {
	unusual := maps.Clone(p.Masses.Used)
	maps.DeleteFunc(unusual, func(_ string, mass float64) bool { return mass >= minUsualMass && mass <= maxUsualMass })
	if len(unusual) > 0 {
		warnings.add("The scenario gives trucks an unusual mass, and they were run with it: %s. The model is that of "+
			"a heavy truck. Check that the mass is in kg, or set truck.mass_t.", listMasses(unusual))
	}
	return warnings
}

// listMasses names a few types with their masses, and sums up the rest, as a distribution can have thousands.
func listMasses(masses map[string]float64) string {
	const maxNamed = 4
	var named []string
	var rest []float64
	for i, id := range slices.Sorted(maps.Keys(masses)) {
		if tonnes := masses[id] / units.Tonne; i < maxNamed || len(masses) == maxNamed+1 {
			named = append(named, fmt.Sprintf("%q %.5g t", id, tonnes))
		} else {
			rest = append(rest, tonnes)
		}
	}
	text := strings.Join(named, ", ")
	if rest != nil {
		text += fmt.Sprintf(" and %d more types of %.5g to %.5g t", len(rest), slices.Min(rest), slices.Max(rest))
	}
	return text
}
