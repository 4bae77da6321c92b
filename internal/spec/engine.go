package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/engine"
)

var engines = map[string]func() engine.Engine{
	"generic":          engine.Generic,
	"willans":          engine.Willans,
	"extended-willans": engine.ExtendedWillans,
	"mean-value":       func() engine.Engine { return engine.MeanValue() },
}

// engineName returns a built-in engine's name in lower case. Any other is a path.
func engineName(typed string) (name string, isPath bool) {
	if name = strings.ToLower(typed); engines[name] != nil {
		return name, false
	}
	return typed, true
}

// FindEngine returns a built-in engine by its name, or reads a map from the file that locate gives for it.
func FindEngine(name string, locate func(string) string) (engine.Engine, error) {
	if name, isPath := engineName(name); !isPath {
		return engines[name](), nil
	}
	e, err := engine.ReadMap(locate(name))
	if err != nil {
		return nil, fmt.Errorf("%w. An engine is a fuel map's file, or one of: %s", err, strings.Join(slices.Sorted(maps.Keys(engines)), ", "))
	}
	return e, nil
}

// ReadEngines reads every fuel map that the study names, and gives study.yaml their full paths.
func (s *Study) ReadEngines(locate func(string) string) (files []string, err error) {
	read := func(key string, name *string, into *engine.Engine) {
		if *name == "" || err != nil {
			return
		}
		_, builtIn := engines[*name]
		if *into, err = FindEngine(*name, locate); err != nil {
			err = fmt.Errorf("%s: %w", key, err)
		} else if !builtIn {
			*name = locate(*name)
			files = append(files, *name)
		}
	}
	readTruck := func(key string, t *Truck) {
		if _, builtIn := engines[t.Powertrain.Engine]; !builtIn {
			read(key+".powertrain.engine", &t.Powertrain.Engine, &t.Powertrain.read)
		}
	}
	readTruck("truck", &s.Truck)
	read("nominal.engine", &s.Nominal.Engine, &s.Nominal.read)
	s.Trucks.ByType, s.Custom = maps.Clone(s.Trucks.ByType), maps.Clone(s.Custom)
	for _, id := range slices.Sorted(maps.Keys(s.Trucks.ByType)) {
		t := s.Trucks.ByType[id]
		readTruck("trucks.by_type."+id, &t)
		s.Trucks.ByType[id] = t
	}
	for _, name := range slices.Sorted(maps.Keys(s.Custom)) {
		c := s.Custom[name]
		read("custom_strategies."+name+".nominal.engine", &c.Nominal.Engine, &c.Nominal.read)
		s.Custom[name] = c
	}
	return files, err
}
