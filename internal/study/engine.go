package study

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Powertrain is a [vehicle.Powertrain] as users type it.
type Powertrain struct {
	Engine           string    `yaml:"engine"`
	Ratios           []float64 `yaml:"ratios,flow"`
	FinalDrive       float64   `yaml:"final_drive"`
	WheelRadius      float64   `yaml:"wheel_radius"`
	Efficiency       float64   `yaml:"efficiency"`
	DirectEfficiency float64   `yaml:"direct_efficiency"`
	AxleDrag         float64   `yaml:"axle_drag"`
	EngineInertia    float64   `yaml:"engine_inertia"`
	IdleSpeed        float64   `yaml:"idle_rpm"`
	Auxiliaries      float64   `yaml:"auxiliaries_kw"`
	ShiftTime        float64   `yaml:"shift_time"`

	read engine.Engine // the map that Engine names, once the study is prepared
}

func (t *Powertrain) conversions(si *vehicle.Powertrain) []conversion {
	return []conversion{
		{&t.FinalDrive, &si.FinalDrive, 1},
		{&t.WheelRadius, &si.WheelRadius, 1},
		{&t.Efficiency, &si.Efficiency, 1},
		{&t.DirectEfficiency, &si.DirectEfficiency, 1},
		{&t.AxleDrag, &si.AxleDrag, 1},
		{&t.EngineInertia, &si.EngineInertia, 1},
		{&t.IdleSpeed, &si.IdleSpeed, engine.RPM},
		{&t.Auxiliaries, &si.Auxiliaries, units.Kilowatt},
		{&t.ShiftTime, &si.ShiftTime, 1},
	}
}

// presetPowertrain is the generic one for a preset that has no gears of its own.
func presetPowertrain(si *vehicle.Powertrain) Powertrain {
	t := Powertrain{Engine: "extended-willans"}
	if si == nil {
		t.Engine, si = "generic", vehicle.GenericPowertrain()
	}
	t.Ratios = si.Ratios
	fromSI(t.conversions(si))
	return t
}

// inSI scales a built-in engine to a power in W. A map keeps its own.
func (t Powertrain) inSI(power float64) *vehicle.Powertrain {
	si := &vehicle.Powertrain{Engine: t.read, Ratios: t.Ratios}
	if toSI(t.conversions(si)); si.Engine == nil {
		// Until a map has been read, any engine will do for checking the rest.
		model, builtIn := engines[t.Engine]
		if !builtIn {
			model = engine.Generic
		}
		si.Engine = engine.Scaled(model(), power/engine.PeakPower(model()))
	}
	return si
}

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

// validateGears refuses settings that would have no effect, for want of gears.
func (s *Study) validateGears() error {
	geared := s.Truck.Gears
	for _, t := range s.Trucks.ByType {
		geared = geared || t.Gears
	}
	if !geared && s.Truck.Powertrain.Engine != "generic" && s.Truck.Preset != "glide-thesis" {
		return errors.New("truck.powertrain.engine has no effect on trucks without gears; set truck.gears to true")
	}
	for _, name := range s.Strategies {
		d := s.strategy(name)
		needs := d.formsPlatoons() && d.Platoon.Controller == "alac" || d.Base == StrategyLookahead && (d.Lookahead.Planner == "gears" || d.Nominal.Engine != "")
		if needs && !geared {
			return fmt.Errorf("strategy %s plans gears or with another engine, and no truck has gears; set truck.gears to true", name)
		}
		if d.Base == StrategyLookahead && d.Lookahead.Glide && d.Lookahead.Planner != "gears" && d.Platoon.Controller != "alac" {
			return fmt.Errorf("strategy %s: lookahead.glide takes lookahead.planner gears, or platoon.controller alac; set one of them", name)
		}
	}
	return nil
}
