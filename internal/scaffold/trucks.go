package scaffold

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	// Limiters are set to 90 km/h in the EU, and seldom above 70 mph in North America.
	maxRealisticSpeed = 115 * units.KMH
	// A maxSpeed of this or more was probably meant in km/h.
	minSpeedMeantAsKMH = 60.0
)

func (s *survey) writeTrucks(p *yamlWriter) {
	p.section("Trucks")
	p.note("Every truck is a long-haul tractor and trailer unless you say otherwise. It has the mass that its type "+
		"states, or else %s t. A mass_t here holds for all types.", number(s.defaults.Truck.Tonnes()))
	p.example("truck: {mass_t: 32}")
	s.fleet.writeTopSpeeds(p)
	p.set("trucks:")
	p.indent = "  "
	if s.fleet.trucksDepart() {
		s.fleet.writeTypes(p)
		s.fleet.writeMasses(p)
	} else {
		s.fleet.writeCandidates(p)
	}
	p.note("The share of the trucks that can platoon and look ahead, from 0 to 1.")
	p.set("share: 1")
}

func (f *fleet) writeTypes(p *yamlWriter) {
	groups := f.groups(f.trucks)
	p.note("The types of class truck or trailer:")
	writeGroups(p, groups)
	if unused := filter(f.trucks, func(k vehicleType) bool { return !k.departs }); len(unused) > 0 {
		p.note("No vehicle in the scenario's files and time has the type %s.", listInProse(f.names(unused)))
	}
	if len(groups) > maxListed {
		p.note("All of them count. To choose fewer, list them.")
		p.example("types: [%s]", quoteAll(f.names(filter(f.trucks, func(k vehicleType) bool { return k.departs }))[:1]))
		return
	}
	p.set("types: [%s]", quoteAll(f.names(f.trucks)))
}

func (f *fleet) writeCandidates(p *yamlWriter) {
	candidates := f.candidates()
	switch {
	case len(candidates) == 0:
		p.warn("No vehicle departs in the scenario's files between its begin and end, so there is no truck to study. " +
			"Add traffic to it, or use --attach if a script of yours does.")
		return
	case len(f.trucks) == 0:
		p.warn("No vehicle type has the class truck or trailer, so the study cannot run until trucks.types says which " +
			"are trucks.")
	default:
		p.warn("No vehicle of class truck or trailer (%s) departs between the scenario's begin and end. "+
			"Add some, or say in trucks.types which others are trucks.", listInProse(f.names(f.trucks)))
	}
	p.note("The candidates, the likeliest first:")
	writeGroups(p, candidates)
	p.example("types: [%s]", quote(candidates[0].name))
}

func writeGroups(p *yamlWriter, groups []typeGroup) {
	for _, g := range groups[:min(len(groups), maxListed)] {
		p.set("# - %s: %s", quote(g.name), g.describe())
	}
	if more := len(groups) - maxListed; more > 0 {
		p.note("- and %d more", more)
	}
}

func (g typeGroup) describe() string {
	var classes []string
	for _, k := range g.types {
		classes = append(classes, k.Class)
	}
	slices.Sort(classes)
	text := "class " + strings.Join(slices.Compact(classes), " or ")
	if g.name != g.types[0].ID {
		text = fmt.Sprintf("a distribution of %d types, %s", len(g.types), text)
	}
	switch shortest, longest := g.lengths(); shortest {
	case 0:
		return text
	case longest:
		return fmt.Sprintf("%s, %s m long", text, number(longest))
	default:
		return fmt.Sprintf("%s, %s to %s m long", text, number(shortest), number(longest))
	}
}

func (g typeGroup) lengths() (shortest, longest float64) {
	byLength := func(a, b vehicleType) int { return cmp.Compare(a.Length, b.Length) }
	return slices.MinFunc(g.types, byLength).Length, slices.MaxFunc(g.types, byLength).Length
}

func (f *fleet) writeTopSpeeds(p *yamlWriter) {
	unlimited := filter(f.likelyTrucks(),
		func(k vehicleType) bool { return cmp.Or(k.MaxSpeed, defaultTopSpeed) > maxRealisticSpeed })
	if len(unlimited) == 0 {
		return
	}
	p.note("There is no realistic top speed for %s: over %.0f km/h is allowed, where the road permits. "+
		`Give such a type maxSpeed="25" (90 km/h) in the scenario, or cap the speed here, `+
		"which holds only while Slipstream drives.",
		listInProse(f.names(unlimited)), maxRealisticSpeed/units.KMH)
	if inKMH := filter(unlimited, func(k vehicleType) bool { return k.MaxSpeed >= minSpeedMeantAsKMH }); len(inKMH) > 0 {
		p.note("The maxSpeed of %s looks like km/h, but SUMO reads m/s.", listInProse(f.names(inKMH)))
	}
	p.example("cruise: {speed_kmh: 85}")
}
