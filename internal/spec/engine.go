package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/config"
)

const (
	genericEngine = "generic"
	// gearedPresetEngine is the engine of the preset that has gears of its own.
	gearedPresetEngine = "extended-willans"
)

var engines = map[string]func() engine.Engine{
	genericEngine:      engine.Generic,
	gearedPresetEngine: engine.ExtendedWillans,
	"willans":          engine.Willans,
	"mean-value":       func() engine.Engine { return engine.MeanValue() },
}

// EngineNames lists the built-in engines, sorted.
func EngineNames() []string { return slices.Sorted(maps.Keys(engines)) }

func enginePath(to *string) config.Path { return config.Path{To: to, BuiltIn: EngineNames()} }

// scaledEngine returns a built-in engine with a power in W. The generic one stands in for a fuel map that is not read.
func scaledEngine(name string, power float64) engine.Engine {
	model, builtIn := engines[name]
	if !builtIn {
		model = engine.Generic
	}
	return engine.Scaled(model(), power/engine.PeakPower(model()))
}

// FindEngine returns a built-in engine by its name, or reads a map from the file that locate gives for it.
func FindEngine(name string, locate func(string) string) (engine.Engine, error) {
	if model, builtIn := engines[strings.ToLower(name)]; builtIn {
		return model(), nil
	}
	e, err := engine.ReadMap(locate(name))
	if err != nil {
		return nil, fmt.Errorf("%w. An engine is a fuel map's file, or one of: %s", err, strings.Join(EngineNames(), ", "))
	}
	return e, nil
}

// ReadEngines reads every fuel map that the study names, from where locate finds it.
// It returns those paths, and puts them in the study too.
func (s *Study) ReadEngines(locate func(string) string) (files []string, err error) {
	r := engineReader{locate: locate}
	r.readTruck(&s.Truck, "truck")
	r.readNominal(&s.driving)
	// The maps may be shared with the study that this one is a copy of.
	s.Trucks.ByType = maps.Clone(s.Trucks.ByType)
	s.Custom = maps.Clone(s.Custom)
	for _, id := range slices.Sorted(maps.Keys(s.Trucks.ByType)) {
		truck := s.Trucks.ByType[id]
		r.readTruck(&truck, "trucks", "by_type", id)
		s.Trucks.ByType[id] = truck
	}
	for _, name := range slices.Sorted(maps.Keys(s.Custom)) {
		custom := s.Custom[name]
		r.readNominal(&custom.driving, "custom_strategies", name)
		s.Custom[name] = custom
	}
	return r.files, r.err
}

// engineReader reads engines until the first error.
type engineReader struct {
	locate func(string) string
	files  []string
	err    error
}

// readTruck leaves a built-in engine to [Truck.Physics], which scales it.
func (r *engineReader) readTruck(t *Truck, path ...string) {
	if engines[t.engine] == nil {
		t.powertrain.Engine = r.read(&t.engine, append(path, "powertrain", "engine"))
	}
}

func (r *engineReader) readNominal(d *driving, path ...string) {
	d.control.Settings.Nominal.Engine = r.read(&d.nominalEngine, append(path, "nominal", "engine"))
}

func (r *engineReader) read(name *string, key []string) engine.Engine {
	if *name == "" || r.err != nil {
		return nil
	}
	e, err := FindEngine(*name, r.locate)
	if err != nil {
		r.err = fmt.Errorf("%s: %w", config.JoinKey(key...), err)
	} else if engines[*name] == nil {
		*name = r.locate(*name)
		r.files = append(r.files, *name)
	}
	return e
}
