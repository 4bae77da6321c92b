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

// What SUMO gives a type that states nothing itself.
var classLengths = map[string]float64{"passenger": 5, "delivery": 6.5, "truck": 7.1, "trailer": 16.5, "bus": 12, "coach": 14} // m

const truckTopSpeed = 130 * units.KMH

// A kind is a vehicle type with what the scenario does with it.
type kind struct {
	sumo.VehicleType
	sumo.Size // its Length is 0 only for classes that are no road freight
	departs   bool
}

// names returns the ids by which a vehicle can ask for the type.
func (k kind) names() []string { return append([]string{k.ID}, k.Distributions...) }

type fleet struct {
	kinds, trucks []kind
	members       map[string]int // of each distribution
	streams       map[string]*sumo.Stream
}

func newFleet(types []sumo.VehicleType, demand *sumo.Demand) *fleet {
	f := &fleet{members: map[string]int{}, streams: demand.Streams}
	if _, defined := demand.Sizes[sumo.DefaultType]; !defined && f.streams[sumo.DefaultType] != nil {
		types = append(types, sumo.VehicleType{ID: sumo.DefaultType, Class: "passenger"})
	}
	for _, t := range types {
		k := kind{VehicleType: t, Size: demand.Sizes[t.ID]}
		k.Length = cmp.Or(k.Length, classLengths[t.Class])
		k.departs = slices.ContainsFunc(k.names(), func(id string) bool { return f.streams[id] != nil })
		for _, id := range t.Distributions {
			f.members[id]++
		}
		f.kinds = append(f.kinds, k)
	}
	f.trucks = filter(f.kinds, func(k kind) bool { return record.IsTruckClass(k.Class) })
	return f
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

func (f *fleet) trucksDepart() bool {
	return slices.ContainsFunc(f.trucks, func(k kind) bool { return k.departs })
}

// A group is a type, or a distribution that stands for its types.
type group struct {
	name  string
	kinds []kind
}

// groups names types briefly: a distribution replaces its members if all of them are there.
func (f *fleet) groups(kinds []kind) []group {
	present := map[string]int{}
	for _, k := range kinds {
		for _, id := range k.Distributions {
			present[id]++
		}
	}
	var groups []group
	places := map[string]int{}
	for _, k := range kinds {
		name, size := k.ID, 1
		for _, id := range k.Distributions {
			if present[id] == f.members[id] && present[id] > size {
				name, size = id, present[id]
			}
		}
		if _, known := places[name]; !known {
			places[name], groups = len(groups), append(groups, group{name: name})
		}
		g := &groups[places[name]]
		g.kinds = append(g.kinds, k)
	}
	return groups
}

func (f *fleet) names(kinds []kind) (names []string) {
	for _, g := range f.groups(kinds) {
		names = append(names, g.name)
	}
	return names
}

var freightPattern = regexp.MustCompile(`(?i)truck|lorr|trailer|semi|hgv|hdv|heavy|freight|lkw|camion`)

// candidates returns the types that depart, those most like a truck first.
func (f *fleet) candidates() []group {
	soundsHeavy := func(k kind) bool { return slices.ContainsFunc(k.names(), freightPattern.MatchString) }
	// Length alone would put buses first, and a mixed distribution would hide its trucks.
	rank := func(k kind) int {
		switch {
		case soundsHeavy(k):
			return 0
		case k.Class != "bus" && k.Class != "coach" && k.Length > classLengths["delivery"]:
			return 1
		}
		return 2
	}
	var groups []group
	for tier := range 3 {
		kinds := filter(f.kinds, func(k kind) bool { return k.departs && rank(k) == tier })
		slices.SortStableFunc(kinds, func(a, b kind) int { return cmp.Compare(b.Length, a.Length) })
		groups = append(groups, f.groups(kinds)...)
	}
	return groups
}

// likelyTrucks returns the trucks or, if none departs, the types that the example chooses.
func (f *fleet) likelyTrucks() []kind {
	if !f.trucksDepart() {
		if candidates := f.candidates(); len(candidates) > 0 {
			return candidates[0].kinds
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
func (f *fleet) stream(kinds []kind) sumo.Stream {
	names := map[string]bool{}
	for _, k := range kinds {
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
