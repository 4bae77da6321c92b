package optimizer

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/road"
)

// contest is one problem for a plain DP and for a planner. Each returns its plan's cost.
type contest struct{ plain, tuned func() float64 }

// johanssonGrid gives the paper's Table 2. Turri prints no grid, and gets this one too.
var johanssonGrid = Grid{Stage: 20, SpeedStep: 0.1, NodesOnly: true}

// slowdownContest gives the plain DP 20 m stages and a speed step of its own.
func slowdownContest(t rapid.TB, step float64, grid Grid) contest {
	p := paperCase(t)
	p.Grid = grid
	plain := plainDP{
		platoon: []Member{{Truck: p.Truck}}, road: newRoad(t, road.Segment{Length: p.Distance, Limit: p.From}),
		stages: 50, length: 20, from: p.From, to: p.To, lowest: p.To, highest: p.From, step: step, maxDecel: p.MaxDecel,
	}
	return contest{plain.cost, func() float64 { return solve(t, p).End().Fuel }}
}

func (p plainDP) cost() float64 {
	cost, _ := p.solve()
	return cost
}

// rollingRoad has another grade in every stage, so that no stage is like the last.
func rollingRoad(t rapid.TB, length, cruise, limit float64) *road.Road {
	const spacing, wave, height = 10.0, 2500.0, 8.0 // m; the steepest is 2 %
	var heights []road.Height
	for s := 0.0; s <= length; s += spacing {
		heights = append(heights, road.Height{Position: s, Altitude: height * (1 - math.Cos(2*math.Pi*s/wave))})
	}
	slopes, err := road.NewProfile(heights)
	expect.NoError(t, err)
	return newRoad(t, road.Segment{Length: length, Cruise: cruise, Limit: limit}).Over(slopes)
}

func clacProblem(t rapid.TB, length float64) Coordinator {
	c := hills(t, platoonOf(t, 40, 35, 40), length, 0)
	c.Road = rollingRoad(t, length, 22, 23.6)
	return c
}

func clacContest(t rapid.TB, step float64, grid Grid) contest {
	c := clacProblem(t, 5000)
	c.Grid = grid
	weight := c.TimeWeight(0)
	plain := plainDP{
		platoon: c.Platoon, road: c.Road, stages: 250, length: 20, from: 22, to: 22, lowest: 19, highest: 23.6,
		step: step, maxDecel: DefaultMaxDecel, timeWeight: weight,
	}
	return contest{plain.cost, func() float64 {
		profile, err := c.Solve()
		expect.NoError(t, err)
		return profile.End().Fuel + weight*profile.End().Time
	}}
}

// thesisCase is a variant of the thesis's tests, which are 10 km long and level.
type thesisCase struct {
	name         string
	hilly, glide bool
}

var (
	hillyCase     = thesisCase{name: "hills", hilly: true}
	leaderCases   = []thesisCase{{name: "level"}, {name: "glide", glide: true}, hillyCase}
	followerCases = []thesisCase{{name: "level"}, hillyCase}
)

// problem has speeds from lowest to 90 km/h, as many as the plain DP has energies.
func (c thesisCase) problem(t rapid.TB, distance, lowest float64, energies int) plainGeared {
	const cruise, highest = 80 / 3.6, 25.0
	// The lowest moves a little to put the end speed on the plain DP's grid, or that would overshoot it.
	above, steps := highest*highest-cruise*cruise, float64(energies-1)
	lowest = math.Sqrt(highest*highest - steps*above/math.Round(steps*above/(highest*highest-lowest*lowest)))
	g := gearedHills(t, "glide-thesis", distance, 0)
	g.Road = newRoad(t, road.Segment{Length: distance, Cruise: cruise, Limit: highest})
	if c.hilly {
		g.Road = rollingRoad(t, distance, cruise, highest)
	}
	g.From, g.To, g.Underspeed, g.Glide = cruise, cruise, cruise-lowest, c.glide
	g.Grid = Grid{Stage: 50, SpeedStep: (highest - lowest) / steps}
	return plainGeared{Geared: g, lowest: lowest, highest: highest, energies: energies, gaps: 1}
}

// leader is on the grid of Table 4.1.
func (c thesisCase) leader(t rapid.TB, distance float64) plainGeared {
	return c.problem(t, distance, 68.4/3.6, 60)
}

// follower is on the grid of Table 5.1, behind a truck that holds its speed or plans for the hills.
func (c thesisCase) follower(t rapid.TB, distance float64) plainGeared {
	p := c.problem(t, distance, 72/3.6, 50)
	ahead := Profile{{Speed: p.From}, {Position: distance, Speed: p.From, Time: distance / p.From}}
	if c.hilly {
		leader := p.Geared
		leader.Underspeed -= 0.5 // which leaves the follower room within its own grid
		var err error
		ahead, err = leader.Solve()
		expect.NoError(t, err)
	}
	p.Ahead, p.gaps = &Ahead{Plan: ahead, Offset: 16.5, Place: 1, Gap: 5, MinGap: 5, MaxGap: 20, GapStep: 0.25}, 61
	return p
}

func gearedContest(t rapid.TB, p plainGeared) contest {
	return contest{p.solve, func() float64 {
		profile, err := p.Solve()
		expect.NoError(t, err)
		if a := p.Ahead; a != nil { // the plain DP pays for leaving these bounds, and this cost does not
			for _, at := range profile {
				expect.Between(t, "gap", at.Gap, a.MinGap-1e-3, a.MaxGap+1e-3)
			}
		}
		end := profile.End()
		return end.Fuel + p.TimeWeight(0)*end.Time + missed(p.Geared, end)
	}}
}

func contests(t rapid.TB, grid Grid) map[string]contest {
	return map[string]contest{"slowdown": slowdownContest(t, 0.1, grid), "CLAC": clacContest(t, 0.1, grid)}
}

func TestPlannersReachThePlainCostOnItsNodes(t *testing.T) {
	for name, c := range contests(t, johanssonGrid) {
		expect.Within(t, name, c.tuned(), c.plain(), 1e-9)
	}
}

func TestTheDefaultGridBeatsThePlainCost(t *testing.T) {
	for name, c := range contests(t, Grid{}) {
		plain := c.plain()
		expect.Between(t, name, c.tuned(), 0.9*plain, plain)
	}
}

func TestGearedPlansReachThePlainCost(t *testing.T) {
	for _, c := range leaderCases {
		leader := gearedContest(t, c.leader(t, 2500))
		expect.Within(t, "leader, "+c.name, leader.tuned(), leader.plain(), 1e-3)
	}
	for _, c := range followerCases {
		p := c.follower(t, 1000)
		p.Ahead.MaxGap, p.gaps = 7, 9 // all 61 would take the plain DP ten seconds
		follower := gearedContest(t, p)
		expect.Within(t, "follower, "+c.name, follower.tuned(), follower.plain(), 1e-3)
	}
}
