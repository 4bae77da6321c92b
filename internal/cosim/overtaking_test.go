package cosim

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func placed(id, kind, route string, lane int, position float64) string {
	return fmt.Sprintf(
		`<vehicle id="%s" type="%s" route="%s" depart="0" departLane="%d" departPos="%g"
			departSpeed="desired" insertionChecks="none"/>`,
		id,
		kind,
		route,
		lane,
		position,
	)
}

func TestTrucksAtOneSpeedDoNotDriveAbreast(t *testing.T) {
	t.Parallel()
	for name, trucks := range map[string]string{
		"behind each other on a hill": hillPair,
		"the inner one ahead":         placed("t0", "truck", "r", 0, 50) + placed("t1", "truck", "r", 1, 55),
		"the outer one ahead":         placed("t0", "truck", "r", 0, 55) + placed("t1", "truck", "r", 1, 50),
	} {
		run := simulate(t, configure(t, hillRoad(trucks).Write(t)), cruising())
		run.wantNoHarm(1)
		for _, id := range []string{"t0", "t1"} {
			for _, p := range run.trace(id) {
				if p.Distance > 1500 && p.Lane[len(p.Lane)-1] != '0' {
					t.Fatalf("%s: %s is in the passing lane after %g m", name, id, p.Distance)
				}
			}
		}
	}
}

func TestAFasterTruckStillPasses(t *testing.T) {
	t.Parallel()
	config := configure(
		t,
		hillRoad(
			`<vType id="slow" vClass="trailer" maxSpeed="18" speedDev="0"/>`+placed(
				"slow",
				"slow",
				"r",
				0,
				200,
			)+placed(
				"t",
				"truck",
				"r",
				0,
				20,
			),
		).Write(t),
	)
	config.Trucks["slow"] = config.Trucks["truck"]
	expect.Between(t, "time", simulate(t, config, cruising()).vehicle("t").Trip.Time, 170, 185)
}

func TestATruckCrossesAColumnOfTrucksToItsExit(t *testing.T) {
	t.Parallel()
	routes := truckType + `<route id="through" edges="road onward"/><route id="off" edges="road exit"/>` + placed(
		"leaver",
		"truck",
		"off",
		1,
		1250,
	)
	for i := range 12 {
		routes += placed(fmt.Sprint("t", i), "truck", "through", 0, 1400-53.5*float64(i))
	}
	config := sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="2000" y="0"/><node id="c" x="3000" y="0"/>
			<node id="x" x="2500" y="-60"/>`,
		Edges: `<edge id="road" from="a" to="b" speed="30" numLanes="2" priority="9"/>
			<edge id="onward" from="b" to="c" speed="30" numLanes="2" priority="9"/>
			<edge id="exit" from="b" to="x" speed="25"/>`,
		Routes:  routes,
		Options: `<step-length value="0.2"/>`,
	}.Write(t)
	for _, control := range []*tactics.Control{cruising(), platooning()} {
		run := simulate(t, configure(t, config), control)
		run.wantNoHarm(4)
		slowest := slices.MinFunc(
			run.trace("leaver"),
			func(a, b record.TracePoint) int { return cmp.Compare(a.Speed, b.Speed) },
		)
		expect.Between(t, "its least speed", slowest.Speed, 15, 25)
	}
}

func TestAPlatoonGetsRoundAClosedLane(t *testing.T) {
	t.Parallel()
	s := twoRoads(`numLanes="2"`, `numLanes="2"`, line(3, "through", 0, 27))
	s.Additional = `<variableSpeedSign id="sign" lanes="onward_0"><step time="0" speed="0"/></variableSpeedSign>`
	run := simulate(t, configure(t, s.Write(t), "--end", "250"), lookingAhead())
	// SUMO's own driver takes the first vehicle up to such a sign, and leaves it there.
	expect.Equal(t, "the followers finished",
		[2]bool{run.vehicle("t1").Finished, run.vehicle("t2").Finished}, [2]bool{true, true})
	run.wantStory("t1", "join", "lane closed")
}

func TestATruckIsHandedOverBeforeTheStartOfALongParkingArea(t *testing.T) {
	t.Parallel()
	s := straightRoad(
		`<vehicle id="t" type="truck" route="r" depart="0" departSpeed="25"><stop parkingArea="p" duration="5"/></vehicle>`,
	)
	s.Additional = `<parkingArea id="p" lane="road_0" startPos="1500" endPos="1900" roadsideCapacity="12"/>`
	run := simulate(t, configure(t, s.Write(t)), cruising())
	run.wantNoHarm(1)
	run.wantStory("t", "hand-over (stop)", "take-over")
}

func TestAStateSavedFromAPlatoonKeepsItsTrucks(t *testing.T) {
	t.Parallel()
	config := straightRoad(hillPair).Write(t)
	saved := simulate(
		t,
		configure(t, config, "--end", "20", "--save-state.times", "10", "--save-state.files", "state.xml"),
		platooning(),
	)
	follower := simulate(
		t,
		configure(t, config, "--load-state", filepath.Join(saved.dir, "state.xml"), "--end", "30"),
		cruising(),
	).vehicle("t1")
	expect.Equal(t, "type and group", [2]string{follower.Type, string(follower.Group)}, [2]string{"truck", "truck"})
}
