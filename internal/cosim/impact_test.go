package cosim

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// blockedLane is two lanes along x, of which a van blocks one for a while.
var blockedLane = sumotest.Scenario{
	Nodes: `<node id="a" x="0" y="0"/><node id="b" x="800" y="0"/><node id="c" x="1500" y="0"/>`,
	Edges: `<edge id="one" from="a" to="b" speed="30" numLanes="2"/>
		<edge id="two" from="b" to="c" speed="30" numLanes="2"/>`,
	Routes: truckType + `<vType id="car" length="5"/><route id="r" edges="one two"/>
		<vehicle id="van" type="car" route="r" depart="0" departSpeed="max">
		<stop lane="two_0" endPos="30" duration="120"/></vehicle>
		<flow id="car" type="car" route="r" begin="1" end="150" period="1.6" departLane="free" departSpeed="desired"/>
		<vehicle id="truck" type="truck" route="r" depart="60" departSpeed="max"/>`,
	Options:    `<step-length value="0.5"/>`,
	Netconvert: []string{"--no-internal-links"},
}

type tally struct {
	HardBrakings, Conflicts, LaneChanges, Stops float64
	Met                                         bool
}

// recount finds the episodes in SUMO's trajectories, by positions alone.
func recount(steps []timestep, controlledAt map[float64]bool) map[string]tally {
	type memory struct {
		step, second   sample
		braking, known bool
		conflict       string
	}
	tallies, memories := map[string]tally{}, map[string]memory{}
	laneOf := func(v sample) byte { return v.Lane[len(v.Lane)-1] }
	for _, step := range steps {
		for _, v := range step.Vehicles {
			count, m := tallies[v.ID], memories[v.ID]
			if m.step.ID != "" && laneOf(m.step) != laneOf(v) {
				count.LaneChanges++
			}
			if m.step.Speed > 0.1 && v.Speed <= 0.1 {
				count.Stops++
			}
			if m.step = v; step.Time == math.Floor(step.Time) {
				braking := m.known && m.second.Speed-v.Speed >= 3
				ahead := sample{X: math.Inf(1)}
				for _, other := range step.Vehicles {
					if laneOf(other) == laneOf(v) && other.X > v.X && other.X < ahead.X {
						ahead = other
					}
					count.Met = count.Met ||
						v.ID != "truck" && other.ID == "truck" && controlledAt[step.Time] && v.X <= other.X+100 &&
							v.X >= other.X-truckLength-100
				}
				length, conflict := 5.0, ""
				if ahead.ID == "truck" {
					length = truckLength
				}
				if ahead.X-length-v.X < 3*(v.Speed-ahead.Speed) {
					conflict = ahead.ID
				}
				if braking && !m.braking {
					count.HardBrakings++
				}
				if conflict != "" && conflict != m.conflict {
					count.Conflicts++
				}
				m.second, m.braking, m.conflict, m.known = v, braking, conflict, true
			}
			tallies[v.ID], memories[v.ID] = count, m
		}
	}
	return tallies
}

func TestEpisodesMatchSUMOsTrajectories(t *testing.T) {
	t.Parallel()
	config := configure(t, blockedLane.Write(t), withTrajectories...)
	zone, err := netgeom.NewZone(config.Network, []string{"one", "two"}, 0, 0)
	expect.NoError(t, err)
	config.Measure.Zones = []netgeom.Zone{zone}
	run := simulate(t, config, cruising())
	controlledAt := map[float64]bool{}
	for _, p := range run.trace("truck") {
		controlledAt[p.Time] = p.Mode != "sumo"
	}
	want := recount(trajectories(t, run.dir), controlledAt)
	var sum tally
	met := 0
	for _, v := range run.Vehicles[1:] { // the van's stop is scheduled
		expect.Equal(t, v.ID, tally{v.Trip.HardBrakings, v.Trip.Conflicts, v.LaneChanges, v.Stops, v.Met}, want[v.ID])
		expect.Equal(t, v.ID+" in the zone",
			[]float64{v.Zones[0].HardBrakings, v.Zones[0].Conflicts}, []float64{v.Trip.HardBrakings, v.Trip.Conflicts})
		sum = tally{
			sum.HardBrakings + v.Trip.HardBrakings,
			sum.Conflicts + v.Trip.Conflicts,
			sum.LaneChanges + v.LaneChanges,
			sum.Stops + v.Stops,
			false,
		}
		if v.Met {
			met++
		}
	}
	expect.Between(t, "the rarest kind of episode",
		min(sum.HardBrakings, sum.Conflicts, sum.LaneChanges, sum.Stops), 3, 1000)
	expect.Between(t, "cars that met the truck", float64(met), 5, float64(len(run.Vehicles)-20))
}

func TestEveryVehicleThatWasDueIsCounted(t *testing.T) {
	t.Parallel()
	jam := straightRoad(
		`<vehicle id="blocker" route="r" depart="0"><stop lane="road_0" endPos="60" duration="999"/></vehicle>
		<flow id="car" route="r" begin="1" end="100" period="2"/><vehicle id="late" type="truck" route="r" depart="90"/>`,
	).Write(t)
	for _, patience := range []string{"-1", "20"} {
		run := simulate(
			t,
			configure(t, jam, "--end", "100", "--max-depart-delay", patience, "--statistic-output", "sum.xml"),
			nil,
		)
		counts := sumotest.ReadXML[struct {
			Vehicles struct {
				Loaded   int `xml:"loaded,attr"`
				Inserted int `xml:"inserted,attr"`
				Waiting  int `xml:"waiting,attr"`
			} `xml:"vehicles"`
		}](t, filepath.Join(run.dir, "sum.xml")).Vehicles
		entered := slices.DeleteFunc(slices.Clone(run.Vehicles), func(v *record.Vehicle) bool { return !v.Entered() })
		expect.Equal(t, "due, entered, waiting and discarded",
			[]int{len(run.Vehicles), len(entered), run.WaitingToEnter, run.Discarded},
			[]int{counts.Loaded, counts.Inserted, counts.Waiting, counts.Loaded - counts.Inserted - counts.Waiting})
		expect.Equal(t, "some were discarded", run.Discarded > 0, patience == "20")
		late, stuck := run.vehicle("late"), run.vehicle("car.30")
		expect.Equal(t, "groups", []record.Group{late.Group, stuck.Group}, []record.Group{record.GroupTruck, record.GroupCar})
		expect.Equal(t, "due, and waited", []float64{late.Due, late.Waited, stuck.Due, stuck.Waited},
			[]float64{90, 10, 61, map[string]float64{"-1": 39, "20": 20}[patience]}, cmpopts.EquateApprox(0, 0.11))
	}
}

