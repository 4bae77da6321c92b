package vehicle

import "github.com/slipstream-sim/slipstream/internal/quick"

// Fuel returns the kilograms burnt while the speed changes evenly from one
// value to another, by the thermal engine model (Johansson, Eq. 23; Turri, Eq. 10), or by the
// steady engine of its [Powertrain].
//
// The work is taken at the mean speed, which makes the kinetic energy exact for
// any duration. It is not capped at the engine's power: a trajectory that the
// truck could not drive is charged for the work it would take.
func (t *Truck) Fuel(from, to, duration float64, c Conditions) float64 {
	var b Balance
	b.Set(t, c)
	return b.Fuel(from, to, duration)
}

// Fuel is as [Truck.Fuel].
func (b *Balance) Fuel(from, to, duration float64) float64 {
	if duration <= 0 {
		return 0
	}
	t, speed := b.truck, (from+to)/2
	force := b.force(speed, (to-from)/duration)
	if p := t.Powertrain; p != nil {
		flow := p.Engine.Fuel(p.loadIn(b.gearing, speed, force))
		if b.gearing.gear == Neutral && force > 0 { // only someone else's driver can do that
			flow += t.FuelPerJoule() * force * speed
		}
		return flow * duration
	}
	if force < 0 {
		force = quick.Max(force, -t.thermalDrag(speed))
	}
	return quick.Max(t.IdleFuel+t.FuelPerJoule()*force*speed, 0) * duration
}

// thermalDrag is the force with which the thermal model's engine holds back.
func (t *Truck) thermalDrag(speed float64) float64 {
	const clutchOpens = 5 // m/s; below it a constant power would be a force without bound
	return t.EngineDragPower / quick.Max(speed, clutchOpens)
}

// FuelPerJoule returns the kilograms that a joule at the wheels takes, Turri's p1.
func (t *Truck) FuelPerJoule() float64 {
	if p := t.Powertrain; p != nil {
		return p.fuelPerJoule() / p.efficiency(p.Top())
	}
	return 1 / (t.TransmissionEfficiency * t.ThermalEfficiency * t.HeatingValue)
}
