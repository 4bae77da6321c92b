package traci

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

func TestLimitsMatchTheNetFile(t *testing.T) {
	t.Parallel()
	var file struct {
		Edges []struct {
			Lanes []struct {
				ID    string  `xml:"id,attr"`
				Speed float64 `xml:"speed,attr"`
			} `xml:"lane"`
		} `xml:"edge"`
	}
	readXML(t, "testdata/road.net.xml", &file)
	s := start(t, pair)
	equal(t, "edges", len(file.Edges), 2)
	for _, edge := range file.Edges {
		for _, lane := range edge.Lanes {
			check(s, lane.ID, LaneMaxSpeed.Var, lane.Speed)
		}
	}
}

func TestVehicleVariablesMatchTheRouteFile(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	check(s, "", VehicleIDs, []string{"bus", "car"})
	check(s, "bus", VehicleType.Var, "coach")
	check(s, "bus", VehicleClass, "bus")
	check(s, "bus", VehicleEmissionClass, "HBEFA3/Bus")
	check(s, "bus", VehicleLength, 12)
	check(s, "bus", VehicleMinGap.Var, 3)
	check(s, "bus", VehicleTau.Var, 1.4)
	check(s, "bus", VehicleMaxSpeed.Var, 26)
	check(s, "bus", VehicleSpeedFactor.Var, 0.8)
	check(s, "bus", VehicleAllowedSpeed, 0.8*30)
	check(s, "bus", VehicleSpeedMode.Var, SpeedModeDefault)
	check(s, "bus", VehicleRoute, []string{"flat", "hill"})
	check(s, "bus", VehicleRouteID, "through")
	check(s, "car", VehicleLeader(100), Leader{"bus", 60 - 12 - 10 - 2})
	check(s, "bus", VehicleLeader(100), Leader{"", -1})

	check(s, "late", VehicleSpeed.Var, Invalid)
	check(s, "late", VehicleRouteIndex, Invalid)
	check(s, "late", VehicleLane, "")
}

func TestMotionMatchesFloatingCarData(t *testing.T) {
	t.Parallel()
	type state struct {
		ID       string  `xml:"id,attr"`
		Lane     string  `xml:"lane,attr"`
		Position float64 `xml:"pos,attr"`
		Speed    float64 `xml:"speed,attr"`
	}
	type step struct {
		Time     float64 `xml:"time,attr"`
		Vehicles []state `xml:"vehicle"`
	}
	const dt = 0.5
	path := filepath.Join(t.TempDir(), "fcd.xml")
	s := start(t, pair, "--step-length", "0.5", "--fcd-output", path)

	var (
		bus, car      = state{ID: "bus"}, state{ID: "car"}
		now, distance float64
		index         int
		leader        Leader
	)
	motion := func(v *state) []Binding {
		return []Binding{
			VehicleLane.Into(&v.Lane), VehicleLanePosition.Into(&v.Position), VehicleSpeed.Into(&v.Speed),
		}
	}
	s.Subscribe("", SimTime.Into(&now))
	s.Subscribe("bus", motion(&bus)...)
	s.Subscribe("car", append(motion(&car), VehicleLeader(200).Into(&leader),
		VehicleDistance.Into(&distance), VehicleRouteIndex.Into(&index))...)

	along := func(v state) float64 { return map[string]float64{"flat_0": 0, "hill_0": 400}[v.Lane] + v.Position }
	var got []step
	for range 70 {
		s.step(1)
		got = append(got, step{now - dt, []state{bus, car}})
		equal(t, "distance", distance, along(car)-10)
		equal(t, "leader", leader, Leader{"bus", along(bus) - 12 - along(car) - 2})
		equal(t, "lane", car.Lane, []string{"flat_0", "hill_0"}[index])
	}
	equal(t, "last edge", index, 1)
	s.finish()

	var file struct {
		Steps []step `xml:"timestep"`
	}
	readXML(t, path, &file)
	equal(t, "trajectories", got, file.Steps[:len(got)])
}

