package cosim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/traci"
)

// retyping has a platoon of two, whose type a calibrator changes to "new" at the start of "onward".
func retyping(attributes string) sumotest.Scenario {
	s := twoRoads("", "", line(2, "through", 0, 27))
	s.Nodes = strings.Replace(s.Nodes, `x="3000"`, `x="1500"`, 1)
	s.Additional = truckType + `<vType id="new" length="16.5" minGap="2" speedDev="0" sigma="0" ` + attributes + `/>
		<calibrator id="c" edge="onward" pos="0" vTypes="truck"><flow begin="0" end="999" type="new"/></calibrator>`
	s.Routes = strings.TrimPrefix(s.Routes, truckType)
	s.Options = `<step-length value="0.2"/>`
	return s
}

func (o outcome) lastPoint(id string) record.TracePoint {
	o.t.Helper()
	trace := o.trace(id)
	return trace[len(trace)-1]
}

func TestATruckFollowsItsNewType(t *testing.T) {
	for name, c := range map[string]struct {
		attributes string
		speed      float64
	}{
		"slower":        {`vClass="trailer" maxSpeed="18"`, 18},
		"faster":        {`vClass="trailer" maxSpeed="27"`, 27},
		"desired speed": {`vClass="truck" maxSpeed="40" desiredMaxSpeed="21"`, 21},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			config := configure(t, retyping(c.attributes).Write(t), withTrajectories...)
			light := config.Trucks["truck"]
			light.Mass = 15000
			config.Trucks["new"] = light
			run := simulate(t, config, platooning())
			run.wantNoHarm(4.01)
			run.wantStory("t1", "join", "new-type (new)", "take-over", "join")
			expect.Near(t, "the leader's speed at the end", run.trace("t0")[len(run.trace("t0"))-50].Speed, c.speed, 0.05)

			var types []string
			for _, step := range trajectories(t, run.dir) {
				if i := slices.IndexFunc(step.Vehicles, func(v sample) bool { return v.ID == "t1" }); i >= 0 {
					types = slices.Compact(append(types, step.Vehicles[i].Type))
				}
			}
			expect.Equal(t, "the follower's types in SUMO's output", types, []string{"truck", "new"})

			// Rolling resistance is in proportion to the mass, so its work shows that the new type's physics count.
			lead := run.vehicle("t0").Trip
			massMetres := 40000*(1500-63.5) + 15000*2500.0
			expect.Near(t, "work of rolling", lead.Energy.Rolling, light.Rolling*9.81*massMetres, 0.01*lead.Energy.Rolling)
		})
	}
}

func TestATruckThatCeasesToBeOneIsLetGo(t *testing.T) {
	t.Parallel()
	run := simulate(t, configure(t, retyping(`vClass="coach" maxSpeed="28"`).Write(t)), platooning())
	run.wantNoHarm(2)
	expect.Equal(t, "trucks let go", run.LetGo, 2)
	for _, id := range []string{"t0", "t1"} {
		run.wantStory(id, "new-type (new)", "hand-over (type changed)")
		expect.Equal(t, "who drives "+id+" at the end", run.lastPoint(id).Mode, "sumo")
		expect.Near(t, "its speed", run.lastPoint(id).Speed, 28, 0.01)
	}
}

func TestAVehicleThatBecomesATruckIsDriven(t *testing.T) {
	t.Parallel()
	config := configure(t, retyping(`vClass="trailer" maxSpeed="25"`).Write(t))
	config.Trucks["new"] = config.Trucks["truck"]
	delete(config.Trucks, "truck")
	run := simulate(t, config, platooning())
	run.wantNoHarm(2)
	expect.Equal(t, "vehicles that became trucks", run.BecameTrucks, 2)
	run.wantStory("t1", "new-type (new)", "take-over", "join")
	for _, id := range []string{"t0", "t1"} {
		v := run.vehicle(id)
		expect.Equal(t, "group", v.Group, record.GroupTruck)
		expect.Between(t, "distance as a truck", v.Trip.Distance, 2440, 2500)
		expect.Between(t, "kg/km", 1000*v.Trip.Fuel/v.Trip.Distance, 0.1, 0.3)
	}
}

func TestAnotherClientsChangesAreObeyedAndKept(t *testing.T) {
	for name, c := range map[string]struct {
		setting traci.Setting
		speed   float64
	}{
		"top speed":    {traci.VehicleMaxSpeed.To(17), 17},
		"speed factor": {traci.VehicleSpeedFactor.To(0.7), 17.5},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const ownMode = traci.SpeedModeDefault &^ traci.SpeedModeRedLight
			var mode traci.SpeedMode
			config := configure(t, straightRoad(line(2, "r", 0, 27)).Write(t))
			run := meddle(t, config, platooning(), func(s *snapshot.Snapshot, conn *traci.Conn) {
				switch s.Steps {
				case 200:
					conn.Set("t1", c.setting)
					conn.Set("t1", traci.VehicleSpeedMode.To(ownMode))
				case 1000:
					conn.Get("t1", traci.VehicleSpeedMode.Into(&mode))
				}
			})
			run.wantNoHarm(4.01)
			run.wantStory("t1", "join", "split (speeds differ)")
			expect.Near(t, "the follower's speed", run.lastPoint("t1").Speed, c.speed, 0.05)
			expect.Near(t, "the leader's", run.lastPoint("t0").Speed, 25, 0.05)
			expect.Equal(t, "speed mode", mode, ownMode)
		})
	}
}

