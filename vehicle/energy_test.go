package vehicle

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEnergyByHand(t *testing.T) {
	// 200 m down 3 % at a steady 20 m/s: the engine takes 9 kW, and the brakes the rest.
	truck := presets["turri2017"]
	got := truck.Energy(20, 20, 10, Conditions{Grade: -0.03})
	const weight, drag = 40000 * 9.80665 * 0.99955, 0.5 * 1.225 * 6 * 400
	expect.Within(t, "gravity", got.Gravity, -weight*0.03*200, 1e-5)
	expect.Within(t, "rolling", got.Rolling, weight*0.003*200, 1e-5)
	expect.Within(t, "drag", got.Drag, drag*200, 1e-9)
	expect.Within(t, "engine drag", got.EngineDrag, 90e3, 1e-9)
	expect.Within(t, "brakes", got.Brakes, (weight*0.027-drag)*200-90e3, 1e-5)
	expect.Near(t, "traction", got.Traction, 0, 0)
	expect.Within(t, "fuel", truck.Fuel(20, 20, 10, Conditions{Grade: -0.03}), 10*(5.919e-4-9e3*5.357e-8), 1e-9)
}

func TestEnergyClosesAndGradeInvertsTheForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		truck := presets[rapid.SampledFrom([]string{DefaultPreset, "johansson2017", "turri2017", "na2019"}).Draw(t, "truck")]
		truck.EngineDragPower = rapid.Float64Range(0, 50e3).Draw(t, "engine drag")
		from, to := rapid.Float64Range(0, 30).Draw(t, "from"), rapid.Float64Range(0, 30).Draw(t, "to")
		c := Conditions{
			Grade:         rapid.Float64Range(-0.2, 0.2).Draw(t, "grade"),
			DragReduction: rapid.Float64Range(0, 0.5).Draw(t, "drag reduction"),
		}
		e := truck.Energy(from, to, 20, c)
		expect.Near(t, "sum", e.Drag+e.Rolling+e.Gravity+e.Brakes+e.EngineDrag+e.Kinetic, e.Traction, 1e-5)
		expect.Between(t, "fuel", truck.Fuel(from, to, 20, c), 0, 100)
		expect.Near(t, "grade", truck.Grade(from, truck.Force(from, 0, c), c.DragReduction), c.Grade, 1e-12)
	})
}

func TestTurrisDrafting(t *testing.T) {
	truck := presets["turri2017"]
	expect.Near(t, "leader", truck.DragReduction(0, 5), 0, 0)
	expect.Near(t, "follower", truck.DragReduction(2, 12.8), 0.3717, 1e-4)
}
