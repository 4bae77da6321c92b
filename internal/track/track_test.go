package track

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

var (
	policies    = []platoon.GapPolicy{platoon.PolicyTime, platoon.PolicyHeadway, platoon.PolicySpace}
	controllers = []string{"cacc", "mpc", "dob"}
)

// waves is level for 500 m, has hills of up to a grade for 4 km, and is level for 1.5 km.
func waves(t rapid.TB, grade float64, tonnes ...float64) *Platoon {
	var heights []road.Height
	for s := 0.0; s <= 6000; s += 5 {
		const radian = 2000 / (2 * math.Pi) // m
		heights = append(
			heights,
			road.Height{Position: s, Altitude: grade * radian * (1 - math.Cos(min(max(s-500, 0), 4000)/radian))},
		)
	}
	slopes, err := road.NewProfile(heights)
	expect.NoError(t, err)
	truck, err := vehicle.Preset("turri2017")
	expect.NoError(t, err)
	trucks := slices.Repeat([]vehicle.Truck{truck}, len(tonnes))
	for i := range trucks {
		trucks[i].Mass = 1000 * tonnes[i]
	}
	p, err := Course{slopes, 19, 22, 23.6}.Platoon(18, trucks...)
	expect.NoError(t, err)
	return p
}

func spacing(policy platoon.GapPolicy) Spacing { return Spacing{policy, 26, 22} } // 2 s from front to front

func plan(t rapid.TB, p *Platoon, s Spacing) optimizer.Profile {
	profile, _, err := p.Problem(platoon.PlannerCLAC, s).SolveFor(p.Road.Length() / 22)
	expect.NoError(t, err)
	return profile
}

func run(t *testing.T, p *Platoon, loop Loop) *Lap {
	t.Helper()
	lap, err := p.Run(t.Context(), loop)
	expect.NoError(t, err)
	return lap
}

// offPolicy returns the most by which the second truck was off its place.
func offPolicy(policy platoon.GapPolicy, drives []Drive, standstill float64) (most float64) {
	if policy == platoon.PolicyTime {
		_, most = GapError(drives[0], drives[1], 2)
		return most
	}
	for _, s := range drives[1].Samples {
		want := 26.0
		if policy == platoon.PolicyHeadway {
			want = standstill + (26-standstill)*s.Speed/22
		}
		most = max(most, math.Abs(s.Gap-want))
	}
	return most
}

func TestExactDrivesKeepTheirPolicyAndAccountForTheirEnergy(t *testing.T) {
	p := waves(t, 0.025, 40, 40)
	for _, policy := range policies {
		profile := plan(t, p, spacing(policy))
		drives, err := p.Exactly(profile, spacing(policy))
		expect.NoError(t, err)
		expect.Near(t, string(policy)+": error of the gap", offPolicy(policy, drives, 0), 0, 0.02)
		for _, d := range drives {
			expect.Within(t, "time", d.Time, 6000.0/22, 1e-4)
			// The road ends as high as it starts, so the work was lost or went into speed.
			e, start := d.Energy, d.Samples[slices.IndexFunc(d.Samples, func(s Sample) bool { return s.Position >= 0 })].Speed
			expect.Within(t, "losses",
				e.Drag+e.Rolling+e.Brakes+e.EngineDrag+40000*(d.EndSpeed*d.EndSpeed-start*start)/2, e.Traction, 0.005)
			expect.Within(t, "fuel", d.Fuel, 5.919e-4*d.Time+5.357e-8*(e.Traction-e.EngineDrag), 1e-9)
		}
		if policy == platoon.PolicyTime { // the one under which the coordinator's model is exact
			expect.Within(t, "fuel against the plan's", Fuel(drives), profile.End().Fuel, 0.002)
		}
	}
}

func TestEveryControllerKeepsEveryPolicy(t *testing.T) {
	p := waves(t, 0.02, 40, 36)
	for _, policy := range policies {
		s := spacing(policy)
		profile := plan(t, p, s)
		exact, err := p.Exactly(profile, s)
		expect.NoError(t, err)
		for _, controller := range controllers {
			t.Run(fmt.Sprint(policy, "/", controller), func(t *testing.T) {
				drives := run(t, p, Loop{Settings: s.Settings(controller, 18), Step: 0.1, Plan: profile}).Drives
				expect.Between(
					t,
					"error of the gap",
					offPolicy(policy, drives, 2),
					0,
					map[string]float64{"cacc": 2, "dob": 2, "mpc": 4}[controller],
				) // the MPC would rather not brake
				expect.Within(t, "time", drives[0].Time, exact[0].Time, 0.003)
				expect.Between(t, "fuel against exact tracking", Fuel(drives)/Fuel(exact), 0.97, 1.02)
				expect.Equal(t, "the solver failed",
					slices.ContainsFunc(drives[1].Samples, func(s Sample) bool { return s.Mode == platoon.ModeFallback }),
					false)
			})
		}
	}
}

func TestARecedingHorizonComesNearTheWholePlan(t *testing.T) {
	p, s := waves(t, 0.025, 35, 45), spacing(platoon.PolicyTime)
	loop := Loop{Settings: s.Settings("cacc", 18), Step: 0.1}
	cruise := run(t, p, loop).Drives
	loop.Settings.Lookahead.Enabled = true
	clac := run(t, p, loop).Drives
	loop.Settings.Lookahead.Planner = platoon.PlannerLAC
	lac := run(t, p, loop).Drives

	expect.Within(
		t,
		"time against cruise control",
		clac[0].Time,
		cruise[0].Time,
		0.025,
	) // so short a road leaves little room to make time up
	expect.Near(t, "end speed", clac[0].EndSpeed, cruise[0].EndSpeed, 0.3)
	expect.Equal(t, "CLAC beats LAC beats cruise control", Fuel(clac) < Fuel(lac) && Fuel(lac) < Fuel(cruise), true)
	best, _, err := p.Problem(platoon.PlannerCLAC, s).SolveFor(clac[0].Time)
	expect.NoError(t, err)
	expect.Between(t, "fuel against the best plan of that time", Fuel(clac)/best.End().Fuel, 0.995, 1.03)
}

