package scaffold

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	maxRigidLength = 12.0 // m, the longest rigid truck in the EU; 40 t takes a trailer
	maxLightLength = 8.0  // m, below which a truck is taken for a 12-tonner
)

// Up to these masses, in kg, a truck is taken to have the engine of a 12-tonner, or of an 18-tonner.
const maxLightMass, maxRigidMass = 15_000, 26_000

// writeMasses offers the masses that the scenario states, and guesses those of short trucks that state none.
func (f *fleet) writeMasses(p *yamlWriter) {
	for _, k := range f.trucks {
		if err := spec.CheckStatedMass(k.VehicleType); err != nil {
			p.warn("The study cannot run yet: %v.", err)
			break
		}
	}
	stated := filter(f.trucks, func(k vehicleType) bool {
		return k.Mass > 0 && spec.CheckStatedMass(k.VehicleType) == nil
	})
	short := filter(f.trucks, func(k vehicleType) bool { return k.Mass == 0 && k.Length <= maxRigidLength })
	if len(stated) > 0 {
		p.note("The scenario states the mass of %s, which is used unless you set mass_t. It should include the load. "+
			"Any power below is a guess from the mass.", listInProse(f.names(stated)))
	}
	if len(short) > 0 {
		p.note("At %s m or less, %s would be too short to weigh 40 t. The figures below are guesses from the length: "+
			"put in your own.",
			number(maxRigidLength), listInProse(f.names(short)))
	}
	// With too many types to list, the example for trucks.types names only one. An example
	// for by_type that named others would then be refused.
	if len(f.groups(f.trucks)) > maxListed {
		if len(short) > 0 {
			p.note("Put them in a vTypeDistribution, and give that its mass_t and power_kw under by_type.")
		}
		return
	}
	entries := slices.Concat(f.statedEntries(stated), f.guessedEntries(short))
	if len(entries) > 0 {
		p.example("by_type:")
	}
	for _, entry := range entries {
		p.example("  %s", entry)
	}
}

// statedEntries names a distribution only if its types have one mass, which then stands for them all.
func (f *fleet) statedEntries(stated []vehicleType) (entries []string) {
	add := func(name string, mass float64) {
		power := ""
		switch {
		case mass <= maxLightMass:
			power = ", power_kw: 170"
		case mass <= maxRigidMass:
			power = ", power_kw: 210"
		}
		entries = append(entries, fmt.Sprintf("%s: {mass_t: %s%s}", quote(name), number(mass/units.Tonne), power))
	}
	byMass := func(a, b vehicleType) int { return cmp.Compare(a.Mass, b.Mass) }
	for _, g := range f.groups(stated) {
		if mass := slices.MinFunc(g.types, byMass).Mass; mass == slices.MaxFunc(g.types, byMass).Mass {
			add(g.name, mass)
			continue
		}
		for _, k := range g.types {
			add(k.ID, k.Mass)
		}
	}
	return entries[:min(len(entries), maxListed)]
}

func (f *fleet) guessedEntries(short []vehicleType) (entries []string) {
	for _, g := range f.groups(short) {
		figures := "mass_t: 18, power_kw: 210"
		if _, longest := g.lengths(); longest < maxLightLength {
			figures = "mass_t: 12, driven_axle_mass_t: 7, power_kw: 170"
		}
		entries = append(entries, fmt.Sprintf("%s: {%s}", quote(g.name), figures))
	}
	return entries[:min(len(entries), maxListed)]
}
