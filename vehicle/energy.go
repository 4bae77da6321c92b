package vehicle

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

// Energy says where the engine's work went, in joules. Traction is the sum of
// all the others. Gravity and Kinetic are negative where they gave energy back.
type Energy struct {
	Traction float64

	Drag, Rolling, Gravity float64
	Brakes                 float64
	// EngineDrag is the driveline's friction, and the engine's while the wheels turn it.
	// With gears it also holds what goes into the engine's spin and is lost in a shift.
	EngineDrag float64
	Kinetic    float64
}

// Energy accounts the same drive that [Truck.Fuel] charges.
func (t *Truck) Energy(from, to, duration float64, c Conditions) Energy {
	if duration <= 0 {
		return Energy{}
	}
	var b Balance
	b.Set(t, c)
	speed := (from + to) / 2
	distance := speed * duration
	inertia := t.Mass + t.RotatingMass
	force := b.force(speed, (to-from)/duration)
	motoring := min(max(-force, 0), b.drivetrain.coastDrag(b.gearing, speed))
	gain := (to*to - from*from) / 2 // J/kg of kinetic energy
	weight := roadLoad(t.Mass, 0, c.Grade)
	return Energy{
		Traction:   max(force, 0) * distance,
		Drag:       b.drag(speed) * distance,
		Rolling:    (b.road - weight) * distance,
		Gravity:    weight * distance,
		Brakes:     (max(-force, 0) - motoring) * distance,
		EngineDrag: (b.driveline+motoring)*distance + (b.inertia-inertia)*gain,
		Kinetic:    inertia * gain,
	}
}

// Add adds a share of another account.
func (e *Energy) Add(part Energy, share float64) {
	e.Traction += share * part.Traction
	e.Drag += share * part.Drag
	e.Rolling += share * part.Rolling
	e.Gravity += share * part.Gravity
	e.Brakes += share * part.Brakes
	e.EngineDrag += share * part.EngineDrag
	e.Kinetic += share * part.Kinetic
}
