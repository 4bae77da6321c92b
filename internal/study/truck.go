package study

import (
	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Truck is a [vehicle.Truck] as users type it.
type Truck struct {
	Preset                 string  `yaml:"preset"`
	Mass                   float64 `yaml:"mass_t"`
	RotatingMass           float64 `yaml:"rotating_mass_t"`
	DrivenAxleMass         float64 `yaml:"driven_axle_mass_t"`
	DragCoefficient        float64 `yaml:"drag_coefficient"`
	FrontalArea            float64 `yaml:"frontal_area"`
	AirDensity             float64 `yaml:"air_density"`
	Rolling                float64 `yaml:"rolling_coefficient"`
	DrivelineDrag          float64 `yaml:"driveline_drag"`
	Grip                   float64 `yaml:"grip"`
	Drafting               string  `yaml:"drafting"`
	Power                  float64 `yaml:"power_kw"`
	TransmissionEfficiency float64 `yaml:"transmission_efficiency"`
	ThermalEfficiency      float64 `yaml:"thermal_efficiency"`
	HeatingValue           float64 `yaml:"heating_value_mj_kg"`
	IdleFuel               float64 `yaml:"idle_fuel_g_s"`
	EngineDrag             float64 `yaml:"engine_drag_kw"`
	MaxDecel               float64 `yaml:"max_decel"`
	ActuatorLag            float64 `yaml:"actuator_lag"`

	Gears      bool       `yaml:"gears"`
	Powertrain Powertrain `yaml:"powertrain"`
}

func (t *Truck) conversions(si *vehicle.Truck) []conversion {
	return []conversion{
		{&t.Mass, &si.Mass, units.Tonne},
		{&t.RotatingMass, &si.RotatingMass, units.Tonne},
		{&t.DrivenAxleMass, &si.DrivenAxleMass, units.Tonne},
		{&t.DragCoefficient, &si.DragCoefficient, 1},
		{&t.FrontalArea, &si.FrontalArea, 1},
		{&t.AirDensity, &si.AirDensity, 1},
		{&t.Rolling, &si.Rolling, 1},
		{&t.DrivelineDrag, &si.DrivelineDrag, 1},
		{&t.Grip, &si.Grip, 1},
		{&t.Power, &si.Power, units.Kilowatt},
		{&t.TransmissionEfficiency, &si.TransmissionEfficiency, 1},
		{&t.ThermalEfficiency, &si.ThermalEfficiency, 1},
		{&t.HeatingValue, &si.HeatingValue, units.MJ},
		{&t.IdleFuel, &si.IdleFuel, units.Gram},
		{&t.EngineDrag, &si.EngineDragPower, units.Kilowatt},
		{&t.MaxDecel, &si.MaxDecel, 1},
		{&t.ActuatorLag, &si.ActuatorLag, 1},
	}
}

func presetTruck(name string) (Truck, error) {
	physics, err := vehicle.Preset(name)
	t := Truck{Preset: name, Drafting: string(physics.Drafting), Gears: physics.Powertrain != nil, Powertrain: presetPowertrain(physics.Powertrain)}
	fromSI(t.conversions(&physics))
	return t, err
}

func (t Truck) physics() vehicle.Truck {
	physics := vehicle.Truck{Drafting: vehicle.Drafting(t.Drafting)}
	if toSI(t.conversions(&physics)); t.Gears {
		physics.Powertrain = t.Powertrain.inSI(physics.Power)
	}
	if t.Gears && t.Powertrain.read != nil {
		physics.Power = engine.PeakPower(t.Powertrain.read)
	}
	return physics
}
