package optimizer

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

var thermalPresets = []string{"longhaul-40t", "johansson2017", "turri2017"}

func drawPlatoon(t *rapid.T, presets ...string) (members []Member) {
	for range rapid.IntRange(1, 3).Draw(t, "trucks") {
		truck := preset(t, rapid.SampledFrom(presets).Draw(t, "truck"))
		truck.Mass = rapid.Float64Range(20e3, 50e3).Draw(t, "mass")
		members = append(members, Member{Truck: truck, Gap: rapid.Float64Range(-18, 5).Draw(t, "gap"), Headway: 1.4})
	}
	return members
}

// drawRoad has three stretches, so both stages that are like the last and ones that are not.
func drawRoad(t *rapid.T, length, slowest, overspeed float64) *road.Road {
	var segments []road.Segment
	for range 3 {
		cruise := 22.0
		if rapid.Bool().Draw(t, "slower") {
			cruise = rapid.Float64Range(slowest, 22).Draw(t, "cruise")
		}
		grade := rapid.Float64Range(-0.06, 0.05).Draw(t, "grade")
		segments = append(segments, road.Segment{Length: length / 3, Cruise: cruise, Limit: cruise + overspeed, Grade: grade})
	}
	return newRoad(t, segments...)
}

// In kg, where a stage costs about 0.01. With gears, a penalty may charge 0.4 kg for each m/s of error.
const sweptTolerance, gearedTolerance = 1e-6, 1e-5

// checkSweep sets each swept cost beside that of trying every move in full.
func checkSweep(t *rapid.T, p *search, stages []stage) {
	p = &search{
		convoy:   newConvoy(p.platoon),
		maxDecel: p.maxDecel, fuelWeight: p.fuelWeight, grid: p.grid, coordinated: p.coordinated,
	}
	for k := 1; k < len(stages)-1; k++ {
		s := &stages[k]
		for i, speed := range s.speeds {
			got, want := s.costToGo[i], p.choose(speed, s, &stages[k+1]).cost
			if got != want && !(math.Abs(got-want) < sweptTolerance) {
				t.Fatalf("stage %d, %g m/s: swept %.10f, tried in full %.10f", k, speed, got, want)
			}
		}
	}
}

func TestTheSweepOfAPlatoonMissesNoMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Coordinator{
			Platoon: drawPlatoon(t, append(thermalPresets, "glide-thesis")...), Road: drawRoad(t, 600, 3, 2), Distance: 600,
			From: 22, To: rapid.Float64Range(0, 22).Draw(t, "to"), OpenEnd: rapid.Bool().Draw(t, "open end"), Underspeed: 3,
			Grid: Grid{
				Stage:     20,
				SpeedStep: rapid.SampledFrom([]float64{0.1, 0.25}).Draw(t, "step"),
				NodesOnly: rapid.Bool().Draw(t, "nodes only"),
			},
		}
		p, stages, err := c.prepare()
		expect.NoError(t, err)
		expect.NoError(t, c.findLowest(&p.convoy, stages))
		for range 2 { // the second finds the table of the first
			c.Hurry = rapid.Float64Range(minHurry, 1).Draw(t, "hurry")
			if _, err := c.solve(p, stages); !c.Grid.NodesOnly { // on which there may be no plan, but there are costs
				expect.NoError(t, err)
			}
			checkSweep(t, p, stages)
		}
	})
}

func TestTheSweepOfASlowdownMissesNoMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := Slowdown{
			Truck: drawPlatoon(t, append(thermalPresets, "glide-thesis")...)[0].Truck,
			Road:  drawRoad(t, 600, 15, 0), Distance: 600,
			From: 15, To: rapid.Float64Range(0, 12).Draw(t, "to"), MaxDecel: rapid.Float64Range(1, 5).Draw(t, "decel"),
			FuelWeight: rapid.SampledFrom([]float64{0, 1}).Draw(t, "fuel weight"),
			TimeWeight: rapid.SampledFrom([]float64{0, 0.001, 0.02}).Draw(t, "time weight"),
			Grid:       Grid{Stage: 20, SpeedStep: 0.2, NodesOnly: rapid.Bool().Draw(t, "nodes only")},
		}
		expect.NoError(t, p.fillDefaults())
		dp := p.search()
		stages, err := p.layOutStages(dp)
		expect.NoError(t, err)
		dp.recurse(stages)
		checkSweep(t, dp, stages)
	})
}