func TestTheObserverFindsTheSlopeInProportionToItsMass(t *testing.T) {
	steady := optimizer.Profile{{Speed: 22}, {Position: 6000, Speed: 22, Time: 6000.0 / 22}}
	for _, c := range []struct{ tonnes, step, noise, filter, tolerance float64 }{
		{40, 0.05, 0, 1, 2e-4}, {35, 0.05, 0, 1, 2e-4}, {45, 0.1, 0, 1, 2e-4},
		{40, 0.05, 0.02, 0.1, 1e-3}, {40, 1, 0, 1, 1e-3},
	} {
		p := waves(t, 0.02, c.tonnes)
		loop := Loop{Settings: spacing(platoon.PolicyTime).Settings("dob", 18), Step: c.step, Plan: steady}
		loop.Settings.Nominal.Mass, loop.Settings.Noise.Speed, loop.Settings.Observer.Filter = 40000, c.noise, c.filter
		lap := run(t, p, loop)
		for s := 100.0; s < 5800; s += 100 {
			// At a steady speed the force is m·g·(grade + rolling), and the observer takes m for 40 t.
			want := (p.Road.MeanGrade(s, s+100)+0.003)*c.tonnes/40 - 0.003
			expect.Near(t, fmt.Sprintf("%+v: grade at %g m", c, s), lap.Survey.MeanGrade(s, s+100), want, c.tolerance)
		}
	}
}

func TestTheObserverHoldsTheGapWhereTheMPCDrifts(t *testing.T) {
	p, s := waves(t, 0.02, 40, 34), spacing(platoon.PolicyTime)
	errors, profile := map[string]float64{}, plan(t, p, s)
	for _, controller := range []string{"mpc", "dob"} {
		loop := Loop{Settings: s.Settings(controller, 18), Step: 0.1, Plan: profile}
		loop.Settings.Nominal = platoon.Nominal{Mass: 40000, Rolling: 0.005}
		drives := run(t, p, loop).Drives
		errors[controller], _ = GapError(drives[0], drives[1], 2)
	}
	expect.Between(t, "the observer's error", errors["dob"], 0, min(0.2, errors["mpc"]/2))
}

func TestNoControllerHitsALeaderThatStops(t *testing.T) {
	level, err := road.New(road.Segment{Length: 1e4, Cruise: 22, Limit: 25})
	expect.NoError(t, err)
	rapid.Check(t, func(t *rapid.T) {
		p := waves(t, 0, rapid.SliceOfN(rapid.Float64Range(15, 45), 2, 3).Draw(t, "tonnes")...)
		s := Spacing{rapid.SampledFrom(policies).Draw(t, "policy"), rapid.Float64Range(5, 40).Draw(t, "gap"), 22}
		decel := rapid.Float64Range(1, 7).Draw(t, "braking")
		loop := Loop{
			Settings: s.Settings(
				rapid.SampledFrom(append(controllers, "acc", "eacc", "alac", "path", "ploeg")).Draw(t, "controller"),
				18,
			),
			Until:  32,
			Step:   rapid.SampledFrom([]float64{0.05, 0.1, 0.25, 0.5, 1}).Draw(t, "step"),
			Script: func(time float64) (float64, bool) { return -decel, time > 2 },
		}
		loop.Settings.Radio.Delay, loop.Settings.Radio.Loss = rapid.Float64Range(0, 0.5).
			Draw(t, "delay"),
			rapid.Float64Range(0, 0.3).
				Draw(t, "loss")
		loop.Settings.Nominal.Mass, loop.Settings.Noise = 30000, platoon.Noise{
			Speed:    0.02,
			Position: 0.2,
			Seed:     rapid.Uint64().Draw(t, "seed"),
		}
		p.Road = level
		lap, err := p.Run(t.Context(), loop)
		expect.NoError(t, err)
		for _, d := range lap.Drives[1:] {
			for _, sample := range d.Samples {
				expect.Between(t, "gap", sample.Gap, loop.Settings.MinGap-0.01, 200)
			}
		}
	})
}

func TestAComparisonIsAtEqualTime(t *testing.T) {
	p := waves(t, 0.03, 40, 40)
	heights := []road.Height{{}, {Position: 1000}, {Position: 2000, Altitude: 30}, {Position: 3000}, {Position: 5000}}
	slopes, err := road.NewProfile(heights)
	expect.NoError(t, err)
	c, err := Course{slopes, 19, 22, 23.6}.Compare(t.Context(), 18, p.Trucks, spacing(platoon.PolicyTime), nil, nil)
	expect.NoError(t, err)
	previous := math.Inf(1)
	for i, name := range []string{"cruise", "lac", "clac"} {
		drives := c.Outcomes[i].Drives
		expect.Equal(t, "name", c.Outcomes[i].Name, name)
		expect.Within(t, name+": time", drives[1].Time, 5000.0/22, 1e-4)
		fuel := drives[0].FuelAtEqualSpeed(&p.Trucks[0]) + drives[1].FuelAtEqualSpeed(&p.Trucks[1])
		expect.Between(t, name+": fuel", fuel, 1, previous)
		previous = fuel
	}
}
