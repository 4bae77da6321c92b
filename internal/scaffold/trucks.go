package scaffold

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	shortestHeavy = 12.0 // m, the longest rigid truck in the EU; 40 t takes a trailer
	shortestRigid = 8.0  // m, below which a truck is taken for a 12-tonner
	// Limiters are set to 90 km/h in the EU, and seldom above 70 mph in North America.
	fastestTruck = 115 * units.KMH
	// A maxSpeed of this or more was probably meant in km/h.
	slowestInKMH = 60.0
)

func (s *survey) writeTrucks(p *page) {
	p.section("Trucks")
	p.note("Every truck is a long-haul tractor and trailer of %s t unless you say otherwise.", number(s.defaults.Truck.Tonnes()))
	p.example("truck: {mass_t: 32}")
	s.fleet.writeTopSpeeds(p)
	p.set("trucks:")
	p.indent = "  "
	if s.fleet.trucksDepart() {
		s.fleet.writeTypes(p)
		s.fleet.writeShortTypes(p)
	} else {
		s.fleet.writeCandidates(p)
	}
	p.note("The share of the trucks that can platoon and look ahead, from 0 to 1.")
	p.set("share: 1")
}

func (f *fleet) writeTypes(p *page) {
	groups := f.groups(f.trucks)
	p.note("The types of class truck or trailer:")
	writeGroups(p, groups)
	if idle := filter(f.trucks, func(k kind) bool { return !k.departs }); len(idle) > 0 {
		p.note("No vehicle in the scenario's files and time has the type %s.", mention(f.names(idle)))
	}
	if len(groups) > longestList {
		p.note("All of them count. To choose fewer, list them.")
		p.example("types: [%s]", quoteAll(f.names(filter(f.trucks, func(k kind) bool { return k.departs }))[:1]))
		return
	}
	p.set("types: [%s]", quoteAll(f.names(f.trucks)))
}

func (f *fleet) writeCandidates(p *page) {
	candidates := f.candidates()
	switch {
	case len(candidates) == 0:
		p.warn("No vehicle departs in the scenario's files between its begin and end, so there is no truck to study. " +
			"Add traffic to it, or use --attach if a script of yours does.")
		return
	case len(f.trucks) == 0:
		p.warn("No vehicle type has the class truck or trailer, so the study cannot run until trucks.types says which are trucks.")
	default:
		p.warn("No vehicle of class truck or trailer (%s) departs between the scenario's begin and end. "+
			"Add some, or say in trucks.types which others are trucks.", mention(f.names(f.trucks)))
	}
	p.note("The candidates, the likeliest first:")
	writeGroups(p, candidates)
	p.example("types: [%s]", quote(candidates[0].name))
}

func writeGroups(p *page, groups []group) {
	for _, g := range groups[:min(len(groups), longestList)] {
		p.set("# - %s: %s", quote(g.name), g.describe())
	}
	if more := len(groups) - longestList; more > 0 {
		p.note("- and %d more", more)
	}
}

func (g group) describe() string {
	var classes []string
	for _, k := range g.kinds {
		classes = append(classes, k.Class)
	}
	slices.Sort(classes)
	text := "class " + strings.Join(slices.Compact(classes), " or ")
	if g.name != g.kinds[0].ID {
		text = fmt.Sprintf("a distribution of %d types, %s", len(g.kinds), text)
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

func (g group) lengths() (shortest, longest float64) {
	byLength := func(a, b kind) int { return cmp.Compare(a.Length, b.Length) }
	return slices.MinFunc(g.kinds, byLength).Length, slices.MaxFunc(g.kinds, byLength).Length
}

func (f *fleet) writeShortTypes(p *page) {
	short := filter(f.trucks, func(k kind) bool { return k.Length <= shortestHeavy })
	if len(short) == 0 {
		return
	}
	p.note("At %s m or less, %s would be too short to weigh 40 t. The figures below are guesses from the length: put in your own.",
		number(shortestHeavy), mention(f.names(short)))
	// With too many to list, the example for types has one only, and by_type may name no other.
	if len(f.groups(f.trucks)) > longestList {
		p.note("Put them in a vTypeDistribution, and give that its mass_t and power_kw under by_type.")
		return
	}
	p.example("by_type:")
	groups := f.groups(short)
	for _, g := range groups[:min(len(groups), longestList)] {
		figures := "mass_t: 18, power_kw: 210"
		if _, longest := g.lengths(); longest < shortestRigid {
			figures = "mass_t: 12, driven_axle_mass_t: 7, power_kw: 170"
		}
		p.example("  %s: {%s}", quote(g.name), figures)
	}
}

func (f *fleet) writeTopSpeeds(p *page) {
	unlimited := filter(f.likelyTrucks(), func(k kind) bool { return cmp.Or(k.MaxSpeed, truckTopSpeed) > fastestTruck })
	if len(unlimited) == 0 {
		return
	}
	p.note("There is no realistic top speed for %s: over %.0f km/h is allowed, where the road permits. "+
		`Give such a type maxSpeed="25" (90 km/h) in the scenario, or cap the speed here, which holds only while Slipstream drives.`,
		mention(f.names(unlimited)), fastestTruck/units.KMH)
	if slips := filter(unlimited, func(k kind) bool { return k.MaxSpeed >= slowestInKMH }); len(slips) > 0 {
		p.note("The maxSpeed of %s looks like km/h, but SUMO reads m/s.", mention(f.names(slips)))
	}
	p.example("cruise: {speed_kmh: 85}")
}
