package vehicle

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

func geared() Truck {
	truck := presets[DefaultPreset]
	truck.Powertrain = GenericPowertrain()
	return truck
}

func litres(truck Truck, kmh float64, c Conditions) float64 {
	return truck.Fuel(kmh/3.6, kmh/3.6, 100*3600/kmh, c) / 0.836
}

func TestFuelOnALevelRoad(t *testing.T) {
	// Worked out by hand from VECTO's figures.
	expect.Near(t, "with gears at 80 km/h", litres(geared(), 80, Conditions{}), 27.4, 0.1)
	expect.Near(t, "with gears at 85 km/h", litres(geared(), 85, Conditions{Gear: 12}), 28.4, 0.1)
	expect.Between(t, "without gears", litres(presets[DefaultPreset], 80, Conditions{}), 26, 30)
	expect.Between(t, "a gear lower", litres(geared(), 80, Conditions{Gear: 11}), 28.5, 31)

	thesis := presets["glide-thesis"]
	expect.Near(t, "the thesis's truck", litres(thesis, 80, Conditions{}), 25.74, 1e-6)
	expect.Near(t, "its drag's share", 1-litres(thesis, 80, Conditions{DragReduction: 1})/25.74, 0.36, 1e-6)
}

func TestCoastingCutsTheFuelAndGlidingIdles(t *testing.T) {
	truck, inGear, neutral := geared(), Conditions{Gear: 12}, Conditions{Gear: Neutral}
	coast, glide := truck.CoastAccel(22, inGear), truck.CoastAccel(22, neutral)
	expect.Near(t, "fuel in gear", truck.Fuel(22-coast/200, 22+coast/200, 0.01, inGear), 0, 1e-12)
	idling := truck.Fuel(22-glide/200, 22+glide/200, 0.01, neutral)
	expect.Near(t, "flow in neutral, g/s", idling*1e5, 0.376+2.776*0.0796, 0.01)
	// 160 N·m of friction and 42 of auxiliaries, through the final drive.
	drag := truck.Force(22, glide, neutral) - truck.Force(22, coast, inGear)
	expect.Within(t, "the engine's drag", drag, (160+42)*2.64/0.492/0.97, 0.01)
	expect.Near(t, "traction in neutral", truck.MaxAccel(22, neutral), glide, 0)
}

func TestAShiftTakesItsTimeAndFuel(t *testing.T) {
	for _, step := range []float64{0.05, 0.1, 0.25, 1} {
		truck := geared()
		g, seconds, fuel := NewGearbox(truck), 0.0, 0.0
		g.Select(12, 22, 0, step, Conditions{})
		for g.Select(11, 22, 0, step, Conditions{}); g.Engaged() == Neutral; g.Select(11, 22, 0, step, Conditions{}) {
			burnt, _ := g.Burn(22, 22+step*truck.CoastAccel(21.9, Conditions{Gear: Neutral})*1.01, step, Conditions{})
			seconds, fuel = seconds+step, fuel+burnt
		}
		expect.Near(t, "seconds without traction", seconds, 1, 1e-9)
		// From 118.0 to 151.1 rad/s takes 22.9 kJ, at some 45 g/MJ, and friction and auxiliaries 1.2 g.
		expect.Within(t, "fuel, g", 1000*fuel, 22.9*0.045+1.2, 0.05)
		expect.Equal(t, "shifts", g.Shifts, 1)
	}
}

func TestTheScheduleNeitherHuntsNorStalls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		truck := geared()
		truck.Mass = rapid.Float64Range(15e3, 44e3).Draw(t, "mass")
		c := Conditions{Grade: rapid.Float64Range(-0.02, 0.12).Draw(t, "grade")}
		step := rapid.SampledFrom([]float64{0.1, 0.5, 1}).Draw(t, "step")
		wanted := rapid.Float64Range(8, 25).Draw(t, "speed")
		g, speed, settled := NewGearbox(truck), 0.0, 0
		for time := 0.0; time < 500; time += step {
			accel := min(0.3*(wanted-speed), 1)
			g.Select(AnyGear, speed, accel, step, c)
			c.Gear = g.Engaged()
			next := max(speed+step*min(accel, truck.MaxAccel(speed, c)), 0)
			fuel, e := g.Burn(speed, next, step, c)
			expect.Between(t, "fuel flow", fuel/step, 0, 0.03)
			expect.Near(t, "the energy account", e.Drag+e.Rolling+e.Gravity+e.Brakes+e.EngineDrag+e.Kinetic, e.Traction, 1e-4)
			speed = next
			if time < 400 {
				settled = g.Shifts
			}
		}
		expect.Between(t, "shifts in the last 100 s", float64(g.Shifts-settled), 0, 1)
		expect.Between(t, "rpm", truck.Powertrain.EngineSpeed(g.Selected(), speed)/engine.RPM, 900, 2200)
		force := truck.Force(speed, 0, Conditions{Grade: c.Grade})
		expect.Equal(t, "it holds its speed, or uses most of its power",
			math.Abs(speed-wanted) < 0.1 || force*speed > 150e3, true)
	})
}

func TestBadPowertrains(t *testing.T) {
	for cause, spoil := range map[string]func(*Powertrain){
		"needs an engine": func(p *Powertrain) { p.Engine = nil },
		"must fall":       func(p *Powertrain) { p.Ratios = []float64{1, 2} },
		"less than half":  func(p *Powertrain) { p.Ratios = []float64{10, 1} },
		"shift time":      func(p *Powertrain) { p.ShiftTime = -1 },
		"wheel radius":    func(p *Powertrain) { p.WheelRadius = 492 },
	} {
		truck := geared()
		spoil(truck.Powertrain)
		expect.Error(t, truck.Validate(), cause)
	}
}

func TestTheScheduleCruisesInTheGearThatAPlanWould(t *testing.T) {
	for kmh := 20.0; kmh <= 90; kmh++ {
		truck := geared()
		g := NewGearbox(truck)
		g.Select(AnyGear, kmh/3.6, 0, 0.1, Conditions{})
		// Only just above the lowest engine speed does it keep a gear in hand.
		if truck.Powertrain.EngineSpeed(truck.Powertrain.suitable(kmh/3.6, 0), kmh/3.6) > 925*engine.RPM {
			scheduled := litres(truck, kmh, Conditions{Gear: g.Selected()})
			expect.Near(t, "l/100 km", scheduled, litres(truck, kmh, Conditions{}), 1e-9)
		}
	}
}
