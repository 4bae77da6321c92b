package engine

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// The figures come from a separate solution of the model's four equations.
func TestMeanValueSteadyStates(t *testing.T) {
	const speed, tolerance = 1200 * RPM, 0.001
	for _, want := range []struct{ injection, cooler, intake, exhaust, turbo, torque, temperature, lambda float64 }{
		{60, 141.11e3, 141.01e3, 135.79e3, 5056, 495.6, 549.2, 3.530},
		{120, 194.75e3, 194.61e3, 172.39e3, 7152, 1096.4, 643.4, 2.454},
		{240, 319.49e3, 319.26e3, 282.90e3, 10201, 2238.8, 713.5, 2.042},
	} {
		run := MeanValue().Start(600*RPM, 0).(*runningMeanValue)
		run.Burn(speed, want.torque, 30)
		flow := 6e-6 * want.injection * 1200 / 120
		expect.Within(t, "fuel when run in", run.Burn(speed, want.torque, 1), flow, tolerance)
		expect.Within(t, "fuel of the table", MeanValue().Fuel(speed, want.torque), flow, tolerance)

		for name, air := range map[string]airPath{"solved": settle(speed, want.injection), "run in": run.air} {
			t.Run(fmt.Sprint(want.injection, " mg ", name), func(t *testing.T) {
				c := air.cylinders(speed)
				_, temperature := c.outflow(want.injection)
				expect.Within(t, "p_c", air.cooler, want.cooler, tolerance)
				expect.Within(t, "p_im", c.intake, want.intake, tolerance)
				expect.Near(t, "drop at the throttle", air.cooler-c.intake, want.cooler-want.intake, 10)
				expect.Within(t, "p_em", air.exhaust, want.exhaust, tolerance)
				expect.Within(t, "turbo speed", air.turbo, want.turbo, tolerance)
				expect.Within(t, "torque", c.torque(want.injection), want.torque, tolerance)
				expect.Within(t, "T_em", temperature, want.temperature, tolerance)
				expect.Within(t, "lambda", c.airFlow()/(14.7*flow), want.lambda, tolerance)
			})
		}
	}
}

// The figures come from explicit Euler steps of 10 ms.
func TestMeanValueLoadStep(t *testing.T) {
	const speed = 1200 * RPM
	air := settle(speed, 20)
	steps := 0
	for _, want := range []struct{ seconds, torque float64 }{{0, 1207}, {1, 2211}, {20, 2239}} {
		for ; float64(steps)*longestStep < want.seconds; steps++ {
			air.advance(speed, 240, longestStep)
		}
		c := air.cylinders(speed)
		got := c.torque(min(240, c.maxInjection()))
		expect.Within(t, fmt.Sprint("torque after ", want.seconds, " s"), got, want.torque, 0.01)
	}
}

func TestMeanValueLagCostsFuel(t *testing.T) {
	const speed, torque = 1200 * RPM, 2200
	e := MeanValue()
	whole := e.Start(speed, 0).Burn(speed, torque, 1)
	expect.Between(t, "share of steady fuel", whole/e.Fuel(speed, torque), 1.005, 1.1)

	run := e.Start(speed, 0)
	pieces := 0.0
	for range 100 {
		pieces += run.Burn(speed, torque, 0.01)
	}
	expect.Within(t, "fuel in short steps", pieces, whole, 0.002)
	expect.Equal(t, "fuel when coasting", run.Burn(speed, e.Drag(speed), 1), 0)
	expect.Equal(t, "fuel in no time", run.Burn(speed, torque, 0), 0)
}

func TestMeanValueRunsIntoItsTable(t *testing.T) {
	e := MeanValue()
	expect.Within(t, "most torque", e.FullLoad(1200*RPM), 2397, 0.001)
	expect.Within(t, "peak power", PeakPower(e), 337.6e3, 0.001)
	for rpm := 510.0; rpm < fastestRPM; rpm += 90 {
		speed := rpm * RPM
		for _, load := range []float64{0, 0.3, 1} {
			torque := load * e.FullLoad(speed)
			at := fmt.Sprintf(" at %g rpm and %.0f Nm", rpm, torque)
			want := e.Fuel(speed, torque)
			expect.Within(t, "fuel from the start"+at, e.Start(speed, torque).Burn(speed, torque, 1), want, 0.005)
			run := e.Start(600*RPM, 0)
			run.Burn(speed, torque, 30)
			expect.Within(t, "fuel when run in"+at, run.Burn(speed, torque, 1), want, 0.005)
		}
	}
}

func TestMeanValueKeepsItsLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() (speed, torque float64) {
			return float64(rapid.IntRange(0, 3000).Draw(t, "rpm")) * RPM, float64(rapid.IntRange(-600, 4000).Draw(t, "torque"))
		}
		run := MeanValue().Start(draw()).(*runningMeanValue)
		for range 30 {
			speed, torque := draw()
			seconds := rapid.Float64Range(0.01, 1).Draw(t, "seconds")
			// Air left in the intake can push the pistons with up to 400 Nm.
			least := max(0, speed*(torque-400)/(0.6*heatingValue))
			expect.Between(t, "fuel flow", run.Burn(speed, torque, seconds)/seconds, least, 0.1)
			expect.Between(t, "p_c", run.air.cooler, ambientPressure, maxPressure)
			expect.Between(t, "p_im", run.air.cylinders(modelSpeed(speed)).intake, 0.99*run.air.cooler, run.air.cooler)
			expect.Between(t, "p_em", run.air.exhaust, ambientPressure, maxPressure)
			expect.Between(t, "turbo speed", run.air.turbo, slowestTurbo, fastestTurbo)
		}
	})
}

func BenchmarkBurn(b *testing.B) {
	run := MeanValue().Start(120, 0)
	for i := 0; b.Loop(); i++ {
		run.Burn(120, float64(i%100)*20, 0.1)
	}
}
