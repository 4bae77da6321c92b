package vehicle

import "github.com/slipstream-sim/slipstream/internal/quick"

// Balance is a truck's force balance and fuel account in one set of conditions,
// with all that does not depend on speed worked out. The methods of [Truck] make
// one for each call. A planner, which asks about many speeds, keeps it.
type Balance struct {
	truck   *Truck
	gearing gearing

	inertia   float64 // kg
	air       float64 // N of drag at 1 m/s
	road      float64 // N of rolling resistance and gravity
	driveline float64 // N
}

// Set makes it that of a truck, which must not change while it is in use.
func (b *Balance) Set(t *Truck, c Conditions) {
	b.truck, b.gearing = t, gearing{gear: c.Gear}
	b.inertia, b.driveline, b.road = t.Mass+t.RotatingMass, t.drivelineDrag(), roadLoad(t.Mass, t.Rolling, c.Grade)
	b.Shelter(c.DragReduction)
	if p := t.Powertrain; p != nil && c.Gear != AnyGear { // the rotating mass is that in the top gear
		b.gearing = p.gearing(c.Gear)
		b.inertia = t.Mass + quick.Max(t.RotatingMass+p.engineMass(b.gearing)-p.engineMass(p.gearing(p.Top())), 0)
	}
}

// Shelter changes the share of the air drag that is saved.
func (b *Balance) Shelter(dragReduction float64) {
	t := b.truck
	b.air = airDrag(t.AirDensity, t.DragCoefficient*t.FrontalArea*(1-dragReduction), 1)
}

// MaxAccel is as [Truck.MaxAccel].
func (b *Balance) MaxAccel(speed float64) float64 {
	t := b.truck
	traction := quick.Min(t.DrivenAxleMass, t.Mass) * gravity * t.Grip
	if t.Powertrain != nil {
		traction = quick.Min(traction, t.Powertrain.pullIn(b.gearing, speed))
	} else if speed > 0 {
		traction = quick.Min(traction, t.TransmissionEfficiency*t.Power/speed)
	}
	return b.accel(speed, traction)
}

// CoastAccel is as [Truck.CoastAccel].
func (b *Balance) CoastAccel(speed float64) float64 { return b.accel(speed, -b.engineDrag(speed)) }

func (b *Balance) force(speed, accel float64) float64 { return b.inertia*accel + b.resistance(speed) }

func (b *Balance) accel(speed, force float64) float64 {
	return (force - b.resistance(speed)) / b.inertia
}

func (b *Balance) resistance(speed float64) float64 { return b.drag(speed) + b.road + b.driveline }

func (b *Balance) drag(speed float64) float64 { return b.air * speed * speed }

// engineDrag is the force with which the engine holds back a coasting truck.
func (b *Balance) engineDrag(speed float64) float64 {
	if p := b.truck.Powertrain; p != nil {
		return p.drag(b.gearing, speed)
	}
	return b.truck.thermalDrag(speed)
}
