package cosim

import (
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/traci"
)

// sumoSettings is what SUMO itself says of a truck.
type sumoSettings struct {
	tau, speedFactor, maxSpeed float64
	speedMode                  traci.SpeedMode
	laneChangeMode             traci.LaneChangeMode
}

func (s *sumoSettings) bindings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleTau.Into(&s.tau),
		traci.VehicleSpeedFactor.Into(&s.speedFactor),
		traci.VehicleMaxSpeed.Into(&s.maxSpeed),
		traci.VehicleSpeedMode.Into(&s.speedMode),
		traci.VehicleLaneChangeMode.Into(&s.laneChangeMode),
	}
}

func TestSUMOGetsTheTruckBackAsItWas(t *testing.T) {
	pair := strings.ReplaceAll(line(2, "through", 0, 25), `departSpeed="25"`, `departSpeed="24" speedFactor="0.8"`)
	stopping := func(attributes string) sumotest.Scenario {
		routes := pair
		for _, position := range []string{"2950", "2925"} {
			routes = strings.Replace(routes,
				`"none"/>`, `"none"><stop lane="road_0" duration="10" endPos="`+position+`" `+attributes+`/></vehicle>`, 1)
		}
		return twoRoads("", "", routes)
	}
	signal := twoRoads("", "", pair)
	signal.Nodes = strings.Replace(signal.Nodes, `id="b"`, `id="b" type="traffic_light"`, 1)
	signal.Additional = `<tlLogic id="b" type="static" programID="red"><phase duration="150" state="r"/>
		<phase duration="100" state="G"/></tlLogic>`
	minor := twoRoads(`priority="1"`, `priority="9"`, pair)
	minor.Nodes += `<node id="d" x="2000" y="500"/>`
	minor.Edges += `<edge id="major" from="d" to="b" speed="30" priority="9"/>`
	slow := twoRoads("", "", pair)
	slow.Edges = strings.Replace(slow.Edges, `to="c" speed="30"`, `to="c" speed="14"`, 1)

	for name, c := range map[string]struct {
		reason   string
		scenario sumotest.Scenario
	}{
		"signal": {"signal", signal}, "minor road": {"must yield", minor}, "slow road": {"slow road", slow},
		"stop":    {"stop", stopping("")},
		"parking": {"stop", stopping(`parking="true"`)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			control := platooning()
			control.Settings.Following.TimeGap = 0.7
			var following, atHandover sumoSettings
			var typeAtHandover string
			run := meddle(t, configure(t, c.scenario.Write(t)), control, func(s *snapshot.Snapshot, conn *traci.Conn) {
				i := slices.IndexFunc(s.Trucks, func(truck *snapshot.Truck) bool { return truck.ID == "t1" })
				if i < 0 || typeAtHandover != "" {
					return
				}
				switch truck := s.Trucks[i]; {
				case truck.Member.Linked():
					conn.Get("t1", following.bindings()...)
				case following.tau > 0 && !truck.Controlled():
					conn.Get("t1", append(atHandover.bindings(), traci.VehicleType.Into(&typeAtHandover))...)
				}
			})
			run.wantNoHarm(2)
			run.wantStory("t1", "join", "split (partner left)", "hand-over ("+c.reason+")")
			run.wantStory("t0", "leave ("+c.reason+")", "hand-over ("+c.reason+")")
			own := sumoSettings{tau: 1, speedFactor: 0.8, maxSpeed: 25, speedMode: traci.SpeedModeDefault, laneChangeMode: 1621}
			borrowed := own
			borrowed.speedMode, borrowed.laneChangeMode = following.speedMode, following.laneChangeMode
			if following != borrowed || following.speedMode == own.speedMode || following.laneChangeMode == own.laneChangeMode {
				t.Errorf("a follower should differ from its type in the two modes alone: %+v", following)
			}
			if atHandover != own || typeAtHandover != "truck" {
				t.Errorf("SUMO got back a %q with %+v", typeAtHandover, atHandover)
			}
			// SUMO's driver would brake at once if it found the gap too short.
			trace := run.trace("t1")
			first := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Mode == "sumo" })
			for _, p := range trace[first : first+5] {
				expect.Between(t, "acceleration after the handover", p.Accel, -2, 2)
			}
			if c.reason != "slow road" {
				run.wantStory("t0", "hand-over", "take-over")
			}
		})
	}
}

func TestAReroutedMemberLeaves(t *testing.T) {
	t.Parallel()
	scenario := exitRoad(
		`<route id="long" edges="before road onward"/>` + strings.Replace(truckType, `"truck"`, `"sent"`, 1) +
			strings.Replace(line(2, "long", 0, 27), `"t1" type="truck"`, `"t1" type="sent"`, 1),
	)
	scenario.Nodes += `<node id="z" x="-1000" y="0"/>`
	scenario.Edges += `<edge id="before" from="z" to="a" speed="30" numLanes="3"/>`
	scenario.Additional = `<rerouter id="r" edges="road" vTypes="sent"><interval begin="0" end="60">
		<destProbReroute id="exit"/></interval></rerouter>`
	config := configure(t, scenario.Write(t))
	byClass := config.Trucks["truck"]
	config.ByClass = &byClass
	run := simulate(t, config, platooning())
	run.wantNoHarm(2)
	run.wantStory("t1", "join, reroute, split (routes part)")
	run.enters("t1", "exit_0")
	run.enters("t0", "onward_0")
}

func TestATeleportEndsControlAndAddsNoDistance(t *testing.T) {
	t.Parallel()
	scenario := twoRoads(
		"",
		"",
		`<vehicle id="wreck" route="through" depart="0" departPos="1500">
			<stop lane="road_0" endPos="1510" duration="300"/></vehicle>`+line(
			2,
			"through",
			0,
			27,
		),
	)
	run := simulate(t, configure(t, scenario.Write(t), "--time-to-teleport", "20"), platooning())
	expect.Equal(t, "teleports, and those of controlled trucks",
		[2]int{run.Teleports, run.ControlledTeleports}, [2]int{2, 2})
	run.wantStory("t0", "leave (teleport), hand-over (teleport), take-over")
	expect.Between(t, "distance", run.vehicle("t0").Trip.Distance, 2300, 2500)
	expect.Equal(t, "finished", run.vehicle("t0").Finished, true)
}

func TestACalibratorMayRemoveMembers(t *testing.T) {
	t.Parallel()
	scenario := twoRoads("", "", line(3, "through", 0, 27))
	scenario.Additional = `<route id="c" edges="onward"/><calibrator id="c" edge="onward" pos="10">
		<flow begin="0" end="900" vehsPerHour="0" route="c"/></calibrator>`
	run := simulate(t, configure(t, scenario.Write(t), "--end", "200"), platooning())
	expect.Equal(t, "largest platoon and arrivals", [2]int{run.MaxPlatoonSize, run.Arrived}, [2]int{3, 0})
	expect.Equal(t, "some truck drove on",
		slices.ContainsFunc(run.Vehicles, func(v *record.Vehicle) bool { return v.Trip.Distance > 3100 }), false)
}
