package vehicle

import (
	"fmt"
	"math"
)

// Truck holds the parameters of a heavy truck. Start from a [Preset].
type Truck struct {
	Mass           float64 // kg, with the load
	RotatingMass   float64 // kg, the inertia of engine and wheels as a mass
	DrivenAxleMass float64 // kg

	DragCoefficient float64  // when driving alone
	FrontalArea     float64  // m²
	AirDensity      float64  // kg/m³
	Rolling         float64  // rolling resistance coefficient
	DrivelineDrag   float64  // N, friction of engine and axle, at the wheels
	Grip            float64  // friction coefficient between tyre and road
	Drafting        Drafting // empty is [Kemppainen]

	Power                  float64 // W, at the engine
	TransmissionEfficiency float64
	ThermalEfficiency      float64
	HeatingValue           float64 // J/kg of fuel
	IdleFuel               float64 // kg/s
	// EngineDragPower, in W, is what the engine absorbs in place of idling fuel
	// while the truck coasts: Turri's -Pmin. With zero, a coasting engine idles.
	EngineDragPower float64

	// Powertrain, if set, gives the truck gears and an engine of its own. They
	// replace the six fields above and DrivelineDrag in every force and in the fuel.
	Powertrain *Powertrain

	MaxDecel    float64 // m/s², the hardest braking, positive
	ActuatorLag float64 // s, time constant from commanded to real acceleration
}

// Validate returns an error that names the first parameter no truck can have.
func (t *Truck) Validate() error {
	if t.Drafting != "" && t.Drafting != Kemppainen && t.Drafting != Turri {
		return fmt.Errorf("the truck's drafting must be %s or %s, not %q", Kemppainen, Turri, t.Drafting)
	}
	if t.Powertrain != nil {
		if err := t.Powertrain.validate(); err != nil {
			return err
		}
	}
	return checkParameters([]parameter{
		{"mass", t.Mass, false, unbounded},
		{"rotating mass", t.RotatingMass, true, unbounded},
		{"mass on the driven axle", t.DrivenAxleMass, false, unbounded},
		{"drag coefficient", t.DragCoefficient, true, unbounded},
		{"frontal area", t.FrontalArea, false, unbounded},
		{"air density", t.AirDensity, false, unbounded},
		{"rolling coefficient", t.Rolling, true, 1},
		{"driveline drag", t.DrivelineDrag, true, unbounded},
		{"grip", t.Grip, false, unbounded},
		{"power", t.Power, false, unbounded},
		{"transmission efficiency", t.TransmissionEfficiency, false, 1},
		{"thermal efficiency", t.ThermalEfficiency, false, 1},
		{"heating value", t.HeatingValue, false, unbounded},
		{"idle fuel flow", t.IdleFuel, true, unbounded},
		{"engine drag", t.EngineDragPower, true, unbounded},
		{"hardest braking", t.MaxDecel, false, unbounded},
		{"actuator lag", t.ActuatorLag, true, unbounded},
	})
}

const unbounded = math.MaxFloat64

type parameter struct {
	name      string
	value     float64
	mayBeZero bool
	most      float64
}

func checkParameters(parameters []parameter) error {
	for _, p := range parameters {
		switch {
		case math.IsNaN(p.value) || math.IsInf(p.value, 0):
			return fmt.Errorf("the truck's %s must be a finite number", p.name)
		case p.value < 0 && p.mayBeZero:
			return fmt.Errorf("the truck's %s must be zero or more", p.name)
		case p.value <= 0 && !p.mayBeZero:
			return fmt.Errorf("the truck's %s must be above zero", p.name)
		case p.value > p.most:
			return fmt.Errorf("the truck's %s must be at most %g", p.name, p.most)
		}
	}
	return nil
}
