package cosim

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/platoon"
)

const steadyCar = `<vType id="car" sigma="0" speedDev="0" lcSpeedGain="0" lcKeepRight="0"
	lcCooperative="0" maxSpeed="22"/>`

var laneModels = map[string][]string{"plain": nil, "sublane": {"--lateral-resolution", "0.8"}}

// enters returns when a truck is first in a lane.
func (o outcome) enters(id, lane string) float64 {
	o.t.Helper()
	trace := o.trace(id)
	i := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Lane == lane })
	if i < 0 {
		o.t.Fatalf("%s was never in lane %s: %s", id, lane, o.story(id))
	}
	return trace[i].Time
}

func TestAPlatoonOvertakesTogetherAndOnlyIntoFreeSpace(t *testing.T) {
	for model, options := range laneModels {
		for name, escort := range map[string]string{
			"free": "",
			// It keeps level with the middle of the platoon, and then leaves.
			"occupied": `<vehicle id="escort" type="car" route="r" depart="0" departLane="1" departPos="40"
				departSpeed="22" arrivalPos="420"/>`,
		} {
			t.Run(model+"/"+name, func(t *testing.T) {
				t.Parallel()
				run := simulate(t, configure(t, twoRoads(`numLanes="2"`, `numLanes="2"`, steadyCar+
					`<vType id="slow" maxSpeed="20" sigma="0" lcKeepRight="0" lcCooperative="0"/>
					<vehicle id="slow" type="slow" route="through" depart="0" departPos="220" departSpeed="20"/>`+escort+
					line(3, "through", 0, 27)).Write(t), options...), platooning())
				run.wantNoHarm(3)
				run.wantStory("t0", "lane-change (traffic)", "lane-change (traffic)")
				at := run.enters("t0", "road_1")
				for _, id := range []string{"t1", "t2"} {
					expect.Near(t, "when "+id+" changes", run.enters(id, "road_1"), at, 0.5)
					expect.Between(t, "share of its trip that "+id+" follows",
						run.vehicle(id).Following/run.vehicle(id).Controlled, 0.95, 1)
				}
				if escort != "" {
					expect.Between(t, "time of the change", at, 17, 25) // the escort leaves at 17 s
				} else {
					expect.Between(t, "time of the change", at, 0, 16)
				}
				expect.Between(t, "trip time, well below the slow car's", run.vehicle("t2").Trip.Time, 0, 180)
			})
		}
	}
}

func TestAPlatoonLeavesALaneThatEnds(t *testing.T) {
	models := maps.Clone(laneModels)
	models["left-hand plain"], models["left-hand sublane"] = models["plain"], models["sublane"]
	for model, options := range models {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			scenario := twoRoads(`numLanes="3"`, `numLanes="1"`, line(3, "through", 0, 27))
			if strings.HasPrefix(model, "left-hand") {
				scenario.Netconvert = []string{"--lefthand"}
			}
			scenario.Connections = `<connection from="road" to="onward" fromLane="2" toLane="0"/>`
			run := simulate(t, configure(t, scenario.Write(t), options...), platooning())
			run.wantNoHarm(1)
			run.wantStory("t0", "lane-change (route), lane-change (route)")
			expect.Between(t, "share of its trip that the last truck follows",
				run.vehicle("t2").Following/run.vehicle("t2").Controlled, 0.95, 1)
		})
	}
}

func exitRoad(routes string) sumotest.Scenario {
	s := twoRoads(`numLanes="3"`, `numLanes="3"`, `<route id="out" edges="road exit"/>`+routes)
	s.Nodes += `<node id="d" x="3600" y="-100"/>`
	s.Edges += `<edge id="exit" from="b" to="d" speed="20"/>`
	return s
}

