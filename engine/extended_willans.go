package engine

// The affine fit to the same map as [Generic], in g/s and g/s per kN·m.
var extendedWillans = &affine{
	loss:  fitCurve(1e-3, 0.370, 0.444, 0.591, 0.735, 0.816, 1.004, 1.141, 1.289, 1.476, 1.773),
	slope: fitCurve(1e-6, 2.957, 3.729, 4.409, 5.092, 5.788, 6.520, 7.096, 7.616, 8.277, 8.767),
}

// ExtendedWillans returns the [Generic] engine as a Willans line for each speed:
// fuel is affine in torque, down to the drag torque. It is up to 8 % off VECTO's
// map, and understates the extra fuel that a varying load takes.
func ExtendedWillans() Engine { return extendedWillans }

// affine burns loss + slope·T kilograms a radian. Its curves share an axis.
type affine struct{ loss, slope curve }

func (a *affine) line(speed float64) willans {
	i, share := a.loss.axis.locate(speed)
	slope := a.slope.in(i, share)
	return willans{slope: slope, drag: -a.loss.in(i, share) / slope}
}

func (a *affine) Fuel(speed, torque float64) float64 { return a.line(speed).Fuel(speed, torque) }

func (*affine) FullLoad(speed float64) float64 { return vectoFullLoad.at(speed) }

func (a *affine) Drag(speed float64) float64 { return a.line(speed).drag }
