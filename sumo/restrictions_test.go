package sumo

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/traci"
)

func TestLimitsFromAdditionalFilesAreThoseThatSUMOApplies(t *testing.T) {
	config := hill(t, t.TempDir(), files{
		"hill.rou.xml": `<routes><vType id="lorry" vClass="truck" speedDev="0"/><vType id="bus" vClass="bus" speedDev="0"/>
			<route id="r" edges="up down"/><vehicle id="truck" type="lorry" route="r" depart="0"/>
			<vehicle id="bus" type="bus" route="r" depart="0" departPos="50"/></routes>`,
		"a.xml": `<additional><type id="slow"><restriction vClass="truck" speed="9"/></type>
			<type id="fast"><restriction vClass="bus" speed="20"/></type><include href="sub/b.xml"/></additional>`,
		"sub/b.xml": `<additional><type id="slow"><restriction vClass="transport" speed="12"/>
			<restriction vClass="bus" speed="10"/></type></additional>`,
	})
	plain, s := load(t, config), load(t, config, "-a", "a.xml")
	expect.Equal(t, "the same network without the file", s.SameNetwork(plain), false)
	expect.Equal(t, "the same network at another step", s.SameNetwork(load(t, config, "-a", "a.xml", "-e", "9")), true)
	net, err := s.ReadNetwork()
	expect.NoError(t, err)
	expect.Equal(t, "the last restriction", net.Lanes["down_0"].Limit("truck"), 12)

	p := start(t, s, Run{Dir: t.TempDir()})
	stepTo(t, p, 1)
	via, _ := net.Via(net.Edges["up"], net.Edges["down"])
	for _, lane := range []*Lane{net.Lanes["up_0"], via[0], net.Lanes["down_0"]} {
		for _, class := range []string{"truck", "bus"} {
			var allowed float64
			p.Conn().Set(class, traci.MoveTo(lane.ID, 0))
			p.Conn().Get(class, traci.VehicleAllowedSpeed.Into(&allowed))
			expect.NoError(t, p.Conn().Flush(t.Context()))
			expect.Near(t, class+" on "+lane.ID, lane.Limit(class), allowed, 1e-9)
		}
	}
}
