package papers

import (
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/platoon"
)

// BenchmarkAgainstObserverMPC times the two runs of Na's Table 1, without their planning.
func BenchmarkAgainstObserverMPC(b *testing.B) {
	profile, err := syntheticRoad(syntheticSeed)
	expect.NoError(b, err)
	p, err := naPlatoon(profile, 40)
	expect.NoError(b, err)
	problem := p.Problem(platoon.PlannerCLAC, track.Spacing{
		Policy: platoon.PolicyTime, Gap: cruiseSpeed*naTimeGap - truckLength, Speed: cruiseSpeed,
	})
	plan, _, err := problem.SolveFor(profile.Length() / cruiseSpeed)
	expect.NoError(b, err)

	// The quickest of some runs in turn is the one that other programs disturbed least.
	const runs = 7
	quickest := map[string]time.Duration{"dob": time.Hour, "mpc": time.Hour}
	for b.Loop() {
		for range runs {
			for _, controller := range []string{"dob", "mpc"} {
				d, err := naRun(b.Context(), p, naLoop(controller), plan, profile)
				expect.NoError(b, err)
				quickest[controller] = min(quickest[controller], d.took)
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*quickest["dob"].Seconds(), "observer-ms")
	b.ReportMetric(1e3*quickest["mpc"].Seconds(), "mpc-ms")
	b.ReportMetric(quickest["mpc"].Seconds()/quickest["dob"].Seconds(), "times-as-long")
}
