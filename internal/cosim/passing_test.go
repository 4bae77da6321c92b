package cosim

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// passingRoad is a straight road of 3 km with three trucks that enter 3 s apart. Nobody dawdles.
type passingRoad struct {
	lanes, edges int
	// laneElements stands within each edge, and truck within the trucks' type.
	laneElements, truck string
	truckLane           int
	// others holds the vehicles that are there at the start, and flows those that come later.
	others, flows string
	twoWay        bool
	netconvert    []string
	options       []string
}

var threeTrucks = []string{"t.0", "t.1", "t.2"}

func (r passingRoad) write(t *testing.T) string {
	t.Helper()
	s := sumotest.Scenario{Nodes: `<node id="0" x="0" y="0"/>`, Netconvert: slices.Clone(r.netconvert)}
	var route []string
	for i := range max(r.edges, 1) {
		s.Nodes += fmt.Sprintf(`<node id="%d" x="%d" y="0"/>`, i+1, 3000*(i+1)/max(r.edges, 1))
		s.Edges += fmt.Sprintf(`<edge id="e%d" from="%d" to="%d" speed="30" numLanes="%d">%s</edge>`,
			i, i, i+1, r.lanes, r.laneElements)
		if r.twoWay {
			s.Edges += fmt.Sprintf(`<edge id="back%d" from="%d" to="%d" speed="30"/>`, i, i+1, i)
		}
		route = append(route, fmt.Sprint("e", i))
	}
	if r.twoWay {
		s.Netconvert = append(s.Netconvert, "--opposites.guess", "--no-turnarounds")
	}
	s.Routes = fmt.Sprintf(`<vType id="truck" vClass="trailer" maxSpeed="25" speedDev="0" sigma="0" %s/>
		<vType id="car" sigma="0" speedDev="0"/><route id="r" edges="%s"/>%s
		<flow id="t" type="truck" route="r" begin="0" period="3" number="3" departSpeed="max" departLane="%d"/>%s`,
		r.truck, strings.Join(route, " "), r.others, r.truckLane, r.flows)
	return s.Write(t)
}

// compare runs plain SUMO, and then visits the runs under cruise control and in platoons.
func (r passingRoad) compare(t *testing.T, visit func(run, plain outcome)) {
	t.Helper()
	config, options := r.write(t), append([]string{"--end", "260"}, r.options...)
	plain := simulate(t, configure(t, config, options...), nil)
	for name, control := range map[string]*tactics.Control{"cruise": cruising(), "platoon": platooning()} {
		t.Run(name, func(t *testing.T) { visit(simulate(t, configure(t, config, options...), control), plain) })
	}
}

// slowCar keeps to its lane and speed. At a speed of zero it stands for good.
func slowCar(lane int, position, speed float64) string {
	stop := ""
	if speed == 0 {
		stop = fmt.Sprintf(`<stop lane="e0_%d" endPos="%g" duration="999"/>`, lane, position+1)
	}
	return fmt.Sprintf(`<vType id="slow" maxSpeed="%g" sigma="0" speedDev="0" lcKeepRight="0" lcSpeedGain="0"
		lcCooperative="0"/><vehicle id="slow" type="slow" route="r" depart="0" departLane="%d" departPos="%g"
		departSpeed="%g">%s</vehicle>`, max(speed, 1), lane, position, speed, stop)
}

// lanes returns the indices of the lanes that a truck has used, in order, such as "010".
func (o outcome) lanes(id string) string {
	var used []byte
	for _, p := range o.trace(id) {
		used = append(used, p.Lane[len(p.Lane)-1])
	}
	return string(slices.Compact(used))
}

func (o outcome) leastSpeed(id string) float64 {
	least := o.trace(id)[0].Speed
	for _, p := range o.trace(id) {
		least = min(least, p.Speed)
	}
	return least
}

// wantTimesOf wants each truck's trip to take as long as in another run, within 5 %.
func (o outcome) wantTimesOf(plain outcome) {
	o.t.Helper()
	for _, id := range threeTrucks {
		expect.Within(o.t, "time of "+id, o.vehicle(id).Trip.Time, plain.vehicle(id).Trip.Time, 0.05)
	}
}

func TestTrucksPassAtSpeedAndReturn(t *testing.T) {
	van := slowCar(0, 600, 8.33)
	for name, r := range map[string]passingRoad{
		"a standing car":  {lanes: 2, others: slowCar(0, 1500, 0), options: []string{"--step-length", "0.2"}},
		"a slow van":      {lanes: 2, others: van},
		"left-hand":       {lanes: 2, others: van, netconvert: []string{"--lefthand"}},
		"sublanes":        {lanes: 2, others: van, options: []string{"--step-length", "0.5", "--lateral-resolution", "0.8"}},
		"gradual changes": {lanes: 2, others: van, options: []string{"--lanechange.duration", "3"}},
		"short edges":     {lanes: 2, edges: 30, others: slowCar(0, 90, 15)},
		"an action step":  {lanes: 2, others: van, truck: `actionStepLength="1"`, options: []string{"--step-length", "0.5"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if r.edges > 1 {
				r.others = strings.Replace(r.others, `depart="0"`, `depart="0" departEdge="4"`, 1)
			}
			r.compare(t, func(run, plain outcome) {
				run.wantNoHarm(0.5)
				for _, id := range threeTrucks {
					expect.Equal(run.t, "lanes of "+id, run.lanes(id), "010")
					expect.Between(run.t, "least speed of "+id, run.leastSpeed(id), 23, 25)
					expect.Between(run.t, "time of "+id, run.vehicle(id).Trip.Time, 0, 1.05*plain.vehicle(id).Trip.Time)
				}
				expect.Equal(run.t, "a platoon parts", strings.Contains(run.story("t.0"), "lane blocked"), false)
			})
		})
	}
}

