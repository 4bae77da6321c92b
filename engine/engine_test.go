package engine

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

const gramsPerHour = 1e-3 / 3600

func models(t testing.TB) map[string]Engine {
	measured, err := readText(t, "map.csv", sampleMap)
	expect.NoError(t, err)
	return map[string]Engine{
		"generic": Generic(), "extended": ExtendedWillans(), "willans": Willans(),
		"mean value": MeanValue(), "map": measured, "scaled": Scaled(Generic(), 1.3),
	}
}

func TestFitsFollowVECTO(t *testing.T) {
	// Points of VECTO's generic 325 kW map (© European Union).
	for _, p := range []struct{ rpm, torque, fuel float64 }{
		{600, 0, 1355}, {901.8, 640.2, 11804.75}, {1052.7, 2134, 45438.16}, {1203.6, 426.8, 11040.37},
		{1203.6, 1280.4, 29782.22}, {1489.6, 1707.2, 50249.81}, {1857.3, 213.4, 12518.56},
	} {
		at := fmt.Sprint(" at ", p)
		expect.Within(t, "generic"+at, Generic().Fuel(p.rpm*RPM, p.torque)/gramsPerHour, p.fuel, 0.03)
		expect.Within(t, "affine"+at, ExtendedWillans().Fuel(p.rpm*RPM, p.torque)/gramsPerHour, p.fuel, 0.0815)
	}
	expect.Within(t, "peak power", PeakPower(Generic()), 325e3, 0.005)
	expect.Near(t, "full load", Generic().FullLoad(1500*RPM), 2031, 1e-6)
	expect.Near(t, "drag", Generic().Drag(1300*RPM), -176, 1e-6)
	expect.Within(t, "fuel at half the drag", Generic().Fuel(600*RPM, -69), 0.374e-3/2, 1e-9)
}

func TestWillans(t *testing.T) {
	for _, torque := range []float64{-100, 0, 700, 2100} {
		want := ExtendedWillans().Fuel(1139*RPM, torque)
		expect.Within(t, "fuel at 1139 rpm", Willans().Fuel(1139*RPM, torque), want, 1e-12)
		expect.Within(t, "fuel at half that speed", Willans().Fuel(1139*RPM/2, torque), want/2, 1e-12)
	}
	expect.Within(t, "extended drag", ExtendedWillans().Drag(600*RPM), -370/2.957, 1e-9)
}

func TestScaled(t *testing.T) {
	if Scaled(Generic(), 1) != Generic() {
		t.Error("a factor of 1 gave another engine")
	}
	if _, ok := Scaled(Generic(), 2).(Dynamic); ok {
		t.Error("a steady engine became dynamic")
	}
	one := MeanValue()
	two := Scaled(MeanValue(), 2).(Dynamic)
	expect.Equal(t, "power", PeakPower(two), 2*PeakPower(one))
	expect.Equal(t, "drag", two.Drag(120), 2*one.Drag(120))
	expect.Equal(t, "fuel", two.Fuel(120, 1000), 2*one.Fuel(120, 500))
	expect.Equal(t, "burn", two.Start(120, 200).Burn(120, 3000, 1), 2*one.Start(120, 100).Burn(120, 1500, 1))
}

func TestEnginesAreSaneAtAnySpeed(t *testing.T) {
	for name, e := range models(t) {
		t.Run(name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				speed := float64(rapid.IntRange(0, 5000).Draw(t, "rpm")) * RPM
				drag := e.Drag(speed)
				expect.Between(t, "drag", drag, -600, -50)
				expect.Between(t, "full load", e.FullLoad(speed), 0, 2800)
				expect.Equal(t, "fuel at drag", e.Fuel(speed, drag), 0)
				expect.Equal(t, "fuel below drag", e.Fuel(speed, drag-100), 0)

				torque := drag + rapid.Float64Range(0, 4000).Draw(t, "load")
				fuel := e.Fuel(speed, torque)
				expect.Between(t, "fuel", fuel, max(0, speed*torque/(0.6*heatingValue)), 0.2)
				// No engine turns extra fuel into work at more than 80 % or less than 20 %.
				work := speed * 10 / heatingValue
				expect.Between(t, "fuel for 10 Nm more", e.Fuel(speed, torque+10)-fuel, work/0.8, work/0.2)
			})
			expect.Equal(t, "fuel at rest", e.Fuel(0, 100), 0)
			expect.Between(t, "drag at any speed", e.Drag(math.Inf(1)), -600, -50)
			allocations := testing.AllocsPerRun(1, func() { _ = e.Fuel(120, 500) + e.FullLoad(120) + e.Drag(120) })
			expect.Equal(t, "allocations", allocations, 0)
		})
	}
}

func BenchmarkFuel(b *testing.B) {
	for name, e := range models(b) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e.Fuel(120, 800)
			}
		})
	}
}