func TestRampDelayMatchesSUMOsTrajectories(t *testing.T) {
	t.Parallel()
	config := configure(t, sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="600" y="0"/><node id="c" x="800" y="0"/>
			<node id="d" x="1400" y="0"/>
			<node id="r" x="200" y="-60"/><node id="s" x="400" y="-30"/><node id="exit" x="1700" y="-60"/>`,
		Edges: `<edge id="before" from="a" to="b" speed="30" numLanes="2" priority="2"/>
			<edge id="merge" from="b" to="c" speed="30" numLanes="3" priority="2"/>
			<edge id="after" from="c" to="d" speed="30" numLanes="2" priority="2"/>
			<edge id="slip" from="r" to="s" speed="20"/><edge id="ramp" from="s" to="b" speed="20"/>
			<edge id="off" from="d" to="exit" speed="20"/>`,
		Connections: `<connection from="ramp" to="merge" fromLane="0" toLane="0"/>
			<connection from="before" to="merge" fromLane="0" toLane="1"/>
			<connection from="before" to="merge" fromLane="1" toLane="2"/>
			<connection from="merge" to="after" fromLane="1" toLane="0"/>
			<connection from="merge" to="after" fromLane="2" toLane="1"/>`,
		Routes: truckType + `<vType id="joiner"/>
			<flow id="main" from="before" to="after" end="200" period="1" departLane="free" departSpeed="desired"/>
			<flow id="joiner" type="joiner" from="slip" to="after" end="200" period="3" departSpeed="desired"/>`,
		Options:    `<step-length value="0.5"/><tripinfo-output value="trips.xml"/>`,
		Netconvert: []string{"--no-internal-links"},
	}.Write(t), withTrajectories...)
	expect.Equal(t, "ramps", config.Measure.Impact.Ramps.IDs, []string{"ramp"})
	run := simulate(t, config, nil)

	factor := map[string]float64{}
	for _, trip := range sumotest.ReadXML[struct {
		Trips []struct {
			ID     string  `xml:"id,attr"`
			Factor float64 `xml:"speedFactor,attr"`
		} `xml:"tripinfo"`
	}](t, filepath.Join(run.dir, "trips.xml")).Trips {
		factor[trip.ID] = trip.Factor
	}
	var got, want float64
	for _, step := range trajectories(t, run.dir) {
		for _, v := range step.Vehicles {
			if slices.Contains([]string{"slip_0", "ramp_0", "merge_0"}, v.Lane) && v.Type == "joiner" {
				want += 0.5 * (1 - v.Speed/(factor[v.ID]*config.Network.Lanes[v.Lane].Speed))
			}
		}
	}
	for _, v := range run.Vehicles {
		if joins := strings.HasPrefix(v.ID, "joiner"); joins == math.IsNaN(v.RampDelay) {
			t.Errorf("%s has a ramp delay of %g s", v.ID, v.RampDelay)
		} else if joins {
			got += v.RampDelay - v.Waited
		}
	}
	expect.Between(t, "time lost in the trajectories", want, 100, 1e5)
	expect.Within(t, "delay on the ramp", got, want, 0.02)
}

func TestParquetHoldsWhatCSVHolds(t *testing.T) {
	t.Parallel()
	scenario := straightRoad(strings.ReplaceAll(line(2, "r", 0, 30), `"t1"`, `"=1+1"`)).Write(t)
	var traces [2][]record.TracePoint
	for i := range traces {
		config := configure(t, scenario, "--end", "60")
		config.Measure.Parquet = i == 1
		traces[i] = simulate(t, config, platooning()).trace("=1+1")
	}
	expect.Equal(t, "rows", len(traces[1]), 600)
	expect.Equal(t, "traces", traces[1], traces[0], cmpopts.EquateNaNs())
}

func TestTrafficCellsAddUpToTheTrips(t *testing.T) {
	t.Parallel()
	config := configure(t, blockedLane.Write(t))
	config.Measure.RecordTraffic = true
	run := simulate(t, config, nil)
	var got, want record.Totals
	expect.NoError(t, record.Traffic.Read(run.dir, func(c *record.TrafficCell) {
		got.Add(&record.Totals{Time: c.Samples, Distance: c.Samples * c.Speed}, 1)
	}))
	for _, v := range run.Vehicles {
		want.Add(&v.Trip, 1)
	}
	expect.Within(t, "time", got.Time, want.Time, 0.01)
	expect.Within(t, "distance", got.Distance, want.Distance, 0.01)
	corridor, err := record.ReadCorridor(run.dir)
	expect.NoError(t, err)
	expect.Equal(t, "corridor",
		corridor,
		record.Corridor{Starts: map[string]float64{"one": 0, "two": 800}, First: "one", Last: "two", Length: 1500})
}
