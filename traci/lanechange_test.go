package traci

import (
	"image/color"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

const steady = `<vType id="t" length="5" minGap="2" sigma="0" speedDev="0" maxSpeed="20"/>
	<route id="r" edges="flat hill"/>`

func TestAVehicleHeldInItsLaneStillSaysWhatItWants(t *testing.T) {
	t.Parallel()
	s := start(t, writeRoutes(t, steady+`<vType id="slow" maxSpeed="5" sigma="0"/>
		<vehicle id="slow" type="slow" route="r" depart="0" departLane="0" departPos="100" departSpeed="5"/>
		<vehicle id="v" type="t" route="r" depart="0" departLane="0" departPos="5" departSpeed="20"/>`))
	s.step(1)
	check(s, "v", VehicleLaneChangeMode.Var, 1621)
	s.Set("v", VehicleLaneChangeMode.To(1621&^LaneChangeForSpeed))
	s.Set("slow", VehicleLaneChangeMode.To(0))
	s.step(6)
	equal(t, "lane", get(s, "v", VehicleLane), "flat_0")
	equal(t, "wishes", [2]LaneWish{get(s, "v", VehicleLaneWish(Outer)), get(s, "v", VehicleLaneWish(Inner))},
		[2]LaneWish{KeepsLane, WantsLane})
	equal(t, "avoids the missing lane, and the free one",
		[2]bool{get(s, "v", VehicleAvoidsLane(Outer)), get(s, "v", VehicleAvoidsLane(Inner))}, [2]bool{true, false})

	s.Set("v", ChangeLane(1, 1))
	s.step(1)
	equal(t, "lane", get(s, "v", VehicleLane), "flat_1")
	s.Set("v", ChangeLane(2, 1))
	expect.Error(t, s.Flush(t.Context()), "lane")
}

func TestNeighbors(t *testing.T) {
	t.Parallel()
	s := start(t, writeRoutes(t, steady+`
		<vehicle id="far" type="t" route="r" depart="0" departLane="1" departPos="150" departSpeed="20"/>
		<vehicle id="v" type="t" route="r" depart="0" departLane="0" departPos="50" departSpeed="20"/>
		<vehicle id="close" type="t" route="r" depart="0" departLane="1" departPos="40" departSpeed="20"/>`))
	s.step(1)
	for which, want := range map[Neighbors][]Neighbor{
		{Side: Inner, Ahead: true}:                 {{"far", 93}},
		{Side: Inner, Ahead: true, Blocking: true}: nil,
		{Side: Inner, Blocking: true}:              {{"close", 3}},
		{Side: Outer}:                              nil,
	} {
		equal(t, "neighbours", get(s, "v", VehicleNeighbors(which)), want)
	}
}

func TestStopsColourAndType(t *testing.T) {
	t.Parallel()
	s := start(t, writeRoutes(t, steady+`<vehicle id="v" type="t" route="r" depart="0" departLane="0" departSpeed="0">
		<stop lane="flat_0" startPos="100" endPos="120" duration="5"/>
		<stop lane="hill_1" startPos="10" endPos="30" duration="5" parking="true"/></vehicle>`))
	s.step(1)
	equal(t, "stops", get(s, "v", VehicleStops), []Stop{{"flat_0", 100, 120}, {"hill_1", 10, 30}})
	equal(t, "option", get(s, "net-file", SimOption), "testdata/road.net.xml")

	s.Set("v", MoveTo("flat_0", 42))
	equal(t, "position", get(s, "v", VehicleLanePosition), 42)

	teal := color.NRGBA{0, 158, 115, 255}
	s.Set("v", VehicleColor.To(teal), VehicleTau.To(0.5), VehicleType.To("t"), VehicleSpeedFactor.To(0.75))
	check(s, "v", VehicleColor.Var, teal)
	check(s, "v", VehicleTau.Var, 1)
	check(s, "v", VehicleSpeedFactor.Var, 0.75)
	check(s, "v", VehicleType.Var, "t")
}