func TestNoModelBrakesATruckBeyondItsBrakes(t *testing.T) {
	for _, model := range []string{"Krauss", "IDM", "EIDM", "W99", "ACC"} {
		for _, brakes := range []float64{7, 3} {
			if model == "EIDM" && brakes == 3 {
				continue // Its check stays on, so the type's decel is the bound.
			}
			t.Run(fmt.Sprint(model, brakes), func(t *testing.T) {
				t.Parallel()
				s := straightRoad(line(2, "r", 0, 45))
				s.Nodes = strings.Replace(s.Nodes, "3000", "800", 1)
				s.Additional = `<variableSpeedSign id="v" lanes="road_0"><step time="10" speed="5.56"/></variableSpeedSign>`
				s.Options = `<step-length value="0.2"/><default.carfollowmodel value="` + model + `"/>`
				config := configure(t, s.Write(t))
				physics := config.Trucks["truck"]
				physics.MaxDecel = brakes
				config.Trucks["truck"] = physics
				run := simulate(t, config, platooning())
				run.wantNoHarm(brakes + 0.01)
				expect.Between(t, "the leader's speed 20 s later", run.trace("t0")[150].Speed, 4, 5.7)
			})
		}
	}
}

func TestATruckSlowsOnASlipperyRoadAsSUMOsDriverDoes(t *testing.T) {
	for _, step := range []string{"0.1", "1"} {
		t.Run(step, func(t *testing.T) {
			t.Parallel()
			s := twoRoads(`friction="0.5"`, "", line(1, "through", 0, 0))
			s.Options = `<step-length value="` + step + `"/><device.friction.probability value="1"/>
				<device.friction.stdDev value="0"/>`
			path := s.Write(t)
			plain, ours := simulate(t, configure(t, path), nil), simulate(t, configure(t, path), cruising())
			speedsOnIce := func(run outcome) (lowest, highest float64) {
				lowest = math.Inf(1)
				for _, p := range run.trace("t0") {
					if p.Time > 50 && p.Time < 110 {
						lowest, highest = min(lowest, p.Speed), max(highest, p.Speed)
					}
				}
				return lowest, highest
			}
			_, willing := speedsOnIce(plain)
			lowest, highest := speedsOnIce(ours)
			expect.Between(t, "the speed of SUMO's driver, dawdling aside", willing, 18, 22)
			expect.Between(t, "ours", highest, willing, 1.05*willing)
			expect.Between(t, "its jitter", highest-lowest, 0, 0.2)
			expect.Between(t, "our speed on the dry road after it", ours.lastPoint("t0").Speed, 24, 25.01)
		})
	}
}

func TestACloseFollowerKeepsItsOwnReasonsToSlowDown(t *testing.T) {
	for name, c := range map[string]struct {
		road, attributes, children string
		speed, above               float64
	}{
		// The last point is up to two steps before it is that slow, and SUMO brakes by 2 m/s a step.
		"speed of arrival": {attributes: `arrivalSpeed="3"`, speed: 3, above: 4},
		"friction": {
			road: `friction="0.5"`, speed: 20.2, above: 1,
			children: `<param key="has.friction.device" value="true"/><param key="device.friction.stdDev" value="0"/>`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			follower := `<vehicle id="t1" type="truck" route="through" depart="2" departSpeed="25" ` + c.attributes + `>` +
				c.children + `</vehicle>`
			s := twoRoads("", c.road, line(1, "through", 0, 0)+follower)
			s.Options = `<step-length value="0.5"/>`
			run := simulate(t, configure(t, s.Write(t)), platooning())
			run.wantNoHarm(7)
			run.wantStory("t1", "join")
			expect.Between(t, "the follower's speed at the end", run.lastPoint("t1").Speed, c.speed-0.5, c.speed+c.above)
			expect.Near(t, "the leader's", run.lastPoint("t0").Speed, 25, 1.5)
		})
	}
}

func TestAPlatoonKeepsOutOfALaneThatARerouterHasClosed(t *testing.T) {
	t.Parallel()
	s := twoRoads(`numLanes="2"`, `numLanes="2"`, "")
	s.Nodes += `<node id="z" x="-1500" y="0"/>`
	s.Edges += `<edge id="before" from="z" to="a" speed="30" numLanes="2"/>`
	s.Routes += `<route id="long" edges="before road onward"/>` + line(3, "long", 0, 27)
	s.Additional = `<rerouter id="works" edges="before"><interval begin="5" end="999">
		<closingLaneReroute id="road_0" disallow="all"/></interval></rerouter>`
	s.Options = `<step-length value="0.5"/>`
	run := simulate(t, configure(t, s.Write(t)), platooning())
	run.wantNoHarm(1)
	run.wantStory("t0", "lane-change (route)", "lane-change (traffic)")
	for _, id := range []string{"t0", "t1", "t2"} {
		expect.Equal(t, id+" was handed over", strings.Contains(run.story(id), "hand-over"), false)
		expect.Equal(t, "its lane at the end", run.lastPoint(id).Lane, "onward_0")
	}
}