func TestTrucksDoNotPassWhereTheScenarioForbidsIt(t *testing.T) {
	const marked = `<lane index="0" %s="emergency"/>`
	for name, r := range map[string]passingRoad{
		"lcSpeedGain":         {truck: `lcSpeedGain="0"`},
		"a ban on trucks":     {laneElements: `<lane index="1" disallow="trailer"/>`},
		"a marking":           {laneElements: fmt.Sprintf(marked, "changeLeft")},
		"a left-hand marking": {laneElements: fmt.Sprintf(marked, "changeRight"), netconvert: []string{"--lefthand"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r.lanes, r.others = 2, slowCar(0, 400, 18)
			r.compare(t, func(run, plain outcome) {
				run.wantTimesOf(plain)
				for _, id := range threeTrucks {
					expect.Equal(run.t, "lanes of "+id, [2]string{plain.lanes(id), run.lanes(id)}, [2]string{"0", "0"})
				}
				expect.Equal(run.t, "a platoon parts", strings.Contains(run.story("t.0"), "lane blocked"), false)
			})
		})
	}
}

func TestTrucksKeepThePassingLaneIfTheirTypeDoes(t *testing.T) {
	t.Parallel()
	r := passingRoad{lanes: 2, truck: `lcKeepRight="0"`, others: slowCar(0, 600, 8)}
	r.compare(t, func(run, plain outcome) {
		expect.Equal(run.t, "lanes", [2]string{plain.lanes("t.0"), run.lanes("t.0")}, [2]string{"01", "01"})
	})
}

func TestASetSpeedDecidesWhatATruckPasses(t *testing.T) {
	t.Parallel()
	for speed, lanes := range map[float64]string{21.8: "0", 16: "010"} {
		control := cruising()
		control.SetSpeed = 22
		r := passingRoad{lanes: 2, others: slowCar(0, 120, speed)}
		expect.Equal(t, "lanes", simulate(t, configure(t, r.write(t)), control).lanes("t.0"), lanes)
	}
}

func TestAPlatoonPartsToPassOnATwoWayRoadAndFormsAgain(t *testing.T) {
	t.Parallel()
	r := passingRoad{lanes: 1, twoWay: true, others: slowCar(0, 700, 8.33), options: []string{"--step-length", "0.5"}}
	r.compare(t, func(run, plain outcome) {
		run.wantNoHarm(4)
		var ours, theirs float64
		for _, id := range threeTrucks {
			// Which truck goes first is chance, so only the sum is compared.
			ours, theirs = ours+run.vehicle(id).Trip.Time, theirs+plain.vehicle(id).Trip.Time
		}
		expect.Within(run.t, "sum of the times", ours, theirs, 0.05)
		if run.MaxPlatoonSize > 1 {
			run.wantStory("", "join", "leave", "catch-up", "join")
		}
	})
}

func TestAPlatoonPartsToPassWhereGapsFitOneTruck(t *testing.T) {
	t.Parallel()
	r := passingRoad{lanes: 2, others: slowCar(0, 650, 15), flows: `
		<vType id="fast" sigma="0" speedDev="0" lcKeepRight="0"/>
		<flow id="c" type="fast" route="r" begin="0" end="200" period="5" departLane="1" departSpeed="max"/>`}
	run := simulate(t, configure(t, r.write(t)), platooning())
	run.wantNoHarm(3)
	run.wantStory("t.0", "leave (lane blocked)")
	for _, id := range threeTrucks {
		truck := run.vehicle(id)
		expect.Between(t, "arrival of "+id, truck.Depart+truck.Trip.Time, 0, run.vehicle("slow").Trip.Time-1)
	}
}

