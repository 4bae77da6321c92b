package cosim

import (
	"strings"
	"testing"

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
