package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// ErrNoTruckClass is wrapped by the error for a study that names no truck types, if no vehicle class tells them.
var ErrNoTruckClass = errors.New("the scenario has no vehicle type of class truck or trailer")

// SelectTrucks returns the physics of each vehicle type that counts as a truck.
func (s *Study) SelectTrucks(types []sumo.VehicleType) (map[string]vehicle.Truck, error) {
	trucks, err := s.assignTrucks(types)
	if err != nil {
		return nil, err
	}
	physics := make(map[string]vehicle.Truck, len(trucks))
	for _, kind := range withDefaultType(types) {
		if truck, chosen := trucks[kind.ID]; chosen {
			if physics[kind.ID], err = truck.physicsFor(kind); err != nil {
				return nil, err
			}
		}
	}
	return physics, nil
}

func withDefaultType(types []sumo.VehicleType) []sumo.VehicleType {
	if len(TypesNamed(types, sumo.DefaultType)) > 0 {
		return types
	}
	return append(slices.Clone(types), sumo.VehicleType{ID: sumo.DefaultType, Class: "passenger"})
}

// assignTrucks returns the study's truck for each vehicle type that counts as one.
func (s *Study) assignTrucks(types []sumo.VehicleType) (map[string]Truck, error) {
	types = withDefaultType(types)
	trucks := map[string]Truck{}
	for _, name := range s.Trucks.Types {
		named := TypesNamed(types, name)
		if len(named) == 0 {
			return nil, fmt.Errorf("trucks.types: the scenario has no vehicle type %q. Its types are: %s",
				name, ListTypes(types))
		}
		for _, id := range named {
			trucks[id] = s.Truck
		}
	}
	for _, t := range types {
		if len(s.Trucks.Types) == 0 && record.IsTruckClass(t.Class) {
			trucks[t.ID] = s.Truck
		}
	}
	if len(trucks) == 0 {
		return nil, fmt.Errorf("%w; say which are trucks with --set trucks.types=TYPE,TYPE. Its types are: %s",
			ErrNoTruckClass, ListTypes(types))
	}

	for _, name := range slices.Sorted(maps.Keys(s.Trucks.ByType)) {
		named := slices.DeleteFunc(TypesNamed(types, name), func(id string) bool {
			_, chosen := trucks[id]
			return !chosen
		})
		if len(named) == 0 {
			return nil, fmt.Errorf("trucks.by_type: %q is not among the truck types; check it against trucks.types. "+
				"The scenario's types are: %s", name, ListTypes(types))
		}
		for _, id := range named {
			// A type's own entry wins over its distribution's.
			if _, own := s.Trucks.ByType[id]; id == name || !own {
				trucks[id] = s.Trucks.ByType[name]
			}
		}
	}
	return trucks, nil
}

// TypesNamed returns the types that the id of a type or distribution stands for.
func TypesNamed(types []sumo.VehicleType, name string) (ids []string) {
	for _, t := range types {
		if t.ID == name || slices.Contains(t.Distributions, name) {
			ids = append(ids, t.ID)
		}
	}
	return ids
}

// ListTypes lists vehicle types for a message. A large distribution stands for its members, which can be thousands.
func ListTypes(types []sumo.VehicleType) string {
	const large = 10
	var distributions, entries []string
	members := map[string]int{}
	for _, t := range types {
		for _, id := range t.Distributions {
			members[id]++
			if members[id] == 1 {
				distributions = append(distributions, id)
			}
		}
	}
	for _, t := range types {
		if !slices.ContainsFunc(t.Distributions, func(id string) bool { return members[id] > large }) {
			entries = append(entries, fmt.Sprintf("%s (%s)", t.ID, t.Class))
		}
	}
	for _, id := range distributions {
		entries = append(entries, fmt.Sprintf("%s (a distribution of %d)", id, members[id]))
	}
	return strings.Join(entries, ", ")
}
