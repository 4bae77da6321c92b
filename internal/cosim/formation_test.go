package cosim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/platoon"
)

func TestCatchingUpKeepsToTheLimitAndIsPaidFor(t *testing.T) {
	for name, c := range map[string]struct{ factor, fastest, leaderSlowest float64 }{
		// CACC closes the last metres a little faster.
		"with room below the limit, the rear truck speeds up": {0.9, 22.5 + 0.1*10/0.58, 22.5},
		"at the limit, the front truck eases off":             {1, 25, 25 - 5/3.6},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scenario := straightRoad(fmt.Sprintf(`
				<vehicle id="front" type="truck" route="r" depart="0" departPos="170" departSpeed="desired" speedFactor="%g"/>
				<vehicle id="rear" type="truck" route="r" depart="0" departPos="20" departSpeed="desired"
					speedFactor="%[1]g"/>`, c.factor))
			scenario.Nodes = strings.Replace(scenario.Nodes, "3000", "6000", 1)
			config := configure(t, scenario.Write(t), withTrajectories...)
			run := simulate(t, config, platooning())
			run.wantNoHarm(0.3)
			run.wantStory("rear", "take-over, catch-up, join")

			bySpeed := func(a, b record.TracePoint) int { return cmp.Compare(a.Speed, b.Speed) }
			rear := run.trace("rear")
			expect.Near(t, "greatest speed", slices.MaxFunc(rear, bySpeed).Speed, c.fastest, 0.1)
			expect.Near(t, "least speed of the front truck",
				slices.MinFunc(run.trace("front"), bySpeed).Speed, c.leaderSlowest, 0.1)
			late := rear[len(rear)-100]
			expect.Equal(t, "state", late.State, formation.Following)
			expect.Near(t, "gap", late.Gap, 2+25*c.factor, 0.3)
			expect.Within(t, "fuel", run.vehicle("rear").Trip.Fuel, recomputeFuel(trajectories(t, run.dir))["rear"], 0.01)

			var inPlatoon float64
			for i, p := range rear[1:] {
				if rear[i].Role == record.RoleFollower {
					inPlatoon += p.Distance - rear[i].Distance
				}
			}
			expect.Within(t, "distance in a platoon", run.vehicle("rear").Trip.InPlatoon, inPlatoon, 0.001)
		})
	}
}

func TestAPlatoonThatFormsInTheLastStepIsCounted(t *testing.T) {
	t.Parallel()
	scenario := straightRoad(line(2, "r", 0, 27)).Write(t)
	events := simulate(t, configure(t, scenario, "--end", "10"), platooning()).events("t1")
	join := events[slices.IndexFunc(events, func(e event) bool { return e.kind == "join" })]
	for end, want := range map[float64]int{join.time: 0, join.time + 0.1: 2} {
		run := simulate(t, configure(t, scenario, "--end", fmt.Sprintf("%.1f", end)), platooning())
		expect.Equal(t, fmt.Sprint("largest platoon by ", end), run.MaxPlatoonSize, want)
	}
}

func TestPlatoonsMergeUpToTheLargestSize(t *testing.T) {
	var pairs string
	for i, position := range []float64{230, 186.5, 90, 46.5} {
		pairs += fmt.Sprintf(
			`<vehicle id="t%d" type="truck" route="r" depart="0" departPos="%g" departSpeed="25" insertionChecks="none"/>`,
			i,
			position,
		)
	}
	for most, want := range map[int]int{4: 4, 3: 3, 2: 2, 1: 0} {
		t.Run(fmt.Sprint(most), func(t *testing.T) {
			t.Parallel()
			control := platooning()
			control.Formation.MaxSize = most
			run := simulate(t, configure(t, straightRoad(pairs).Write(t)), control)
			run.wantNoHarm(0.5)
			expect.Equal(t, "largest platoon", run.MaxPlatoonSize, want)
			if most == 4 {
				run.wantStory("t2", "catch-up, merge")
			}
		})
	}
}

func TestOnlyEquippedOrDeclaredTrucksPlatoon(t *testing.T) {
	t.Parallel()
	config := straightRoad(line(4, "r", 0, 40)).Write(t)
	control := platooning()
	control.PenetrationRate = 0
	expect.Equal(t, "largest platoon of unequipped trucks", simulate(t, configure(t, config), control).MaxPlatoonSize, 0)

	control.PenetrationRate = 1
	control.Spontaneous = false
	control.EnterClosedUp = true
	control.Declared = formation.Declared{
		{"t1", "t2"},
	}
	run := simulate(t, configure(t, config), control)
	var roles []record.Role
	for _, v := range run.Vehicles {
		roles = append(roles, v.Role)
	}
	expect.Equal(t, "roles", roles, []record.Role{"", record.RoleLeader, record.RoleFollower, ""})
	expect.Near(t, "gap on entering", run.trace("t2")[0].Gap, 27, 0.01)
	expect.Near(t, "distance, without the move", run.vehicle("t2").Trip.Distance, 3000-76.5-13, 3)
}

func TestAfterACutInTheTruckRejoinsOrSplits(t *testing.T) {
	for name, c := range map[string]struct {
		carLeavesAt float64
		story       string
	}{"car leaves": {800, "interrupt (cut-in), rejoin"}, "car stays": {3000, "interrupt (cut-in), split (cut-in)"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// At 20 s the gap runs from 520 to 547 m.
			run := simulate(
				t,
				configure(t, straightRoad(line(2, "r", 0, 27)+fmt.Sprintf(`<vType id="car" sigma="0" speedDev="0" tau="0.2"/>
				<vehicle id="car" type="car" route="r" depart="20" departPos="539" arrivalPos="%g"
					departSpeed="25" insertionChecks="none"/>`, c.carLeavesAt)).Write(t)),
				platooning(),
			)
			run.wantNoHarm(5)
			run.wantStory("t1", "join", c.story)
			after := run.trace("t1")[280]
			expect.Equal(t, "8 s after the cut-in",
				[]string{after.Ahead, string(after.Mode), string(after.State), string(after.Role)},
				[]string{"car", "acc", "interrupted", ""})
		})
	}
}

func TestALossyLinkFallsBackToACC(t *testing.T) {
	t.Parallel()
	config := straightRoad(line(2, "r", 0, 27)).Write(t)
	lossy := func(loss float64, seed int) outcome {
		c, control := configure(t, config), platooning()
		c.Seed, control.Settings.Radio.Loss = seed, loss
		run := simulate(t, c, control)
		run.wantNoHarm(1)
		return run
	}
	expect.Equal(t, "largest platoon without any message", lossy(1, 1).MaxPlatoonSize, 0)

	run := lossy(0.6, 1)
	run.wantStory("t1", "join", "interrupt (link silent), rejoin")
	for _, p := range run.trace("t1") {
		if p.State == formation.Interrupted && p.Mode == platoon.ModeFollow {
			t.Fatalf("it follows after V2V timed out at %g s", p.Time)
		}
	}
	expect.Equal(t, "the same seed loses the same messages", slices.Equal(lossy(0.6, 1).events(""), run.events("")), true)
	expect.Equal(t, "another seed does", slices.Equal(lossy(0.6, 2).events(""), run.events("")), false)
}
