package track

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func withGears(t *testing.T, p *Platoon) *Platoon {
	t.Helper()
	for i := range p.Trucks {
		var err error
		p.Trucks[i], err = vehicle.Preset("glide-thesis")
		expect.NoError(t, err)
	}
	return p
}

func TestGearedPlansCostWhatTheySayWhenDriven(t *testing.T) {
	p, s, gears := withGears(t, waves(t, 0.04, 40, 40)), spacing(platoon.PolicySpace), Gears{Glide: true}
	leader, err := p.LeaderProblem(s, gears).Solve()
	expect.NoError(t, err)
	follower, err := p.Adapt(1, leader, s, 15, gears)
	expect.NoError(t, err)
	drives, err := p.Exactly(leader, s, follower)
	expect.NoError(t, err)
	expect.Within(t, "the leader's fuel", drives[0].Fuel, leader.End().Fuel, 0.005)
	expect.Within(t, "the follower's fuel", drives[1].Fuel, follower.End().Fuel, 0.005)
	for _, sample := range drives[1].Samples {
		if sample.Position > 0 && sample.Position < 6000 {
			expect.Near(t, "gap against the plan's", sample.Gap, follower.At(sample.Position).Gap, 0.5)
			expect.Between(t, "gap", sample.Gap, 25.5, 42)
		}
	}
}

func TestAPlatoonGlidesInClosedLoop(t *testing.T) {
	p := withGears(t, waves(t, 0, 40, 40, 40))
	loop := Loop{Settings: spacing(platoon.PolicyHeadway).Settings("alac", 18), Step: 0.2}
	steady := run(t, p, loop).Drives
	look := &loop.Settings.Lookahead
	look.Enabled, look.Planner, look.Glide = true, platoon.PlannerGears, true
	for i, d := range run(t, p, loop).Drives {
		expect.Between(t, "share of the time in neutral", d.Gliding/d.Time, 0.4, 0.7)
		expect.Within(t, "time", d.Time, steady[i].Time, 0.005)
		expect.Between(t, "fuel against a steady speed", d.FuelAtEqualSpeed(&p.Trucks[i])/steady[i].Fuel, 0.94, 0.995)
	}
}
