package cosim

import (
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// The truck drives 25 m/s and never changes lane by choice, so its time in a passing lane follows from the layout.
func TestTimeInPassingLanesFollowsFromTheLayout(t *testing.T) {
	t.Parallel()
	const nodes = `<node id="a" x="0" y="0"/><node id="b" x="1500" y="0"/><node id="c" x="1800" y="0"/>
		<node id="d" x="3000" y="0"/><node id="side" x="2000" y="-60"/>`
	road := func(lanes ...string) string {
		return `<edge id="ab" from="a" to="b" speed="25" ` + lanes[0] + `</edge>
			<edge id="bc" from="b" to="c" speed="25" ` + lanes[1] + `</edge>
			<edge id="cd" from="c" to="d" speed="25" ` + lanes[2] + `</edge>`
	}
	connect := func(from, to string, pairs ...string) (connections string) {
		for _, p := range pairs {
			connections += `<connection from="` + from + `" to="` + to + `" fromLane="` + p[:1] + `" toLane="` + p[1:] + `"/>`
		}
		return connections
	}
	const one, two, shoulder = `numLanes="1">`, `numLanes="2">`, `numLanes="2"><lane index="0" allow="emergency"/>`
	const exit = `<edge id="exit" from="c" to="side"/>`
	added := connect("ab", "bc", "01")
	for _, c := range []struct {
		name, edges, connections, lane string
		seconds                        float64
	}{
		{"slow lane", road(two, two, two), "", "0", 0},
		{"passing lane", road(two, two, two), "", "1", 120},
		{"beside a hard shoulder", road(shoulder, shoulder, shoulder), "", "1", 0},
		{"beside an acceleration lane", road(one, two, one), added + connect("bc", "cd", "10"), "0", 0},
		{"beside one that merges", road(one, two, one), added + connect("bc", "cd", "00", "10"), "0", 0},
		{
			"beside an exit lane", road(one, two, one) + exit,
			added + connect("bc", "cd", "10") + connect("bc", "exit", "00"), "0", 0,
		},
		{"until 1 km before the slow lane ends", road(two, two, one), connect("bc", "cd", "10"), "1", 32},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := sumotest.Scenario{Nodes: nodes, Edges: c.edges, Connections: c.connections, Routes: `
				<vType id="truck" vClass="trailer" maxSpeed="25" speedDev="0" sigma="0" lcKeepRight="0" lcSpeedGain="0"/>
				<vehicle id="t" type="truck" depart="0" departPos="0" departSpeed="25" departLane="` + c.lane + `">
				<route edges="ab bc cd"/></vehicle>`}
			truck := simulate(t, configure(t, s.Write(t)), nil).vehicle("t")
			expect.Within(t, "time in a passing lane", truck.Trip.Passing, c.seconds, 0.04)
			expect.Equal(t, "longest stay", truck.LongestPassing, truck.Trip.Passing)
		})
	}
}

func TestTheOppositeLaneIsAPassingLane(t *testing.T) {
	t.Parallel()
	s := straightRoad(`<vType id="van" maxSpeed="8" speedDev="0" sigma="0"/>
		<vehicle id="near" type="van" route="r" depart="0" departPos="300" departSpeed="max"/>
		<vehicle id="far" type="van" route="r" depart="0" departPos="1000" departSpeed="max"/>
		<vehicle id="t" type="truck" route="r" depart="0" departSpeed="max"/>`)
	s.Edges += `<edge id="back" from="b" to="a" speed="25"/>`
	s.Netconvert, s.Options = []string{"--opposites.guess"}, ""
	o := simulate(t, configure(t, s.Write(t), withTrajectories...), nil)
	var total, stay, longest float64
	for _, step := range trajectories(t, o.dir) {
		for _, v := range step.Vehicles {
			if v.ID == "t" && strings.HasPrefix(v.Lane, "back") {
				total, stay, longest = total+1, stay+1, max(longest, stay+1)
			} else if v.ID == "t" {
				stay = 0
			}
		}
	}
	expect.Between(t, "the longer of two stays in SUMO's own output", longest, 2, total-2)
	truck := o.vehicle("t")
	expect.Equal(t, "time and longest", []float64{truck.Trip.Passing, truck.LongestPassing}, []float64{total, longest})
}
