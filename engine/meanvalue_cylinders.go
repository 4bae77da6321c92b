package engine

import "math"

const (
	displacement     = 0.0127 // m³
	compressionRatio = 16.8
	heatingValue     = 42.9e6 // J/kg

	// An injection is in mg for each of the six cylinders in a cycle of two turns.
	fuelPerRadian = 6e-6 / (4 * math.Pi) // kg/rad for each mg
	injectorLimit = 280.0

	stoichiometric = 14.7 // kg of air for each of fuel
	smokeLambda    = 1.3  // the least excess of air
)

var (
	// idealEfficiency is that of the Otto cycle.
	idealEfficiency = 1 - math.Pow(compressionRatio, 1-exhaustGamma)
	// exhaustShare is the share of the fuel's heat that leaves with the gas.
	exhaustShare = math.Pow(compressionRatio, 1-airGamma)
)

// cylinders are those of the [MeanValue] engine, between two pressures.
type cylinders struct {
	speed           float64 // rad/s
	intake, exhaust float64 // p_im and p_em, Pa
}

func fuelFlow(speed, injection float64) float64 { return fuelPerRadian * speed * injection }

// airFlow is in kg/s.
func (c cylinders) airFlow() float64 {
	volumetric := 1.033528e-4*math.Sqrt(c.intake) + 8.51789e-4*math.Sqrt(c.speed/RPM) + 0.823796
	return volumetric * c.intake * c.speed * (displacement / (4 * math.Pi * airConstant * intakeTemperature))
}

// maxInjection returns the largest injection, in mg, that the injectors and the smoke limit allow.
func (c cylinders) maxInjection() float64 {
	return min(injectorLimit, c.airFlow()/(smokeLambda*stoichiometric*fuelFlow(c.speed, 1)))
}

// yield returns the indicated N·m for each mg. The fit would rise without bound
// beyond the largest injection, so it is held there.
func (c cylinders) yield(injection float64) float64 {
	z := min(injection, injectorLimit) / c.speed
	return fuelPerRadian * heatingValue * idealEfficiency * (0.936894 - 0.0457426*z + 0.00750044*z*z)
}

// loss returns the N·m of friction and pumping.
func (c cylinders) loss() float64 {
	n := c.speed / (600 * RPM)
	return displacement / (4 * math.Pi) * (72592.2 + 10413.0*n*n + c.exhaust - c.intake)
}

func (c cylinders) torque(injection float64) float64 { return injection*c.yield(injection) - c.loss() }

// injectionFor returns the injection, in mg, that gives a torque. It ignores the limits on injection.
func (c cylinders) injectionFor(torque float64) float64 {
	indicated := max(0, torque+c.loss())
	injection := 0.0
	for range 6 { // the yield varies so little that each round gains about a digit
		injection = indicated / c.yield(injection)
	}
	return injection
}

// outflow returns the exhaust's kg/s and K, from as much of the injection as is allowed.
func (c cylinders) outflow(injection float64) (flow, temperature float64) {
	fuel := fuelFlow(c.speed, min(injection, c.maxInjection()))
	flow = c.airFlow() + fuel
	heating := exhaustShare * fuel * heatingValue / (flow * airHeat)
	return flow, 0.990988 * pow(c.exhaust/c.intake, 1-1/airGamma) * (intakeTemperature + heating)
}

// pow takes a negative base as zero, where a fit has left its domain. The exponent
// must be positive.
func pow(base, exponent float64) float64 { return math.Exp(exponent * math.Log(max(base, 0))) }
