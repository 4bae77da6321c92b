package optimizer

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

// platoonOf returns Turri's trucks at his time gap.
func platoonOf(t rapid.TB, tonnes ...float64) (members []Member) {
	for _, mass := range tonnes {
		truck := preset(t, "turri2017")
		truck.Mass = 1000 * mass
		members = append(members, Member{Truck: truck, Gap: -18, Headway: 1.4})
	}
	return members
}

// hills returns a problem at Turri's speeds, over stretches of one length.
func hills(t rapid.TB, platoon []Member, length float64, grades ...float64) Coordinator {
	var segments []road.Segment
	for _, grade := range grades {
		segments = append(segments, road.Segment{Length: length, Cruise: 22, Limit: 23.6, Grade: grade})
	}
	return Coordinator{
		Platoon: platoon, Road: newRoad(t, segments...),
		Distance: length * float64(len(grades)), From: 22, To: 22, Underspeed: 3,
	}
}

// turriStage is the paper's Eq. 1, 6, 10 and 16 for one truck and stage, written out anew.
func turriStage(place int, mass, from, to, length, grade float64) (fuel, power float64) {
	speed, drag := (from+to)/2, 0.6
	if place > 0 {
		drag *= 1 - 14.67/(26.67+1.4*speed-18)
	}
	angle := math.Atan(grade)
	force := mass*((to*to-from*from)/(2*length)+9.80665*(math.Sin(angle)+0.003*math.Cos(angle))) +
		0.5*1.225*10*drag*speed*speed
	return (5.357e-8*max(force*speed, -9e3) + 5.919e-4) * length / speed, force * speed
}

func TestTheCoordinatorMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const stages, length, step = 5, 150.0, 0.5
		tonnes := rapid.SliceOfN(rapid.Float64Range(25, 45), 1, 3).Draw(t, "tonnes")
		grades := rapid.SliceOfN(rapid.Float64Range(-0.03, 0.02), stages, stages).Draw(t, "grades")
		c := hills(t, platoonOf(t, tonnes...), length, grades...)
		c.OpenEnd, c.Grid = rapid.Bool().Draw(t, "open end"), Grid{Stage: length, SpeedStep: step, NodesOnly: true}
		weight := c.TimeWeight(0)
		residue := func(speed float64) (kg float64) {
			for _, mass := range tonnes {
				kg -= 5.357e-8 * 1000 * mass * speed * speed / 2
			}
			return kg
		}

		var cheapest func(k int, speed float64) float64
		cheapest = func(k int, speed float64) float64 {
			if k == stages && (c.OpenEnd || speed == 22) {
				return residue(speed)
			}
			best := math.Inf(1)
			for next := 19.0; next <= 23.6 && k < stages; next += step {
				cost := weight * 2 * length / (speed + next)
				for place, mass := range tonnes {
					fuel, power := turriStage(place, 1000*mass, speed, next, length, grades[k])
					cost += fuel
					if power > 298e3 {
						cost = math.Inf(1)
					}
				}
				if cost < math.Inf(1) {
					best = min(best, cost+cheapest(k+1, next))
				}
			}
			return best
		}
		want := cheapest(0, 22)
		costOf := func(c Coordinator) float64 {
			profile, err := c.Solve()
			expect.NoError(t, err)
			end := profile.End()
			return end.Fuel + weight*end.Time + residue(end.Speed)
		}
		expect.Near(t, "cost on the grid", costOf(c), want, 1e-9)

		// Off the grid there are more drives to choose from, so it can only gain.
		c.Grid = Grid{Stage: length}
		expect.Between(t, "cost off the grid", costOf(c), want-0.1*float64(len(tonnes)), want+2e-4*float64(len(tonnes)))
	})
}

func TestALevelRoadIsDrivenAtOneSpeed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		speed := rapid.Float64Range(8, 28).Draw(t, "speed")
		c := Coordinator{
			Road:     newRoad(t, road.Segment{Length: 1, Cruise: speed, Limit: speed + 3}),
			Distance: rapid.Float64Range(200, 2000).Draw(t, "distance"),
			From:     speed, To: speed, OpenEnd: rapid.Bool().Draw(t, "open end"), Underspeed: 3, Grid: Grid{Stage: 20},
		}
		for range rapid.IntRange(1, 3).Draw(t, "trucks") {
			name := rapid.SampledFrom([]string{"longhaul-40t", "johansson2017", "turri2017"}).Draw(t, "truck")
			c.Platoon = append(c.Platoon, Member{Truck: preset(t, name), Gap: 2, Headway: 1})
		}
		profile, err := c.Solve()
		expect.NoError(t, err)
		for _, p := range profile {
			expect.Near(t, "speed", p.Speed, speed, 1e-6)
		}
	})
}

func TestTheTimeWeightHasAClosedForm(t *testing.T) {
	// The cost of a metre is p1·(k·v² + rolling) + (p0 + β)/v, which is least where β = 2·p1·k·v³ − p0.
	got := hills(t, platoonOf(t, 40), 100, 0).TimeWeight(0)
	expect.Within(t, "β", got, 5.357e-8*1.225*10*0.6*22*22*22-5.919e-4, 1e-6)
}

