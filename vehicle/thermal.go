package vehicle

// Fuel returns the kilograms burnt while the speed changes evenly from one
// value to another, by the thermal engine model (Johansson, Eq. 23).
//
// The work is taken at the mean speed, which makes the kinetic energy exact for
// any duration. It is not capped at the engine's power: a trajectory that the
// truck could not drive is charged for the work it would take.
func (t *Truck) Fuel(from, to, duration float64, c Conditions) float64 {
	if duration <= 0 {
		return 0
	}
	speed := (from + to) / 2
	traction := max(t.Force(speed, (to-from)/duration, c), 0)
	workPerKg := t.TransmissionEfficiency * t.ThermalEfficiency * t.HeatingValue
	return (t.IdleFuel + traction*speed/workPerKg) * duration
}