func TestTrucksUndertakeOnlyWhereSUMOsDriversDo(t *testing.T) {
	car, sublanes := slowCar(1, 300, 20), []string{"--lateral-resolution", "0.8"}
	for name, c := range map[string]struct {
		passingRoad
		passes bool
	}{
		"by default":          {passingRoad{lanes: 2}, false},
		"with sublanes":       {passingRoad{lanes: 2, options: sublanes}, false},
		"by the option":       {passingRoad{lanes: 2, options: []string{"--lanechange.overtake-right"}}, true},
		"by the type":         {passingRoad{lanes: 2, truck: `lcOvertakeRight="1"`}, true},
		"by a sublane type":   {passingRoad{lanes: 2, truck: `lcOvertakeRight="1"`, options: sublanes}, true},
		"beside a truck ban":  {passingRoad{lanes: 2, laneElements: `<lane index="1" disallow="trailer"/>`}, true},
		"round by the inside": {passingRoad{lanes: 3}, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.others = car
			c.compare(t, func(run, plain outcome) {
				run.wantNoHarm(1.2)
				for _, o := range []outcome{plain, run} {
					passed := o.vehicle("t.0").Trip.Time < o.vehicle("slow").Trip.Time
					expect.Equal(run.t, "the first truck gets past", passed, c.passes)
				}
				run.wantTimesOf(plain)
				expect.Equal(run.t, "it uses the third lane", strings.Contains(run.lanes("t.0"), "2"), c.lanes == 3)
			})
		})
	}
}

func TestTrucksStayInLineBehindACarThatDawdlesInThePassingLane(t *testing.T) {
	t.Parallel()
	car := strings.Replace(slowCar(1, 300, 20), `sigma="0"`, `sigma="0.5"`, 1)
	passingRoad{lanes: 2, others: car, options: []string{"--step-length", "0.2"}}.compare(t, func(run, plain outcome) {
		run.wantNoHarm(1)
		run.wantTimesOf(plain)
		for _, id := range threeTrucks {
			expect.Equal(run.t, "lanes of "+id, run.lanes(id), "0")
			expect.Between(run.t, "least speed of "+id, run.leastSpeed(id), 19, 20)
		}
		expect.Equal(run.t, "a platoon splits", strings.Contains(run.story(""), "speeds differ"), false)
	})
}

func TestTrucksPassACarThatStandsInThePassingLaneAtSixty(t *testing.T) {
	t.Parallel()
	passingRoad{lanes: 2, truckLane: 1, others: slowCar(1, 1200, 0)}.compare(t, func(run, _ outcome) {
		run.wantNoHarm(1.5)
		for _, id := range threeTrucks {
			trace := run.trace(id)
			level := trace[slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.LanePosition > 1180 })]
			expect.Between(run.t, "speed of "+id+" beside the car", level.Speed*3.6, 52, 63)
		}
	})
}

func TestTrucksMakeRoomToLeaveThePassingLane(t *testing.T) {
	t.Parallel()
	// The cars in the slow lane must not undertake, so they stay level with the trucks for ever.
	s := straightRoad(`<vType id="steady" vClass="trailer" maxSpeed="22" speedDev="0" sigma="0.1"/>
		<vType id="car" sigma="0.1"/>
		<vehicle id="t0" type="steady" route="r" depart="0" departLane="1" departPos="300" departSpeed="22"/>
		<vehicle id="t1" type="steady" route="r" depart="0" departLane="1" departPos="245" departSpeed="22"/>
		<vehicle id="c0" type="car" route="r" depart="0" departLane="0" departPos="260" departSpeed="22"/>
		<vehicle id="c1" type="car" route="r" depart="0" departLane="0" departPos="215" departSpeed="22"/>
		<flow id="c" type="car" route="r" begin="1" end="60" period="3" departLane="best" departSpeed="max"/>`)
	s.Edges, s.Options = `<edge id="road" from="a" to="b" speed="33.33" numLanes="2"/>`, ""
	path := s.Write(t)
	for _, options := range laneModels {
		for _, control := range []*tactics.Control{cruising(), platooning(), lookingAhead()} {
			config := configure(t, path, options...)
			config.Trucks["steady"] = config.Trucks["truck"]
			run := simulate(t, config, control)
			run.wantNoHarm(1.5)
			for _, id := range []string{"t0", "t1"} {
				expect.Equal(t, "lanes of "+id, run.lanes(id), "10")
				expect.Between(t, "time of "+id+" in the passing lane", run.enters(id, "road_0"), 0, 60)
			}
		}
	}
}

func TestTrucksInRandomTrafficNeitherCollideNorWeave(t *testing.T) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 13))
			r := passingRoad{lanes: 2 + random.IntN(2), truckLane: random.IntN(2)}
			r.others = slowCar(random.IntN(2), 500+500*random.Float64(), []float64{0, 8, 15, 22}[random.IntN(4)])
			r.flows = fmt.Sprintf(`<flow id="c" type="DEFAULT_VEHTYPE" route="r" begin="0" end="80" vehsPerHour="%d"
				departLane="free" departSpeed="max"/>`, 600+random.IntN(1200))
			options := [][]string{nil, {"--step-length", "0.5", "--lateral-resolution", "0.8"}, {"--lanechange.duration", "3"}}
			run := simulate(t, configure(t, r.write(t), append(options[seed%3], "--end", "330")...), platooning())
			run.wantNoHarm(4.5)
			for _, id := range threeTrucks {
				// It may go to the slow lane first, and then round the car by two lanes and back.
				expect.Between(t, "lanes used by "+id, float64(len(run.lanes(id))), 1, 6)
			}
		})
	}
}
