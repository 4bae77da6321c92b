package vehicle

import "math"

const gravity = 9.80665 // m/s²

// Conditions is what the surroundings add to a force balance. The zero value is
// a level road with no other truck near.
type Conditions struct {
	Grade         float64 // rise over run; 0.02 is 2 % uphill
	DragReduction float64 // share of the air drag saved, from [DragReduction]
}

// Force returns the force at the wheels that gives an acceleration: traction
// when positive, braking when negative (Johansson, Eq. 24).
func (t *Truck) Force(speed, accel float64, c Conditions) float64 {
	return t.inertia()*accel + t.resistance(speed, c)
}

// MaxAccel returns the acceleration at full power, limited by the grip of the
// driven axle (Johansson, Eq. 4 and 7). It is negative on a hill too steep.
func (t *Truck) MaxAccel(speed float64, c Conditions) float64 {
	traction := min(t.DrivenAxleMass, t.Mass) * gravity * t.Grip
	if speed > 0 {
		traction = min(traction, t.TransmissionEfficiency*t.Power/speed)
	}
	return (traction - t.resistance(speed, c)) / t.inertia()
}

// CoastAccel returns the acceleration with neither traction nor brakes.
func (t *Truck) CoastAccel(speed float64, c Conditions) float64 {
	return -t.resistance(speed, c) / t.inertia()
}

func (t *Truck) inertia() float64 { return t.Mass + t.RotatingMass }

func (t *Truck) resistance(speed float64, c Conditions) float64 {
	dragArea := t.DragCoefficient * t.FrontalArea * (1 - c.DragReduction)
	return airDrag(t.AirDensity, dragArea, speed) + roadLoad(t.Mass, t.Rolling, c.Grade) + t.DrivelineDrag
}

// airDrag is Johansson's Eq. 2.
func airDrag(density, dragArea, speed float64) float64 {
	return 0.5 * density * dragArea * speed * speed
}

// roadLoad is rolling resistance plus gravity (Johansson, Eq. 5 and 6).
func roadLoad(mass, rolling, grade float64) float64 {
	if grade == 0 {
		return mass * gravity * rolling
	}
	return mass * gravity * (rolling + grade) / math.Sqrt(1+grade*grade)
}
