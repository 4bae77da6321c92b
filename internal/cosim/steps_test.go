package cosim

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// stepRoads have three trucks on a level road, over a hill, and through a lower limit.
func stepRoads() map[string]sumotest.Scenario {
	trucks := strings.ReplaceAll(line(3, "r", 0, 37), `departSpeed="25"`, `departSpeed="desired"`)
	limit := hillRoad(trucks)
	limit.Nodes = strings.Replace(limit.Nodes, `z="20"`, `z="0"`, 1)
	limit.Edges = strings.Replace(limit.Edges, `to="n2" speed="25"`, `to="n2" speed="17"`, 1)
	hill := hillRoad(trucks)
	for _, s := range []*sumotest.Scenario{&limit, &hill} {
		s.Edges = strings.ReplaceAll(s.Edges, `numLanes="2"`, "")
	}
	return map[string]sumotest.Scenario{"level": straightRoad(trucks), "hill": hill, "limit": limit}
}

// withDefaultTruck returns a run with the truck that a study has by default.
func withDefaultTruck(t *testing.T, config testConfig) testConfig {
	truck, err := vehicle.Preset(vehicle.DefaultPreset)
	expect.NoError(t, err)
	config.Trucks["truck"] = truck
	return config
}

// lineRun is what three trucks that enter at their gaps did.
type lineRun struct {
	outcome
	fuel float64 // kg/m
	gap  float64 // m, the followers' mean
}

func driveLine(t *testing.T, config string, control *tactics.Control, step float64, options ...string) lineRun {
	control.EnterClosedUp, control.Declared = true, [][]string{{"t0", "t1", "t2"}}
	c := withDefaultTruck(t, configure(t, config, append(options, "--step-length", fmt.Sprint(step))...))
	c.Measure.TracePeriod = 1
	run := lineRun{outcome: simulate(t, c, control)}
	samples := 0.0
	for _, id := range []string{"t0", "t1", "t2"} {
		trip := run.vehicle(id).Trip
		run.fuel += trip.Fuel / trip.Distance / 3
		for _, p := range run.trace(id) {
			if p.Ahead != "" {
				run.gap += p.Gap
				samples++
			}
		}
	}
	run.gap /= samples
	return run
}

func TestAPlatoonKeepsItsGapAndItsSavingAtLongSteps(t *testing.T) {
	for name, scenario := range stepRoads() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			config := scenario.Write(t)
			measure := func(step float64) (gap, saving float64) {
				run := driveLine(t, config, platooning(), step)
				expect.Equal(t, "time with a widened gap", run.Widened, 0)
				return run.gap, 100 * (1 - run.fuel/driveLine(t, config, cruising(), step).fuel)
			}
			fineGap, fineSaving := measure(0.1)
			gap, saving := measure(1)
			expect.Within(t, "gap", gap, fineGap, 0.01)
			expect.Near(t, "saving in %", saving, fineSaving, 0.3)
		})
	}
}

// A car cuts in between the leader and its follower, or is ahead of the leader, and brakes to a stop.
// SUMO is told to let it do both whatever the gaps are.
func TestACarThatBrakesHardIsNotHitAtAnyStep(t *testing.T) {
	const cutInAt = 10.0 // s
	for _, c := range []struct {
		name string
		// ahead is how far the car's front is ahead of the leader's, in m.
		ahead, decel, wait float64
		timeGap            float64
	}{
		{"cuts in and brakes at once", -truckLength - 3, 7, 0, 1},
		{"cuts in close and brakes", -truckLength - 9, 4.5, 1, 1},
		{"brakes ahead of the leader", 45, 9, 5, 0.7}, // the shortest gap that is safe
	} {
		gap := 2 + 25*c.timeGap
		cars := fmt.Sprintf(`<vType id="car" sigma="0" speedDev="0" minGap="1" maxSpeed="25"/>
			<vehicle id="car" type="car" route="r" depart="0" departLane="1" departPos="%g" departSpeed="25"/>`,
			20+2*(gap+truckLength)+c.ahead)
		scenario := straightRoad(cars + line(3, "r", 0, gap))
		// The trucks may not use the second lane, and so must stop.
		scenario.Edges = `<edge id="road" from="a" to="b" speed="25" numLanes="2">
			<lane index="1" disallow="trailer"/></edge>`
		config := scenario.Write(t)
		for _, update := range []struct {
			step      float64
			ballistic bool
		}{{0.1, false}, {0.25, true}, {0.5, false}, {1, false}, {1, true}} {
			t.Run(fmt.Sprintf("%s/%+v", c.name, update), func(t *testing.T) {
				t.Parallel()
				control := platooning()
				control.Declared, control.Settings.Following.TimeGap = [][]string{{"t0", "t1", "t2"}}, c.timeGap
				run := withDefaultTruck(t, configure(t, config, "--end", "45",
					"--step-length", fmt.Sprint(update.step), "--step-method.ballistic", fmt.Sprint(update.ballistic)))
				speed, least := 25.0, math.Inf(1)
				result := meddle(t, run, control, func(s *snapshot.Snapshot, conn *traci.Conn) {
					switch since := s.Now - cutInAt + s.StepLength/2; {
					case s.Steps == 1:
						conn.Set("car", traci.VehicleSpeedMode.To(0))
						conn.Set("car", traci.VehicleLaneChangeMode.To(0))
					case since > 0 && since < s.StepLength:
						expect.Equal(t, "the platoon's size", s.Trucks[0].Member.Size(), 3)
						expect.Near(t, "its gap", s.Trucks[1].Leader.Gap, gap, 0.2)
						conn.Set("car", traci.ChangeLane(0, 100))
					case since > s.StepLength+c.wait:
						speed = max(speed-c.decel*s.StepLength, 0)
					}
					conn.Set("car", traci.VehicleSpeed.To(speed))
					for _, k := range s.Trucks {
						if gap, seen := k.Gap(); seen {
							least = min(least, gap)
						}
						expect.Between(t, "acceleration of "+k.ID, k.Accel, -7-1e-6, 2)
					}
				})
				expect.Equal(t, "collisions", result.Collisions, 0)
				expect.Between(t, "least gap", least, 2-1e-6, 4)
			})
		}
	}
}
