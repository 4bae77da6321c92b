package papers

import (
	"fmt"
	"testing"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

// These tests check the causes that docs/papers.md gives for the figures that
// differ, and log the figures that it quotes.

func columns(t *testing.T, profile *road.Profile) (time, headway, space column) {
	t.Helper()
	var all [3]column
	for i, policy := range []platoon.GapPolicy{platoon.PolicyTime, platoon.PolicyHeadway, platoon.PolicySpace} {
		var err error
		all[i], err = turriColumn(profile, [2]float64{40, 40}, policy)
		expect.NoError(t, err)
		t.Logf("%-7s %.1f", policy, all[i])
	}
	return all[0], all[1], all[2]
}

func TestCauseOtherSyntheticRoadsGiveOtherFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("many plans")
	}
	for seed := uint64(2); seed <= 5; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			profile, err := syntheticRoad(seed)
			expect.NoError(t, err)
			time, headway, space := columns(t, profile)
			expect.Equal(t, "CLAC beats LAC beats CC",
				time.platoon(2) < time.platoon(1) && time.platoon(1) < time.platoon(0), true)
			for _, control := range []int{0, 2} {
				expect.Between(t, "headway under "+controls[control],
					headway.platoon(control), time.platoon(control), space.platoon(control))
			}
		})
	}
}

func TestCauseARougherRoadFavoursTheTimeGap(t *testing.T) {
	t.Parallel()
	profile, err := road.ReadProfile(sumotest.Shared(t, "roads", "vecto2015_LongHaul.vdri"), 0)
	expect.NoError(t, err)
	time, headway, space := columns(t, profile)
	for control, name := range controls {
		expect.Between(t, "headway under "+name, headway.platoon(control), time.platoon(control), space.platoon(control))
	}
}

func TestCauseTheObserverBrakesForEveryError(t *testing.T) {
	if testing.Short() {
		t.Skip("many drives")
	}
	t.Parallel()
	profile, err := syntheticRoad(syntheticSeed)
	expect.NoError(t, err)
	p, err := naPlatoon(profile, 40)
	expect.NoError(t, err)
	unplanned, err := naRun(t.Context(), p, naLoop("dob"), steady(roadLength), nil)
	expect.NoError(t, err)
	light, err := naPlatoon(profile, 35)
	expect.NoError(t, err)
	survey, err := naRun(t.Context(), light, naLoop("dob"), steady(roadLength), nil)
	expect.NoError(t, err)
	fuel := func(controller string, noise float64, slopes road.Slopes) float64 {
		loop := naLoop(controller)
		loop.Settings.Noise.Speed = noise
		d, err := naPlanned(t.Context(), p, unplanned, loop, slopes)
		expect.NoError(t, err)
		t.Logf("%s, noise %g m/s, true slope %t: fuel %.2f %%, time %.1f s, gap error %.2f m, %v",
			controller, noise, slopes == profile, d.fuel, d.Drives[0].Time, d.gapError, d.took)
		return d.fuel
	}
	clean := fuel("dob", 0, survey.Survey)
	expect.Between(t, "points that 1 mm/s of noise costs", fuel("dob", 0.001, survey.Survey)-clean, 1, 20)
	expect.Between(t, "points that the estimate costs the MPC",
		fuel("mpc", 0, survey.Survey)-fuel("mpc", 0, profile), 0, clean-fuel("dob", 0, profile))
}

// No follower can beat a truck that plans freely, and drafts as at the least gap throughout.
func TestCauseTheThesissFollowersBeatABoundOnTheHills(t *testing.T) {
	t.Parallel()
	for _, r := range thesisRoads[1:] {
		course, err := thesisCourse(r.length, [3]float64{r.length/2 - 150, 300, r.grade})
		expect.NoError(t, err)
		p, err := thesisPlatoon(course, engine.ExtendedWillans(), 1)
		expect.NoError(t, err)
		p.Trucks[0].DragCoefficient *= 1 - p.Trucks[0].DragReduction(1, 5)
		best, _, err := p.LeaderProblem(thesisSpacing, track.Gears{}).SolveFor(r.length / thesisSpeed)
		expect.NoError(t, err)
		base, err := cruiseFuel(t.Context(), course, engine.ExtendedWillans())
		expect.NoError(t, err)
		bound := 100 * best.End().Fuel / base
		published := r.rows[1].fuel[1]
		t.Logf("grade %g: at best %.1f %%, published %.1f %%", r.grade, bound, published)
		expect.Between(t, "the bound", bound, published+2, 100)
	}
}