func TestClockVariables(t *testing.T) {
	t.Parallel()
	s := start(t, pair, "--step-length", "0.25", "--end", "1")
	check(s, "", SimStepLength, 0.25)
	check(s, "", SimEndTime, 1)
	s.step(6)
	check(s, "", SimTime, 1.5)
	check(start(t, pair), "", SimEndTime, -1)
}

func TestDeparturesAndArrivalsMatchTripInfo(t *testing.T) {
	t.Parallel()
	type trip struct {
		ID      string  `xml:"id,attr"`
		Depart  float64 `xml:"depart,attr"`
		Delay   float64 `xml:"departDelay,attr"`
		Arrival float64 `xml:"arrival,attr"`
	}
	path := filepath.Join(t.TempDir(), "trips.xml")
	s := start(t, writeRoutes(t, `<route id="r" edges="flat"/>
		<vehicle id="a" route="r" depart="0" departLane="0" departSpeed="0"/>
		<vehicle id="b" route="r" depart="0" departLane="0" departSpeed="0"/>
		<vehicle id="c" route="r" depart="0" departLane="0" departSpeed="0"/>`), "--tripinfo-output", path)
	var (
		departed, arrived, pending []string
		expected                   int
		got                        []trip
	)
	s.Subscribe("", SimDeparted.Into(&departed), SimArrived.Into(&arrived),
		SimPending.Into(&pending), SimExpectedVehicles.Into(&expected))
	depart, delay := map[string]float64{}, map[string]float64{}
	for now := range 60 {
		s.step(1)
		for _, id := range pending {
			delay[id]++
		}
		for _, id := range departed {
			depart[id] = float64(now)
		}
		for _, id := range arrived {
			got = append(got, trip{id, depart[id], delay[id], float64(now)})
		}
		equal(t, "expected vehicles", expected, 3-len(got))
	}
	s.finish()

	var file struct {
		Trips []trip `xml:"tripinfo"`
	}
	readXML(t, path, &file)
	equal(t, "trips", got, file.Trips)
	if len(got) != 3 || delay["c"] == 0 {
		t.Errorf("got %v, want three trips and the last one delayed", got)
	}
}

func TestCollisionsMatchCollisionOutput(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "collisions.xml")
	s := start(t, pair, "--collision-output", path)
	s.step(1)
	s.Set("bus", VehicleSpeed.To(1))
	s.Set("car", VehicleSpeedMode.To(0), VehicleSpeed.To(7))
	var (
		collisions []Collision
		started    []string
	)
	s.Subscribe("", SimCollisions.Into(&collisions), SimTeleportsStarted.Into(&started))
	for i := 0; i < 20 && len(collisions) == 0; i++ {
		equal(t, "teleports before the collision", started, nil)
		s.step(1)
	}
	got := slices.Clone(collisions)
	// SUMO's answer to a collision is to move the collider to its next edge.
	equal(t, "teleports started", started, []string{"car"})
	check(s, "car", VehicleRouteIndex, 1)

	// A subscriber to the time alone, if it shares SUMO, is sent this too.
	var now float64
	sub := s.Subscribe("", SimCollisions.Into(&collisions), SimTime.Into(&now))
	sub.bindings = sub.bindings[1:]
	s.flush()
	equal(t, "time after a skipped collision", now, get(s, "", SimTime))
	s.finish()

	var file struct {
		Collision struct {
			Collider      string  `xml:"collider,attr"`
			Victim        string  `xml:"victim,attr"`
			ColliderType  string  `xml:"colliderType,attr"`
			VictimType    string  `xml:"victimType,attr"`
			ColliderSpeed float64 `xml:"colliderSpeed,attr"`
			VictimSpeed   float64 `xml:"victimSpeed,attr"`
			Kind          string  `xml:"type,attr"`
			Lane          string  `xml:"lane,attr"`
			Position      float64 `xml:"pos,attr"`
		} `xml:"collision"`
	}
	readXML(t, path, &file)
	equal(t, "collisions", got, []Collision{Collision(file.Collision)})
}