func TestAMemberReachesItsExit(t *testing.T) {
	for model, options := range laneModels {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			// The platoon is in the far lane and does not want to leave it. Its middle truck must cross two.
			routes := strings.Replace(line(3, "through", 2, 27),
				`id="t1" type="truck" route="through"`, `id="t1" type="truck" route="out"`, 1)
			scenario := exitRoad(routes)
			scenario.Routes = strings.Replace(scenario.Routes, `speedDev="0"`, `speedDev="0" lcKeepRight="0"`, 1)
			run := simulate(t, configure(t, scenario.Write(t), options...), platooning())
			hardest := 2.0
			if !sumotest.IsReference(t) {
				// Newer releases brake a truck briefly, by its type's decel, for one that has just turned off ahead.
				hardest = 4.01
			}
			run.wantNoHarm(hardest)
			run.wantStory("t1", "join", "split (routes part)")
			run.wantStory("t2", "join", "split (routes part)")
			run.enters("t1", "exit_0")
		})
	}
}

func TestAStrandedTruckIsCounted(t *testing.T) {
	t.Parallel()
	scenario := exitRoad(line(1, "out", 2, 0))
	scenario.Routes = strings.Replace(scenario.Routes,
		`speedDev="0"`, `speedDev="0" lcKeepRight="0" lcStrategic="-1" lcSpeedGain="0"`, 1)
	run := simulate(t, configure(t, scenario.Write(t), "--end", "200"), platooning())
	expect.Equal(t, "stranded trucks", run.Stranded, 1)
	run.wantStory("t0", "hand-over (lane ends), stranded")
}

func TestAPlatoonOpensForAMergingCarIfToldTo(t *testing.T) {
	for _, opens := range []bool{true, false} {
		t.Run(fmt.Sprint(opens), func(t *testing.T) {
			t.Parallel()
			// The car drives up an acceleration lane beside the platoon's gap.
			scenario := straightRoad(`<route id="main" edges="road merge onward"/><route id="ramp" edges="merge onward"/>` +
				`<vType id="car" sigma="0" speedDev="0"/>` + line(3, "main", 0, 27) +
				`<vehicle id="car" type="car" route="ramp" depart="37.8" departLane="0" departPos="20" departSpeed="24"/>`)
			scenario.Nodes = `<node id="a" x="0" y="0"/><node id="b" x="1000" y="0"/><node id="c" x="1350" y="0"/>
				<node id="d" x="3000" y="0"/>`
			scenario.Edges = `<edge id="road" from="a" to="b" speed="25"/>
				<edge id="merge" from="b" to="c" speed="25" numLanes="2"/><edge id="onward" from="c" to="d" speed="25"/>`
			scenario.Connections = `<connection from="road" to="merge" fromLane="0" toLane="1"/>
				<connection from="merge" to="onward" fromLane="1" toLane="0"/>`
			scenario.Netconvert = []string{"--no-internal-links"}
			control := platooning()
			control.OpenForMerging = opens
			run := simulate(t, configure(t, scenario.Write(t)), control)
			run.wantNoHarm(3)
			trace := run.trace("t1")
			expect.Equal(t, "the follower yields",
				slices.ContainsFunc(trace, func(p record.TracePoint) bool { return p.Mode == platoon.ModeYield }), opens)
			expect.Equal(t, "the car gets in ahead of it",
				slices.ContainsFunc(trace, func(p record.TracePoint) bool { return p.Ahead == "car" }), opens)
		})
	}
}

func TestNoLaneChangeStartsJustBeforeAFork(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		scenario sumotest.Scenario
		parallel bool
	}{
		"fork":     {exitRoad(""), false},
		"plain":    {twoRoads(`numLanes="3"`, `numLanes="3"`, ""), true},
		"widening": {twoRoads(`numLanes="2"`, `numLanes="3"`, ""), false},
	} {
		way, err := netgeom.NewRoute(configure(t, c.scenario.Write(t)).Network, []string{"road", "onward"}, "trailer")
		expect.NoError(t, err)
		expect.Equal(t, name+": before and across the junction",
			[2]bool{way.RunsParallel(0, 2800), way.RunsParallel(0, 3100)}, [2]bool{true, c.parallel})
	}
}