func TestPlansTakeTheirTimeAndKeepEveryBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tonnes := rapid.SliceOfN(rapid.Float64Range(30, 45), 1, 2).Draw(t, "tonnes")
		grades := append(rapid.SliceOfN(rapid.Float64Range(-0.04, 0.025), 3, 3).Draw(t, "grades"), 0)
		c := hills(t, platoonOf(t, tonnes...), 400, grades...)
		c.Grid = Grid{Stage: 40, SpeedStep: 0.2}
		duration := c.Distance / rapid.Float64Range(21, 22.3).Draw(t, "mean speed")
		profile, _, err := c.SolveFor(duration)
		expect.NoError(t, err)
		expect.Within(t, "time", profile.End().Time, duration, 1e-6)
		expect.Near(t, "end speed", profile.End().Speed, 22, 1e-6)
		sum := 0.0
		for k, to := range profile[1:] {
			expect.Between(t, "speed", to.Speed, 19-1e-6, 23.6+1e-6)
			for place, mass := range tonnes {
				fuel, power := turriStage(place, 1000*mass, profile[k].Speed, to.Speed, 40, grades[k/10])
				expect.Between(t, "power", power, math.Inf(-1), 298e3*1.001)
				sum += fuel
			}
		}
		expect.Within(t, "fuel", profile.End().Fuel, sum, 1e-9)
	})
}

func TestLookingAheadBeatsCruiseControlAtEqualTime(t *testing.T) {
	c := hills(t, platoonOf(t, 40, 40), 600, 0, 0.02, 0, -0.03, 0, 0, 0)
	cruise, err := c.Cruise()
	expect.NoError(t, err)
	expect.Near(t, "cruise control's end speed", cruise.End().Speed, 22, 1e-9)
	expect.Near(t, "cruise control at the crest", cruise.At(1800).Speed, 22, 1e-9)
	expect.Near(t, "cruise control at the foot", cruise.At(2400).Speed, 23.6, 1e-9)
	plan, _, err := c.SolveFor(cruise.End().Time)
	expect.NoError(t, err)
	expect.Between(t, "the plan at the crest", plan.At(1800).Speed, 19, 21.5)
	expect.Between(t, "fuel against cruise control", plan.End().Fuel/cruise.End().Fuel, 0.8, 0.97)
}

func TestAHillTooSteepGivesASlowerPlan(t *testing.T) {
	c := hills(t, platoonOf(t, 30, 45), 3000, 0, 0.07, 0)
	profile, _, err := c.SolveFor(c.Distance / 22)
	expect.NoError(t, err)
	top := profile.At(5950).Speed
	_, power := turriStage(1, 45000, top, top, 1, 0.07)
	expect.Within(t, "the heavier truck's power near the top", power, 298e3, 0.02) // its gap is cut off at zero there
	expect.Near(t, "speed at the foot", profile.At(3000).Speed, 23.6, 0.01)
	expect.Between(t, "time", profile.End().Time, c.Distance/22+100, 1000)
}

func TestOnePlanMeetsALimitAndAQueue(t *testing.T) {
	c := Coordinator{
		Platoon: platoonOf(t, 40), Distance: 2500, From: 22, To: 0, Underspeed: 3,
		Road: newRoad(t, road.Segment{Length: 1500, Limit: 22}, road.Segment{Length: 1000, Limit: 16}),
	}
	profile, err := c.Solve()
	expect.NoError(t, err)
	expect.Between(t, "speed at the sign", profile.At(1500).Speed, 13, 16)
	expect.Equal(t, "it coasts to the sign", profile.At(1300).Coasting, true)
	expect.Equal(t, "it coasts to the queue", profile.At(2300).Coasting, true)
	expect.Near(t, "end speed", profile.End().Speed, 0, 1e-3)
}

func TestImpossibleCoordination(t *testing.T) {
	for cause, spoil := range map[string]func(*Coordinator){
		"at least one truck": func(c *Coordinator) { c.Platoon = nil },
		"underspeed":         func(c *Coordinator) { c.Underspeed = -1 },
		"hurry":              func(c *Coordinator) { c.Hurry = -1 },
		"headway":            func(c *Coordinator) { c.Platoon[0].Headway = math.NaN() },
		"mass":               func(c *Coordinator) { c.Platoon[0].Truck.Mass = 0 },
		"nodes":              func(c *Coordinator) { c.Distance = 1e12 },
	} {
		c := hills(t, platoonOf(t, 40), 100, 0)
		spoil(&c)
		_, err := c.Solve()
		expect.Error(t, err, cause)
	}
	_, err := hills(t, platoonOf(t, 40), 3000, 0.5).Solve()
	expect.Equal(t, "a wall is infeasible", errors.Is(err, ErrInfeasible), true)
}

func TestThenJoinsTwoProfiles(t *testing.T) {
	steady := func(start, speed float64) Profile {
		return Profile{
			{Position: start, Speed: speed},
			{Position: start + 100, Speed: speed, Time: 100 / speed},
			{Position: start + 200, Speed: speed, Time: 200 / speed},
		}
	}
	joined := steady(0, 20).Then(120, steady(150, 25))
	expect.Equal(t, "profile", joined, Profile{
		{Position: 100, Speed: 20, Time: 5},
		{Position: 150, Speed: 25, Time: 7.5},
		{Position: 250, Speed: 25, Time: 11.5},
		{Position: 350, Speed: 25, Time: 15.5},
	})
}

func BenchmarkCoordinator(b *testing.B) {
	c := hills(b, platoonOf(b, 40, 40, 40), 500, 0, 0.02, 0.03, -0.03, -0.01, 0)
	c.OpenEnd, c.Grid = true, Grid{Stage: 25, SpeedStep: 0.2}
	for b.Loop() {
		if _, err := c.Solve(); err != nil {
			b.Fatal(err)
		}
	}
}

func TestADescentIsBrakedToTakeItsTime(t *testing.T) {
	c := hills(t, platoonOf(t, 40), 3000, -0.04)
	profile, _, err := c.SolveFor(3000.0 / 22)
	expect.NoError(t, err)
	expect.Within(t, "time", profile.End().Time, 3000.0/22, 1e-6)
	expect.Within(t, "fuel", profile.End().Fuel, (5.919e-4-9e3*5.357e-8)*3000/22, 1e-3)
}
