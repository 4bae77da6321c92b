package cosim

import (
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

// SUMO's check of the safe speed is off for a follower, so a stop that we overlook is overrun.
func TestAFollowerMakesEveryKindOfStop(t *testing.T) {
	for name, stops := range map[string]string{
		"on an edge":        `<stop edge="onward" endPos="300" duration="5"/>`,
		"within a junction": `<stop lane=":b_0_0" duration="5"/>`,
		"after a waypoint": `<stop lane="road_0" startPos="2000" endPos="2005" speed="30"/>
			<stop lane="road_0" endPos="2040" duration="5"/>`,
	} {
		t.Run(name, func(t *testing.T) {
			trucks := strings.TrimSuffix(line(2, "through", 0, 30), "/>") + ">" + stops + "</vehicle>"
			config := twoRoads("", "", trucks).Write(t)
			o := simulate(t, configure(t, config, "--step-length", "0.5"), platooning())
			o.wantNoHarm(4)
			o.wantStory("t1", "join", "hand-over (stop)")
			for _, p := range o.trace("t1") {
				if p.Speed == 0 {
					expect.Equal(t, "who drives at the stop", p.Mode, "sumo")
					return
				}
			}
			t.Error("t1 never stood")
		})
	}
}

func TestTrucksLeaveAQueueAfterTheirStartupDelay(t *testing.T) {
	scenario := straightRoad(`<vehicle id="car" route="r" depart="0" departPos="500">
		<stop lane="road_0" endPos="510" duration="90"/></vehicle>` + line(3, "r", 0, 40))
	scenario.Routes = strings.Replace(scenario.Routes, `<vType id="truck"`, `<vType id="truck" startupDelay="8"`, 1)
	config := scenario.Write(t)
	departure := func(control *tactics.Control) (last float64) {
		for _, p := range simulate(t, configure(t, config, "--step-length", "0.5"), control).trace("t2") {
			if p.Speed < 0.1 {
				last = p.Time
			}
		}
		return last
	}
	plain := departure(nil)
	expect.Between(t, "when the third truck moves off in plain SUMO, s", plain, 90+3*8, 140)
	expect.Near(t, "and in a platoon", departure(platooning()), plain, 2)
}
