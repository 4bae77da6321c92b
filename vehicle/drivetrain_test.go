package vehicle

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func drawPreset(t *rapid.T) Truck {
	return presets[rapid.SampledFrom(slices.Sorted(maps.Keys(presets))).Draw(t, "preset")]
}

func TestTheDrivetrainFollowsTheFieldsOfATruck(t *testing.T) {
	truck, err := Preset(DefaultPreset)
	expect.NoError(t, err)
	gearless := truck.Fuel(22, 22, 1, Conditions{})
	expect.Equal(t, "gears at first", truck.HasGears(), false)

	changed := truck
	changed.Powertrain = GenericPowertrain()
	expect.Equal(t, "gears with a powertrain", changed.HasGears(), true)
	expect.Equal(t, "linear fuel with gears", changed.HasLinearFuel(), false)
	expect.Equal(t, "its fuel differs", changed.Fuel(22, 22, 1, Conditions{}) != gearless, true)

	changed.Powertrain = nil
	changed.IdleFuel += 1e-3
	expect.Near(t, "fuel of the copy", changed.Fuel(22, 22, 1, Conditions{}), gearless+1e-3, 1e-15)
	expect.Near(t, "fuel of the original", truck.Fuel(22, 22, 1, Conditions{}), gearless, 0)
}

// A new drivetrain comes under this test as soon as a preset has it.
func TestEveryDrivetrainKeepsItsContract(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		truck := drawPreset(t)
		speed := rapid.Float64Range(0, 35).Draw(t, "speed")
		force := rapid.Float64Range(-50e3, 50e3).Draw(t, "force")
		d := truck.drivetrain()
		in, rotatingMass, friction := d.engage(&truck, AnyGear)
		for name, value := range map[string]float64{
			"rotating mass": rotatingMass, "friction": friction, "coasting drag": d.coastDrag(in, speed),
		} {
			expect.Between(t, name, value, 0, 1e6)
		}
		expect.Equal(t, "it can pull", d.maxTraction(in, speed) > 0, true)

		flow, least := d.fuelFlow(in, speed, force), d.fuelFlow(in, 100, -1e6)
		expect.Between(t, "fuel flow", flow, least-1e-15, 1)
		if d.linear() {
			line := d.fuelFlow(in, speed, 0) + d.fuelPerJoule()*force*speed
			expect.Near(t, "linear flow", flow, max(line, d.fuelFlow(in, speed, -1e6)), 1e-12)
		}
	})
}

func TestTheForceBalanceDoesNotAllocate(t *testing.T) {
	for name, truck := range presets {
		allocations := testing.AllocsPerRun(10, func() {
			truck.Fuel(22, 22+truck.MaxAccel(22, Conditions{}), 1, Conditions{})
			truck.Energy(22, 22+truck.CoastAccel(22, Conditions{}), 1, Conditions{})
		})
		expect.Near(t, "allocations of "+name, allocations, 0, 0)
	}
}
