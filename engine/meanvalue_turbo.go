package engine

import "math"

// The largest speed and flow of the compressor's map, to which its fits are scaled.
const (
	mapSpeed = 122992.56 * RPM
	mapFlow  = 0.63127 // kg/s
)

// compressor is that of the [MeanValue] engine at one speed. Its flow follows a
// quarter of a superellipse from choke to the peak of pressure.
type compressor struct {
	speed                 float64 // rad/s
	chokeFlow, chokeRatio float64
	peakFlow, peakRatio   float64
	curvature             float64
}

func newCompressor(speed float64) compressor {
	n := speed / mapSpeed
	return compressor{
		speed:      speed,
		chokeFlow:  mapFlow * (0.771967 + 0.254423*math.Atan(3.160527*n-1.649844)),
		chokeRatio: 4.87869 * (0.0512447 + 0.143514*pow(n, 4.159444)),
		peakFlow:   mapFlow * 0.55 * pow(n, 2.997014),
		peakRatio:  1 + 3.87869*1.017353*pow(n, 2.254253),
		curvature:  2.121203 + 3.833421*pow(n, 5.130172),
	}
}

// flow returns the air flow in kg/s at an outlet pressure in Pa.
func (c compressor) flow(pressure float64) float64 {
	ratio := pressure / ambientPressure
	if ratio >= c.peakRatio {
		// Surge lies outside the fit. We assume that the flow dies away over 5 % more
		// pressure, so that a sudden drop in engine speed cannot pump up the intake.
		const surgeBand = 0.05
		return c.peakFlow * max(0, 1-(ratio/c.peakRatio-1)/surgeBand)
	}
	rise := (ratio - c.chokeRatio) / (c.peakRatio - c.chokeRatio)
	return mix(c.peakFlow, c.chokeFlow, pow(1-pow(rise, c.curvature), 1/c.curvature))
}

// power returns the power in W that the compressor takes: the flow times the rise in enthalpy.
func (c compressor) power(pressure float64) float64 {
	n := c.speed / mapSpeed
	flow := c.flow(pressure)
	work := 243207.2 * n * (1.232983*n + 0.162778*n*n - 0.555867*flow/mapFlow)
	return work * (flow + 3.83715e-7*c.speed/RPM)
}

// turbine is that of the [MeanValue] engine at one speed and inlet temperature.
type turbine struct {
	speed, temperature float64 // rad/s and K
	reduced            float64 // rpm/√K, in units of 1e5
	offset             float64 // Π_0, of the pressure ratio
	capacity           float64 // kg/(s·Pa) when choked
}

func newTurbine(speed, temperature float64) turbine {
	x := speed / RPM / math.Sqrt(temperature) / 1e5
	return turbine{
		speed:       speed,
		temperature: temperature,
		reduced:     x,
		offset:      -0.0577724 + 0.566621*pow(x, 0.994332),
		capacity:    (0.0563434 - 0.311686*x - 0.353990*x*x) / (1000 * math.Sqrt(temperature)),
	}
}

// flow returns the exhaust flow in kg/s at an inlet pressure in Pa.
func (t turbine) flow(pressure float64) float64 {
	return pressure * t.capacity * math.Sqrt(max(0, 1-pow(ambientPressure/pressure-t.offset, 2.453548)))
}

// power returns the power in W that the turbine gives, net of the shaft's friction.
func (t turbine) power(pressure float64) float64 {
	const radius = 0.0435 // m
	drop := exhaustHeat * t.temperature * (1 - pow(ambientPressure/pressure, 1-1/exhaustGamma))
	bladeSpeedRatio := clamp(radius*t.speed/math.Sqrt(2*drop), 0.3, 2.2)
	x := t.reduced
	off := bladeSpeedRatio - 0.641191 - 1667.59*pow(x, 2.858333)
	efficiency := 0.835042 - 55.5061*x*x - 0.0311118*pow(1e5*x+672.716, 0.587828)*off*off
	return t.flow(pressure) * drop * efficiency
}
