package vehicle

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
)

// thermal is the diesel [drivetrain] without gears: it has the same power at every speed, and burns
// an idle flow plus fuel in proportion to its work (Johansson, Eq. 23; Turri, Eq. 10).
// Its parameters are fields of the [Truck].
type thermal Truck

// validate has nothing to do, because [Truck.Validate] checks those fields for every truck.
func (*thermal) validate() error { return nil }

func (*thermal) engage(t *Truck, _ Gear) (in gearing, rotatingMass, friction float64) {
	return gearing{}, t.RotatingMass, t.DrivelineDrag
}

func (t *thermal) maxTraction(_ gearing, speed float64) float64 {
	if speed > 0 {
		return t.TransmissionEfficiency * t.Power / speed
	}
	return math.Inf(1)
}

func (t *thermal) coastDrag(_ gearing, speed float64) float64 {
	const clutchOpens = 5 // m/s; below it a constant power would be a force without bound
	return t.EngineDragPower / quick.Max(speed, clutchOpens)
}

func (t *thermal) fuelFlow(in gearing, speed, force float64) float64 {
	if force < 0 { // the brakes give the rest
		force = quick.Max(force, -t.coastDrag(in, speed))
	}
	return quick.Max(t.IdleFuel+t.fuelPerJoule()*force*speed, 0)
}

func (t *thermal) fuelPerJoule() float64 {
	return 1 / (t.TransmissionEfficiency * t.ThermalEfficiency * t.HeatingValue)
}

func (*thermal) linear() bool { return true }
