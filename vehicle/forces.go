package vehicle

import "math"

const gravity = 9.80665 // m/s²

// Conditions is what the surroundings add to a force balance. The zero value is
// a level road with no other truck near.
type Conditions struct {
	Grade         float64 // rise over run; 0.02 is 2 % uphill
	DragReduction float64 // share of the air drag saved, from [Truck.DragReduction]
	Gear          Gear    // for a truck that has gears
}

// Force returns the force at the wheels that gives an acceleration: traction
// when positive, braking when negative (Johansson, Eq. 24).
func (t *Truck) Force(speed, accel float64, c Conditions) float64 {
	return t.inertia(c)*accel + t.resistance(speed, c)
}

// MaxAccel returns the acceleration at full power, limited by the grip of the
// driven axle (Johansson, Eq. 4 and 7). It is negative on a hill too steep.
func (t *Truck) MaxAccel(speed float64, c Conditions) float64 {
	traction := min(t.DrivenAxleMass, t.Mass) * gravity * t.Grip
	if t.Powertrain != nil {
		traction = min(traction, t.Powertrain.pull(c.Gear, speed))
	} else if speed > 0 {
		traction = min(traction, t.TransmissionEfficiency*t.Power/speed)
	}
	return t.Accel(speed, traction, c)
}

// CoastAccel returns the acceleration with neither traction nor brakes (Turri, Eq. 27).
func (t *Truck) CoastAccel(speed float64, c Conditions) float64 {
	return t.Accel(speed, -t.engineDrag(speed, c), c)
}

// Accel returns the acceleration that a force at the wheels gives. It is the inverse of [Truck.Force].
func (t *Truck) Accel(speed, force float64, c Conditions) float64 {
	return (force - t.resistance(speed, c)) / t.inertia(c)
}

// Grade returns the slope on which a force at the wheels holds a speed (Na, Eq. 24 and 25).
func (t *Truck) Grade(speed, force, dragReduction float64) float64 {
	load := force - t.drag(speed, Conditions{DragReduction: dragReduction}) - t.drivelineDrag()
	sine := min(max(load/(t.Mass*gravity*math.Hypot(1, t.Rolling)), -1), 1)
	return math.Tan(math.Asin(sine) - math.Atan(t.Rolling))
}

// engineDrag is the force with which the engine holds back a coasting truck.
func (t *Truck) engineDrag(speed float64, c Conditions) float64 {
	if t.Powertrain != nil {
		return t.Powertrain.drag(c.Gear, speed)
	}
	const clutchOpens = 5 // m/s; below it a constant power would be a force without bound
	return t.EngineDragPower / max(speed, clutchOpens)
}

// inertia takes the rotating mass for that in the top gear.
func (t *Truck) inertia(c Conditions) float64 {
	if p := t.Powertrain; p != nil && c.Gear != AnyGear {
		return t.Mass + max(t.RotatingMass+p.engineMass(c.Gear)-p.engineMass(p.Top()), 0)
	}
	return t.Mass + t.RotatingMass
}

func (t *Truck) drivelineDrag() float64 {
	if t.Powertrain != nil {
		return t.Powertrain.AxleDrag
	}
	return t.DrivelineDrag
}

func (t *Truck) resistance(speed float64, c Conditions) float64 {
	return t.drag(speed, c) + roadLoad(t.Mass, t.Rolling, c.Grade) + t.drivelineDrag()
}

func (t *Truck) drag(speed float64, c Conditions) float64 {
	return airDrag(t.AirDensity, t.DragCoefficient*t.FrontalArea*(1-c.DragReduction), speed)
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
