package spec

import (
	"errors"
	"fmt"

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
		d := s.Strategy(name)
		needs := d.FormsPlatoons() && d.Platoon.Controller == "alac" || d.Base == StrategyLookahead && (d.Lookahead.Planner == "gears" || d.Nominal.Engine != "")
		if needs && !geared {
			return fmt.Errorf("strategy %s plans gears or with another engine, and no truck has gears; set truck.gears to true", name)
		}
		if d.Base == StrategyLookahead && d.Lookahead.Glide && d.Lookahead.Planner != "gears" && d.Platoon.Controller != "alac" {
			return fmt.Errorf("strategy %s: lookahead.glide takes lookahead.planner gears, or platoon.controller alac; set one of them", name)
		}
	}
	return nil
}
