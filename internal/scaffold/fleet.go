package scaffold

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
)

// classLengths holds the length, in m, that SUMO gives a type which states none.
var classLengths = map[string]float64{
	"passenger": 5, "delivery": 6.5, "truck": 7.1, "trailer": 16.5, "bus": 12, "coach": 14,
}

// defaultTopSpeed is what SUMO gives a truck whose type states no maxSpeed.
const defaultTopSpeed = 130 * units.KMH

// vehicleType is a type of the scenario, with its size and whether any vehicle of it departs.
type vehicleType struct {
	sumo.VehicleType
	sumo.Size // its Length is 0 only for classes that are no road freight
	departs   bool
}

// names returns the ids by which a vehicle can ask for the type.
func (k vehicleType) names() []string { return append([]string{k.ID}, k.Distributions...) }

// fleet holds the scenario's vehicle types and their demand.
type fleet struct {
	types, trucks []vehicleType
	members       map[string]int // the number of types in each distribution
	streams       map[string]*sumo.Stream
}

func newFleet(types []sumo.VehicleType, demand *sumo.Demand) *fleet {
	f := &fleet{members: map[string]int{}, streams: demand.Streams}
	if _, defined := demand.Sizes[sumo.DefaultType]; !defined && f.streams[sumo.DefaultType] != nil {
		types = append(types, sumo.VehicleType{ID: sumo.DefaultType, Class: "passenger"})
	}
	for _, t := range types {
		k := vehicleType{VehicleType: t, Size: demand.Sizes[t.ID]}
		k.Length = cmp.Or(k.Length, classLengths[t.Class])
		k.departs = slices.ContainsFunc(k.names(), func(id string) bool { return f.streams[id] != nil })
		for _, id := range t.Distributions {
			f.members[id]++
		}
		f.types = append(f.types, k)
	}
	f.trucks = filter(f.types, func(k vehicleType) bool { return record.IsTruckClass(k.Class) })
	return f
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

func (f *fleet) trucksDepart() bool {
	return slices.ContainsFunc(f.trucks, func(k vehicleType) bool { return k.departs })
}

// typeGroup is a type, or a distribution that stands for its types.
type typeGroup struct {
	name  string
	types []vehicleType
}

// groups names types briefly: a distribution replaces its members if all of them are there.
func (f *fleet) groups(types []vehicleType) []typeGroup {
	present := map[string]int{}
	for _, k := range types {
		for _, id := range k.Distributions {
			present[id]++
		}
	}
	var groups []typeGroup
	indices := map[string]int{}
	for _, k := range types {
		name := k.ID
		size := 1
		for _, id := range k.Distributions {
			if present[id] == f.members[id] && present[id] > size {
				name = id
				size = present[id]
			}
		}
		if _, known := indices[name]; !known {
			indices[name] = len(groups)
			groups = append(groups, typeGroup{name: name})
		}
		g := &groups[indices[name]]
		g.types = append(g.types, k)
	}
	return groups
}

func (f *fleet) names(types []vehicleType) (names []string) {
	for _, g := range f.groups(types) {
		names = append(names, g.name)
	}
	return names
}

var freightPattern = regexp.MustCompile(`(?i)truck|lorr|trailer|semi|hgv|hdv|heavy|freight|lkw|camion`)

// candidates returns the types that depart, those most like a truck first.
func (f *fleet) candidates() []typeGroup {
	hasFreightName := func(k vehicleType) bool { return slices.ContainsFunc(k.names(), freightPattern.MatchString) }
	// Length alone would put buses first, and a mixed distribution would hide its trucks.
	rank := func(k vehicleType) int {
		switch {
		case hasFreightName(k):
			return 0
		case k.Class != "bus" && k.Class != "coach" && k.Length > classLengths["delivery"]:
			return 1
		}
		return 2
	}
	var groups []typeGroup
	for tier := range 3 {
		types := filter(f.types, func(k vehicleType) bool { return k.departs && rank(k) == tier })
		slices.SortStableFunc(types, func(a, b vehicleType) int { return cmp.Compare(b.Length, a.Length) })
		groups = append(groups, f.groups(types)...)
	}
	return groups
}

// likelyTrucks returns the trucks or, if none departs, the types that the draft proposes as trucks.
func (f *fleet) likelyTrucks() []vehicleType {
	if !f.trucksDepart() {
		if candidates := f.candidates(); len(candidates) > 0 {
			return candidates[0].types
		}
	}
	return f.trucks
}

func (f *fleet) classes() []string {
	classes := map[string]bool{}
	for _, k := range f.likelyTrucks() {
		classes[k.Class] = true
	}
	if len(classes) == 0 {
		return []string{"truck"}
	}
	return slices.Sorted(maps.Keys(classes))
}

func (f *fleet) truckStream() sumo.Stream { return f.stream(f.likelyTrucks()) }

// stream sums up the vehicles that may be of the given types. Its departures are sorted.
func (f *fleet) stream(types []vehicleType) sumo.Stream {
	names := map[string]bool{}
	for _, k := range types {
		for _, id := range k.names() {
			names[id] = true
		}
	}
	sum := sumo.Stream{Routes: map[string]float64{}}
	for _, id := range slices.Sorted(maps.Keys(names)) { // in order, so that the sums repeat
		if stream := f.streams[id]; stream != nil {
			sum.Departures = append(sum.Departures, stream.Departures...)
			for route, vehicles := range stream.Routes {
				sum.Routes[route] += vehicles
			}
		}
	}
	slices.Sort(sum.Departures)
	return sum
}
