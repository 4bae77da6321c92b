package engine

// The figures are those of the generic 325 kW, 12.7 l engine of the Group 5 tractor
// in VECTO (© European Union). The fits are to its fuel map from zero torque to
// full load, with the least relative error.
var (
	// vectoAxis has a point every 10 rpm.
	vectoAxis = newAxis(600*RPM, 2200*RPM, 161)

	limitRPM      = []float64{600, 800, 1000, 1200, 1400, 1600, 1800, 2000, 2100, 2200}
	vectoFullLoad = torqueCurve(1188, 1661, 2134, 2134, 2134, 1928, 1722, 1253, 1019, 0)

	fitRPM = []float64{600, 751, 902, 1053, 1204, 1367, 1490, 1612, 1735, 1857}

	generic = &quadratic{
		drag: torqueCurve(-138, -143, -152, -165, -187, -217, -244, -278, -295, -312),
		// g/s, g/s per kN·m, and g/s per (kN·m)².
		c0: fitCurve(1e-3, 0.374, 0.455, 0.612, 0.768, 0.853, 1.061, 1.207, 1.355, 1.547, 1.848),
		c1: fitCurve(1e-6, 2.776, 3.368, 3.904, 4.413, 5.022, 5.492, 5.948, 6.430, 7.031, 7.469),
		c2: fitCurve(1e-9, 0.220, 0.347, 0.424, 0.516, 0.582, 0.775, 0.868, 0.967, 1.022, 1.161),
	}
)

// Generic returns VECTO's generic 325 kW long-haul engine. Its fuel is quadratic
// in torque, within 3 % of VECTO's map, so a varying load takes more fuel than its mean.
func Generic() Engine { return generic }

// quadratic burns c0 + c1·T + c2·T² kilograms a radian. Its curves share an axis.
type quadratic struct{ c0, c1, c2, drag curve }

func (q *quadratic) Fuel(speed, torque float64) float64 {
	i, share := q.c0.axis.locate(speed)
	idle := q.c0.in(i, share)
	if torque < 0 {
		return speed * idle * max(0, 1-torque/q.drag.in(i, share))
	}
	return speed * (idle + torque*(q.c1.in(i, share)+torque*q.c2.in(i, share)))
}

func (*quadratic) FullLoad(speed float64) float64 { return vectoFullLoad.at(speed) }

func (q *quadratic) Drag(speed float64) float64 { return q.drag.at(speed) }

// torqueCurve tabulates torques given at limitRPM.
func torqueCurve(torques ...float64) curve {
	torque := polyline(limitRPM, torques)
	return tabulate(vectoAxis, func(speed float64) float64 { return torque(speed / RPM) })
}

// fitCurve tabulates per radian a coefficient of fuel flow given at fitRPM.
// The unit converts it to SI.
func fitCurve(unit float64, coefficients ...float64) curve {
	coefficient := polyline(fitRPM, coefficients)
	return tabulate(vectoAxis, func(speed float64) float64 {
		speed = min(speed, fitRPM[len(fitRPM)-1]*RPM)
		return unit * coefficient(speed/RPM) / speed
	})
}
