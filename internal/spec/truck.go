package spec

import (
	"cmp"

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
	DraftingLoss           float64 `yaml:"drafting_loss"`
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
		{&t.DraftingLoss, &si.DraftingLoss, 1},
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

func (t Truck) Physics() vehicle.Truck {
	physics := vehicle.Truck{Drafting: vehicle.Drafting(t.Drafting)}
	if toSI(t.conversions(&physics)); t.Gears {
		physics.Powertrain = t.Powertrain.inSI(physics.Power)
	}
	if t.Gears && t.Powertrain.read != nil {
		physics.Power = engine.PeakPower(t.Powertrain.read)
	}
	return physics
}

// validate starts each error with the key at fault.
func (t Truck) validate() error {
	sound, _ := presetTruck(vehicle.DefaultPreset) // the default preset exists
	// A unit a thousand times smaller is the likely slip, and would give a truck that never moves or never slows.
	inUnit := func(key string, value, most float64, unit string) error {
		return require(value <= most, "%s: it is in %s, and no truck has %g of them", key, unit, value)
	}
	return cmp.Or(
		inUnit("mass_t", t.Mass, heaviest, "tonnes"),
		inUnit("rotating_mass_t", t.RotatingMass, heaviest, "tonnes"),
		inUnit("driven_axle_mass_t", t.DrivenAxleMass, heaviest, "tonnes"),
		inUnit("power_kw", t.Power, mostPower, "kilowatts"),
		inUnit("engine_drag_kw", t.EngineDrag, mostPower, "kilowatts"),
		inUnit("heating_value_mj_kg", t.HeatingValue, 150, "MJ/kg"), // hydrogen has 120
		inUnit("idle_fuel_g_s", t.IdleFuel, 100, "g/s"),
		blame(t, sound, func(t Truck) error {
			t.Gears = true // so that the powertrain is checked too
			physics := t.Physics()
			return physics.Validate()
		}),
	)
}
