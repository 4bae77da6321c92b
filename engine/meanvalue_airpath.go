package engine

import "math"

// The gases and surroundings of the [MeanValue] engine.
const (
	ambientPressure    = 101300.0 // Pa
	ambientTemperature = 293.0    // K
	intakeTemperature  = 298.0    // K, behind the charge-air cooler

	airConstant, exhaustConstant = 287.0, 286.0   // R, J/(kg·K)
	airHeat, exhaustHeat         = 1011.0, 1332.0 // c_p, J/(kg·K)
	airGamma, exhaustGamma       = 1.3964, 1.2734 // c_p/c_v
)

const (
	intakeVolume  = 0.012 + 0.010 // m³, cooler and manifold
	exhaustVolume = 0.020         // m³
	turboInertia  = 3.5e-4        // kg·m²

	maxPressure                = 500e3           // Pa
	slowestTurbo, fastestTurbo = 1047.0, 12880.0 // rad/s
)

// airPath is the state of the [MeanValue] engine. The fourth state, the intake
// manifold's pressure, follows the cooler's within 0.2 ms through the open
// throttle, so [airPath.cylinders] takes it as settled.
type airPath struct {
	cooler  float64 // p_c, Pa
	exhaust float64 // p_em, Pa
	turbo   float64 // ω_t, rad/s
}

func (a airPath) cylinders(speed float64) cylinders {
	// The throttle passes W = k·p_c·√(1 − (p_im/p_c)^4.548945). The drop is below
	// 0.4 %, so its first order is enough.
	k := 0.01 * 0.684198 / math.Sqrt(airConstant*intakeTemperature)
	c := cylinders{speed: speed, intake: a.cooler, exhaust: a.exhaust}
	share := c.airFlow() / (k * a.cooler)
	c.intake *= 1 - share*share/4.548945
	return c
}

// intakeSurplus returns the compressor's air flow less that into the cylinders, in kg/s.
func (a airPath) intakeSurplus(speed float64, c compressor) float64 {
	return c.flow(a.cooler) - a.cylinders(speed).airFlow()
}

// advance takes one short step, with as much of the injection as is allowed.
// The pressures are stiff near idle and take implicit steps.
func (a *airPath) advance(speed, injection, seconds float64) {
	blower := newCompressor(a.turbo)
	a.cooler = implicitStep(a.cooler, seconds, func(p float64) float64 {
		trial := airPath{cooler: p}
		return airConstant * ambientTemperature / intakeVolume * trial.intakeSurplus(speed, blower)
	})

	flow, temperature := a.cylinders(speed).outflow(injection)
	wheel := newTurbine(a.turbo, temperature)
	a.exhaust = implicitStep(a.exhaust, seconds, func(p float64) float64 {
		return exhaustConstant * temperature / exhaustVolume * (flow - wheel.flow(p))
	})

	surplus := wheel.power(a.exhaust) - blower.power(a.cooler)
	a.turbo = clamp(a.turbo+seconds*surplus/(turboInertia*a.turbo), slowestTurbo, fastestTurbo)
}

// implicitStep is a backward Euler step of a pressure. Its rate falls as it rises,
// so the answer lies between the start and the forward step.
func implicitStep(pressure, seconds float64, rate func(float64) float64) float64 {
	forward := clamp(pressure+seconds*rate(pressure), ambientPressure, maxPressure)
	residual := func(p float64) float64 { return pressure + seconds*rate(p) - p }
	return root(residual, min(pressure, forward), max(pressure, forward))
}

// settle returns the steady state: the turbo speed at which the powers balance,
// with the pressures at which the flows do.
func settle(speed, injection float64) airPath {
	var a airPath
	powerSurplus := func(turbo float64) float64 {
		a.turbo = turbo
		blower := newCompressor(turbo)
		a.cooler = root(func(p float64) float64 {
			return airPath{cooler: p}.intakeSurplus(speed, blower)
		}, ambientPressure, maxPressure)

		var wheel turbine
		a.exhaust = root(func(p float64) float64 {
			flow, temperature := airPath{cooler: a.cooler, exhaust: p}.cylinders(speed).outflow(injection)
			wheel = newTurbine(turbo, temperature)
			return flow - wheel.flow(p)
		}, ambientPressure, maxPressure)
		return wheel.power(a.exhaust) - blower.power(a.cooler)
	}
	powerSurplus(root(powerSurplus, slowestTurbo, fastestTurbo))
	return a
}
