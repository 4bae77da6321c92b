package study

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

// readEngines reads every fuel map that the study names, and gives study.yaml their full paths.
func (p *setup) readEngines() (err error) {
	read := func(key string, name *string, into *engine.Engine) {
		if *name == "" || err != nil {
			return
		}
		_, builtIn := engines[*name]
		if *into, err = FindEngine(*name, p.locate); err != nil {
			err = fmt.Errorf("%s: %w", key, err)
		} else if !builtIn {
			*name = p.locate(*name)
			p.files = append(p.files, *name)
		}
	}
	readTruck := func(key string, t *Truck) {
		if _, builtIn := engines[t.Powertrain.Engine]; !builtIn {
			read(key+".powertrain.engine", &t.Powertrain.Engine, &t.Powertrain.read)
		}
	}
	readTruck("truck", &p.Truck)
	read("nominal.engine", &p.Nominal.Engine, &p.Nominal.read)
	p.Trucks.ByType, p.Custom = maps.Clone(p.Trucks.ByType), maps.Clone(p.Custom)
	for _, id := range slices.Sorted(maps.Keys(p.Trucks.ByType)) {
		t := p.Trucks.ByType[id]
		readTruck("trucks.by_type."+id, &t)
		p.Trucks.ByType[id] = t
	}
	for _, name := range slices.Sorted(maps.Keys(p.Custom)) {
		s := p.Custom[name]
		read("custom_strategies."+name+".nominal.engine", &s.Nominal.Engine, &s.Nominal.read)
		p.Custom[name] = s
	}
	return err
}
