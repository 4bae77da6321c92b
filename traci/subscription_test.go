package traci

import (
	"fmt"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/sumotest"

	"pgregory.net/rapid"
)

func TestSecondSubscriptionReplacesTheFirst(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(2)
	var speed, position float64
	first := s.Subscribe("bus", VehicleSpeed.Into(&speed))
	s.flush()
	s.Subscribe("bus", VehicleLanePosition.Into(&position))
	first.Cancel() // must not touch the second
	s.step(1)
	equal(t, "speed, no longer filled", speed, 1.2)
	equal(t, "position", position, 60+1.2+2.4)
}

func TestSubscribeAndCancelInOneMessage(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	var length float64
	s.Subscribe("bus", VehicleLength.Into(&length)).Cancel()
	s.step(2)
	equal(t, "length", length, 0)
	equal(t, "size of a reply without results", len(s.reply.buf), 7+4)

	s.Subscribe("ghost", VehicleLength.Into(&length)).Cancel()
	equal(t, "refusals", len(refusals(t, s.Step(t.Context()))), 1)
}

func TestVehicleArrivesInTheStepThatSubscribes(t *testing.T) {
	t.Parallel()
	s := start(t, writeRoutes(t,
		`<vehicle id="v" depart="0" departLane="0" departPos="395" departSpeed="20"><route edges="flat"/></vehicle>`))
	s.step(1)
	var position float64
	var arrived []string
	s.Subscribe("", SimArrived.Into(&arrived))
	sub := s.Subscribe("v", VehicleLanePosition.Into(&position))
	s.step(1)
	equal(t, "arrived", arrived, []string{"v"})
	equal(t, "last position", position, 395)
	sub.Cancel()
	equal(t, "messages after Cancel", s.writesOf(s.Flush), 0)
}

func TestDiscardedVehicleEndsItsSubscription(t *testing.T) {
	t.Parallel()
	s := start(t, writeRoutes(t, `<route id="r" edges="flat"/>
		<vehicle id="a" route="r" depart="0" departLane="0" departSpeed="0"/>
		<vehicle id="b" route="r" depart="0" departLane="0" departSpeed="0"/>`), "--max-depart-delay", "1")
	s.step(1)
	s.Set("a", VehicleSpeed.To(0))
	s.Subscribe("b", VehicleSpeed.Into(new(float64)), VehicleLength.Into(new(float64)))
	var refused []string
	for range 5 {
		if err := s.Step(t.Context()); err != nil {
			for _, refusal := range refusals(t, err) {
				refused = append(refused, refusal.ID)
			}
		}
	}
	equal(t, "subscriptions", len(s.subs), 0)
	equal(t, "vehicles", get(s, "", VehicleIDs), []string{"a"})
	// Up to 1.28 SUMO refuses the subscription once. Since 1.29 it drops it silently.
	want := []string{"b"}
	if sumotest.Version(t, "sumo") >= "1.29" {
		want = nil
	}
	equal(t, "refused", refused, want)
}

func TestNothingIsKeptOfVehiclesThatHaveLeft(t *testing.T) {
	t.Parallel()
	const vehicles = 100_000
	s := start(t, writeRoutes(t, fmt.Sprintf(`<flow id="f" begin="0" period="0.05" number="%d"
		departPos="395" departSpeed="20" insertionChecks="none"><route edges="flat"/></flow>`, vehicles)),
		"--collision.action", "none", "--no-warnings")
	var departed []string
	var speed float64
	expected, seen := 1, 0
	s.Subscribe("", SimDeparted.Into(&departed), SimExpectedVehicles.Into(&expected))
	for expected > 0 {
		for _, id := range departed {
			s.Subscribe(id, VehicleSpeed.Into(&speed))
			seen++
		}
		s.step(1)
	}
	equal(t, "vehicles", seen, vehicles)
	equal(t, "subscriptions", len(s.subs), 1)
}

func TestManyVariablesOfAnUnknownObjectDoNotKillSUMO(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	x, name := new(float64), new(string)
	for _, n := range []int{1, 4, 11, 22, 40, 77, 180} {
		id := strings.Repeat("x", n)
		s.Subscribe(id, VehicleSpeed.Into(x), VehicleLanePosition.Into(x), VehicleDistance.Into(x),
			VehicleMaxSpeed.Into(x), VehicleLength.Into(x), VehicleTau.Into(x), VehicleMinGap.Into(x),
			VehicleAllowedSpeed.Into(x), VehicleSpeedFactor.Into(x), VehicleLane.Into(name), VehicleClass.Into(name))
		s.Subscribe(id, LaneMaxSpeed.Into(x))
		equal(t, "refusals", len(refusals(t, s.Step(t.Context()))), 2)
	}
	equal(t, "subscriptions", len(s.subs), 0)
}

// Whatever the order of calls, exactly the newest subscription to each lane is
// filled, unless it was cancelled, and SUMO sends nothing else.
func TestSubscriptionsAgreeWithAModel(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	lanes := []string{"flat_0", "hill_1"}
	limits := map[string]float64{"flat_0": 11, "hill_1": 22}
	for lane, limit := range limits {
		s.Set(lane, LaneMaxSpeed.To(limit))
	}
	type entry struct {
		lane  string
		sub   *Subscription
		limit float64
	}
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		var all []*entry
		live := map[string]*entry{}
		defer func() {
			for _, e := range all {
				e.sub.Cancel()
			}
		}()
		t.Repeat(map[string]func(*rapid.T){
			"subscribe": func(t *rapid.T) {
				e := &entry{lane: rapid.SampledFrom(lanes).Draw(t, "lane")}
				e.sub = s.Subscribe(e.lane, LaneMaxSpeed.Into(&e.limit))
				all = append(all, e)
				live[e.lane] = e
			},
			"cancel": func(t *rapid.T) {
				if len(all) == 0 {
					t.Skip()
				}
				e := all[rapid.IntRange(0, len(all)-1).Draw(t, "which")]
				e.sub.Cancel()
				if live[e.lane] == e {
					delete(live, e.lane)
				}
			},
			"flush": func(t *rapid.T) {
				if err := s.Flush(ctx); err != nil {
					t.Fatal(err)
				}
			},
			"step": func(t *rapid.T) {
				for _, e := range all {
					e.limit = 0
				}
				if err := s.Step(ctx); err != nil {
					t.Fatal(err)
				}
				for i, e := range all {
					var want float64
					if live[e.lane] == e {
						want = limits[e.lane]
					}
					if e.limit != want {
						t.Fatalf("subscription %d got %v, want %v", i, e.limit, want)
					}
				}
				if err := s.Step(ctx); err != nil {
					t.Fatal(err)
				}
				afterStatus := decoder{buf: s.reply.buf[7:]}
				if n := afterStatus.int(); n != len(live) || len(s.subs) != len(live) {
					t.Fatalf("SUMO has %d subscriptions and the client %d, want %d", n, len(s.subs), len(live))
				}
			},
		})
	})
}
