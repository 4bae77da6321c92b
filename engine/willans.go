package engine

// cruisingSpeed is that of the generic tractor's engine at 80 km/h in top gear.
const cruisingSpeed = 1139 * RPM

// Willans returns the plain Willans line: fuel per revolution is affine in torque,
// and the same at every speed. It equals [ExtendedWillans] at 1139 rpm.
func Willans() Engine { return extendedWillans.line(cruisingSpeed) }

type willans struct {
	slope float64 // kg/J
	drag  float64 // N·m
}

func (w willans) Fuel(speed, torque float64) float64 {
	if torque <= w.drag {
		return 0
	}
	return speed * w.slope * (torque - w.drag)
}

func (willans) FullLoad(speed float64) float64 { return vectoFullLoad.at(speed) }

func (w willans) Drag(float64) float64 { return w.drag }