func TestATeleportingVehicleHasNoSpeed(t *testing.T) {
	t.Parallel()
	// The hill is blocked, so a vehicle stuck before it cannot be put down at once.
	s := start(t, writeRoutes(t, `<vType id="wall" length="298" minGap="0"/>
		<vehicle id="w0" type="wall" depart="0" departSpeed="0" departLane="0" departPos="299"><route edges="hill"/>
			<stop lane="hill_0" endPos="300" duration="500"/></vehicle>
		<vehicle id="w1" type="wall" depart="0" departSpeed="0" departLane="1" departPos="299"><route edges="hill"/>
			<stop lane="hill_1" endPos="300" duration="500"/></vehicle>
		<vehicle id="v" depart="0" departLane="0" departSpeed="0" departPos="390"><route edges="flat hill"/></vehicle>`),
		"--time-to-teleport", "3")
	var started []string
	var speed float64
	s.Subscribe("", SimTeleportsStarted.Into(&started))
	s.Subscribe("v", VehicleSpeed.Into(&speed))
	for i := 0; i < 50 && len(started) == 0; i++ {
		s.step(1)
	}
	equal(t, "started", started, []string{"v"})
	equal(t, "speed off the road", speed, Invalid)
}

func TestSettingsChangeTheMotion(t *testing.T) {
	t.Parallel()
	without := func(bits SpeedMode) Setting { return VehicleSpeedMode.To(SpeedModeDefault &^ bits) }
	cases := []struct {
		name   string
		id     string
		set    []Setting
		steps  int
		speed  float64 // of the bus
		carGap float64 // from bumper to bumper; 0 if not settled
	}{
		{"speed is capped by ability", "bus", []Setting{VehicleSpeed.To(5)}, 2, 2.4, 0},
		{"safe speed keeps the cap", "bus", []Setting{without(SpeedModeMaxAccel), VehicleSpeed.To(5)}, 1, 1.2, 0},
		{"so does its own bit", "bus", []Setting{without(SpeedModeSafeSpeed), VehicleSpeed.To(5)}, 1, 1.2, 0},
		{"no cap without both", "bus",
			[]Setting{without(SpeedModeSafeSpeed | SpeedModeMaxAccel), VehicleSpeed.To(5)}, 1, 5, 0},
		{"negative speed lets go", "bus", []Setting{VehicleSpeed.To(1), VehicleSpeed.To(-1)}, 5, 6, 0},
		{"lane limit", "flat_0", []Setting{LaneMaxSpeed.To(5)}, 60, 0.8 * 5, 2 + 1*4},
		{"tau and minGap", "car", []Setting{VehicleTau.To(2), VehicleMinGap.To(7)}, 60, 4, 7 + 2*4},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := start(t, pair)
			s.step(1)
			if c.id == "car" {
				s.Set("bus", VehicleSpeed.To(c.speed))
			}
			s.Set(c.id, c.set...)
			s.step(c.steps)
			check(s, "bus", VehicleSpeed.Var, c.speed)
			gap := get(s, "bus", VehicleLanePosition) - 12 - get(s, "car", VehicleLanePosition)
			if c.carGap != 0 && math.Abs(gap-c.carGap) > 0.01 {
				t.Errorf("gap = %v, want minGap + tau*speed = %v", gap, c.carGap)
			}
			if c.id == "car" {
				check(s, "car", VehicleType.Var, "saloon@car")
			}
		})
	}
}

func TestReadOnlyVariableCannotMakeASetting(t *testing.T) {
	if _, ok := reflect.TypeOf(VehicleLength).MethodByName("To"); ok {
		t.Error("VehicleLength has a method To")
	}
}
