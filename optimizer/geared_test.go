package optimizer

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func gearedHills(t rapid.TB, name string, length float64, grades ...float64) Geared {
	truck := preset(t, name)
	if !truck.HasGears() {
		truck.Powertrain = vehicle.GenericPowertrain()
	}
	return Geared{Coordinator: hills(t, []Member{{Truck: truck}}, length, grades...), Gear: 12}
}

// The brute force tries every gear and four throttles in each stage, and integrates in time.
func TestGearsAreNoWorseThanBruteForce(t *testing.T) {
	for _, grades := range [][]float64{{0, 0, 0, 0}, {0.03, 0.04, 0, -0.02}, {-0.01, -0.015, 0, 0.01}} {
		g := gearedHills(t, "glide-thesis", 150, grades...)
		g.Glide, g.Grid = true, Grid{Stage: 150, SpeedStep: 0.05}
		truck, weight := &g.Platoon[0].Truck, g.TimeWeight(0)
		var cheapest func(k int, gear vehicle.Gear, speed float64) float64
		cheapest = func(k int, gear vehicle.Gear, speed float64) float64 {
			switch {
			case speed < 19 || speed > 23.6 || k == len(grades) && (speed < 22 || gear == vehicle.Neutral):
				return math.Inf(1)
			case k == len(grades):
				return 0
			}
			best := math.Inf(1)
			for _, to := range []vehicle.Gear{vehicle.Neutral, 11, 12} {
				for throttle := 0.0; throttle <= 1 && (to != vehicle.Neutral || throttle == 0); throttle += 1.0 / 3 {
					cost, v, shifting := 0.0, speed, 0.0
					if to != gear && to != vehicle.Neutral {
						cost, shifting = truck.Powertrain.ShiftFuel(gear, to, v), 1
					}
					for left := 150.0; left > 1e-9; {
						c, dt := vehicle.Conditions{Grade: grades[k], Gear: to}, min(0.5, left/v)
						if shifting > 0 {
							c.Gear = vehicle.Neutral
						}
						next := v + dt*((1-throttle)*truck.CoastAccel(v, c)+throttle*truck.MaxAccel(v, c))
						shifting -= dt
						if c.Gear == to {
							cost += truck.Fuel(v, next, dt, c)
						}
						cost, left, v = cost+weight*dt, left-dt*(v+next)/2, next
					}
					best = min(best, cost+cheapest(k+1, to, v))
				}
			}
			return best
		}
		profile, err := g.Solve()
		expect.NoError(t, err)
		want := cheapest(0, 12, 22)
		expect.Near(t, "end speed", profile.End().Speed, 22, 0.01)
		expect.Between(t, "cost", profile.End().Fuel+weight*profile.End().Time, 0.93*want, 1.003*want)
	}
}

func TestGearedPlansCanBeDriven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.SampledFrom([]string{"longhaul-40t", "glide-thesis"}).Draw(t, "truck")
		g := gearedHills(t, name, 500, rapid.SliceOfN(rapid.Float64Range(-0.07, 0.08), 3, 3).Draw(t, "grades")...)
		g.Glide, g.OpenEnd = rapid.Bool().Draw(t, "glide"), rapid.Bool().Draw(t, "open end")
		profile, err := g.Solve()
		expect.NoError(t, err)
		truck, gear := &g.Platoon[0].Truck, g.Gear
		expect.Near(t, "length", profile.End().Position, 1500, 1e-6)
		for k, to := range profile[1:] {
			at := profile[k]
			c := vehicle.Conditions{Grade: g.Road.MeanGrade(at.Position, to.Position), Gear: at.Gear}
			mean := (at.Speed + to.Speed) / 2
			if at.Gear != gear && at.Gear != vehicle.Neutral {
				expect.Near(t, "time of a shift", to.Time-at.Time, 1, 1e-9)
				c.Gear = vehicle.Neutral
			}
			gear = at.Gear
			expect.Between(t, "acceleration", at.Accel, -1.51, truck.MaxAccel(mean, c)+0.002)
			expect.Between(t, "speed", to.Speed, 5, 23.6+0.7) // a shift on a descent is not braked
			expect.Equal(t, "neutral without leave", gear == vehicle.Neutral && !g.Glide, false)
			if gear > 0 {
				expect.Between(t, "rpm", truck.Powertrain.EngineSpeed(gear, at.Speed)/engine.RPM, 800, 1950)
			}
		}
	})
}

func TestTheResidualCostLetsAnOpenEndHoldItsSpeed(t *testing.T) {
	for _, name := range []string{"longhaul-40t", "glide-thesis"} {
		g := gearedHills(t, name, 1000, 0)
		g.OpenEnd = true
		profile, err := g.Solve()
		expect.NoError(t, err)
		for _, p := range profile {
			expect.Near(t, name+": speed", p.Speed, 22, 0.25)
			expect.Equal(t, "gear", p.Gear, 12)
		}
	}
}

func TestTheSwingIsBounded(t *testing.T) {
	swing := func(most float64) (float64, int) {
		g := gearedHills(t, "glide-thesis", 4000, 0)
		g.Road, g.Glide, g.Swing = newRoad(t, road.Segment{Length: 1, Cruise: 22, Limit: 25}), true, most
		profile, err := g.Solve()
		expect.NoError(t, err)
		low, high, glides := 22.0, 22.0, 0
		for k, p := range profile[1:] {
			low, high = min(low, p.Speed), max(high, p.Speed)
			if p.Gear == vehicle.Neutral && profile[k].Gear != p.Gear {
				glides++
			}
		}
		return high - low, glides
	}
	free, few := swing(0)
	bounded, many := swing(1.5)
	expect.Between(t, "free swing", free, 2, 6)
	expect.Between(t, "bounded swing", bounded, 0.5, 1.5+0.15) // a shift loses 0.1 m/s more
	expect.Between(t, "glides", float64(many), float64(few+1), 40)
}

func TestImpossibleGears(t *testing.T) {
	for cause, spoil := range map[string]func(*Geared){
		"has some":       func(g *Geared) { g.Platoon[0].Truck.Powertrain = nil },
		"no such gear":   func(g *Geared) { g.Gear = 13 },
		"swing":          func(g *Geared) { g.Swing = -1 },
		"the plan ahead": func(g *Geared) { g.Ahead = &Ahead{} },
	} {
		g := gearedHills(t, "glide-thesis", 100, 0)
		spoil(&g)
		_, err := g.Solve()
		expect.Error(t, err, cause)
	}
}

func TestAGearedPlanAveragesAnySpeed(t *testing.T) {
	for _, speed := range []float64{10, 12.5, 16.7, 22} {
		for _, grade := range []float64{0, -0.04} {
			g := gearedHills(t, "longhaul-40t", 1, 0)
			g.Road = newRoad(t,
				road.Segment{Length: 700, Cruise: speed, Limit: speed + 3, Grade: grade},
				road.Segment{Length: 1, Cruise: speed, Limit: speed + 3})
			g.Distance, g.From, g.To, g.Underspeed, g.Gear = 1500, speed, speed, 1.5, vehicle.AnyGear
			profile, _, err := g.SolveFor(1500 / speed)
			expect.NoError(t, err)
			expect.Within(t, "time", profile.End().Time, 1500/speed, 0.004)
		}
	}
}
