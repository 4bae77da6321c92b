package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func TestAStrategyThatCannotDoAsItIsSetIsWarnedOf(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 2, "congestion-ahead", "warmup=0", "end=20", "seeds=1", "strategies=lookahead,none",
		"platoon.time_gap=0.3", "lookahead.range=100",
		"custom_strategies.none={base: platoon, platoon: {declared: [[first.0, secnd.0]]}}")
	studytest.WantText(t, Warnings(s.Outcome),
		"Under lookahead, the gap that is set cannot be safe, and was widened to 0.7 s", "add up to 0.2 s or less",
		"No truck made a plan under lookahead", "No platoon formed under none", `"secnd.0"`)
}

func TestAControllersOwnWarningsAreGiven(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 2, "congestion-ahead",
		studytest.Brief("seeds=1", "step_length=1", "platoon.controller=dob", "dob.speed_gain=10",
			"noise.speed=0.1", "dob.filter=1")...)
	warnings := Warnings(s.Outcome)
	studytest.WantText(t, warnings,
		"Under platoon, the observer's gains were cut to 50 %", "Under platoon, the observer filters none of noise.speed")
	expect.Equal(t, "cruise has no such controller", strings.Contains(fmt.Sprint(warnings), "cruise, the observer"), false)
}

func TestElectricAndUnfinishedTrucksAreWarnedOf(t *testing.T) {
	t.Parallel()
	source, edit := studytest.EditableStudy(t)
	edit(`vClass="trailer"`, `vClass="trailer" emissionClass="Energy/unknown"`)
	s := studytest.Run(t, 1, source, studytest.Brief("seeds=1", "strategies=cruise")...)
	studytest.WantText(t, Warnings(s.Outcome), "as electric ones do", "Up to 100 % of the trucks had not finished")
}

func TestASavingThatCostsTimeIsWarnedOf(t *testing.T) {
	t.Parallel()
	// With no room above the set speed, the time lost before the crest cannot be made up.
	s := studytest.Run(t, 1, studytest.WriteFile(t, "hill.csv", studytest.Hill),
		"seeds=1", "motorway.duration=1", "strategies=cruise,lookahead", "cruise.overspeed_kmh=0")
	studytest.WantText(t, Warnings(s.Outcome), "bought with time")
}

func TestParkedTimeIsNotDrivenBySUMO(t *testing.T) {
	t.Parallel()
	for _, parking := range []string{"true", "false"} {
		s := studytest.Run(t, 1, sumotest.Scenario{
			Nodes: `<node id="a" x="0" y="0"/><node id="b" x="6000" y="0"/>`,
			Edges: `<edge id="e" from="a" to="b" speed="25"/>`,
			Routes: `<vType id="truck" vClass="trailer"/><trip id="t" type="truck" from="e" to="e" depart="0" departSpeed="max">
				<stop lane="e_0" endPos="3000" duration="600" parking="` + parking + `"/></trip>`,
		}.Write(t), "seeds=1", "strategies=cruise")
		// It stands for 600 s and drives for about 260 s, of which SUMO has only the approach to the stop.
		expect.Between(t, "controlled share", s.Trucks("cruise", "", analysis.MetricControlled), 75, 100)
		studytest.WantText(t, Warnings(s.Outcome), "of their time at scheduled stops", "is 3.", "times as large as shown")
	}
}

func TestATeleportIsBlamedOnlyOnAKnownCause(t *testing.T) {
	for want, facts := range map[string]record.Facts{
		"after a collision: cruise 1.":            {Teleports: 1, CollisionTeleports: 1},
		"out of a jam or a wrong lane: cruise 1.": {Teleports: 1, JamTeleports: 1},
		"(sumo.log says why): cruise 1.":          {Teleports: 1},
	} {
		warnings := incidentWarnings(&analysis.Results{
			Study: &spec.Study{Strategies: []string{"cruise"}}, Facts: map[string][]record.Facts{"cruise": {facts}},
		})
		expect.Equal(t, "warnings", warnings, sentences{"Vehicles of any kind that SUMO teleported " + want})
	}
}

func TestASweptKeyThatChangesNothingIsWarnedOf(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 1, "congestion-ahead", "warmup=0", "end=10", "seeds=1", "strategies=cruise",
		"sweep.ploeg.gap_gain=0.2,0.3", "sweep.lookahead.range=500,900", "sweep.truck.mass_t=20,30")
	warnings := sweepWarnings(s.Outcome)
	studytest.WantText(t, warnings, "ploeg.gap_gain changes nothing", "lookahead.range gave exactly the same results")
	expect.Equal(t, "warnings", len(warnings), 2)
}