func TestTheSweepOfGearsMissesNoLeg(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := gearedHills(t, rapid.SampledFrom([]string{"longhaul-40t", "glide-thesis"}).Draw(t, "truck"), 750, 0)
		g.Road = drawRoad(t, g.Distance, 12, 2)
		g.Glide = rapid.Bool().Draw(t, "glide")
		g.OpenEnd = rapid.Bool().Draw(t, "open end")
		g.Swing = rapid.SampledFrom([]float64{0, 1.5}).Draw(t, "swing")
		g.ShiftCost = rapid.Float64Range(0, 1e-3).Draw(t, "shift cost")
		g.Grid.SpeedStep = 0.4
		switch rapid.SampledFrom([]string{"alone", "leader", "follower"}).Draw(t, "role") {
		case "leader":
			g.Platoon = append(g.Platoon, Member{Truck: g.Platoon[0].Truck, Headway: 0.4})
		case "follower": // the truck ahead holds its speed but for one change
			change, speed := rapid.Float64Range(1, 900).Draw(t, "change"), rapid.Float64Range(19, 24).Draw(t, "speed ahead")
			seconds := travelTime(22, speed, 100)
			plan := Profile{
				{Speed: 22},
				{Position: change, Speed: 22, Time: change / 22, Accel: (speed - 22) / seconds},
				{Position: change + 100, Speed: speed, Time: change/22 + seconds},
			}
			g.Ahead = &Ahead{Plan: plan, Offset: 16.5, Place: 1, Gap: 8, MinGap: 5, MaxGap: 20, GapStep: 5}
		}
		p, err := g.prepare()
		expect.NoError(t, err)
		p.solve()
		for k := 1; k < len(p.stages)-1; k++ {
			for j, gap := range p.gaps {
				checkGears(t, p, p.node(k, gap), j)
			}
		}
	})
}

func checkGears(t *rapid.T, p *gearSearch, n node, j int) {
	s := n.stage
	for i, speed := range s.speeds {
		n.speed = speed
		p.setDrafting(&n)
		shifted := make([]leg, s.slots())
		for slot := range shifted {
			shifted[slot] = p.drive(&n, s.gear(slot), true)
		}
		for slot := range shifted {
			gear := s.gear(slot)
			if gear == vehicle.Neutral && !p.Glide {
				continue
			}
			_, want := p.choose(&n, gear, shifted)
			if got := s.costs(gear)[j*len(s.speeds)+i]; got != want.cost && !(math.Abs(got-want.cost) < gearedTolerance) {
				t.Fatalf("at %g m, %g m/s, gap %g m, gear %d: swept %.10f, tried in full %.10f",
					s.position, speed, n.gap, gear, got, want.cost)
			}
		}
	}
}

func TestOneLookTellsWhatFullPowerReaches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &search{convoy: newConvoy(drawPlatoon(t, thermalPresets...))}
		s := &stage{
			length: rapid.Float64Range(0.1, 50).Draw(t, "length"),
			grade:  rapid.Float64Range(-0.1, 0.1).Draw(t, "grade"),
		}
		from := rapid.Float64Range(0, 30).Draw(t, "from")
		reached := p.fullPower(from, s)
		to := max(reached+rapid.Float64Range(-2, 2).Draw(t, "beyond"), 0)
		expect.Equal(t, "reaches", p.reaches(from, to, s), reached >= to)
	})
}
