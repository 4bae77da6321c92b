package traci

import (
	"errors"
	"testing"
)

// sightings subscribes to a region, and returns what its callback has seen
// since the last time it was asked.
func sightings(s *sim, region Region, v Var[float64]) (*Subscription, func() map[string]float64) {
	var x float64
	seen := map[string]float64{}
	sub := s.SubscribeContext(region, func(id string) {
		if _, twice := seen[id]; twice {
			s.t.Errorf("saw %s twice", id)
		}
		seen[id] = x
	}, v.Into(&x))
	return sub, func() (got map[string]float64) {
		got, seen = seen, map[string]float64{}
		return got
	}
}

func TestRegions(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	cases := []struct {
		name   string
		region Region
		length Var[float64]
		want   map[string]float64
	}{
		{"short of the car, 50 m back", AroundVehicle("bus", 49), VehicleLength, map[string]float64{"bus": 12}},
		{"past the car", AroundVehicle("bus", 51), VehicleLength, map[string]float64{"bus": 12, "car": 4.5}},
		{"lanes", AroundVehicle("bus", 20), LaneLength, map[string]float64{"flat_0": 400, "flat_1": 400}},
		{"around a lane", AroundLane("hill_0", 350), VehicleLength, map[string]float64{"bus": 12}},
		{"around an edge", AroundEdge("flat", 5), VehicleLength, map[string]float64{"bus": 12, "car": 4.5}},
		{"edges", AroundLane("hill_0", 20), EdgeMeanSpeed, map[string]float64{"flat": 10, "hill": 25}},
		{"empty", AroundEdge("hill", 5), VehicleLength, nil},
	}
	for _, c := range cases {
		sub, seen := sightings(s, c.region, c.length)
		s.flush()
		equal(t, c.name, seen(), c.want)
		sub.Cancel()
	}
}

func TestRegionIsReportedOnceAStep(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	var own float64
	s.Subscribe("bus", VehicleSpeed.Into(&own))
	_, replaced := sightings(s, AroundVehicle("bus", 5), VehicleSpeed.Var)
	sub, seen := sightings(s, AroundVehicle("bus", 100), VehicleSpeed.Var)
	_, lanes := sightings(s, AroundVehicle("bus", 1), LaneLength)
	equal(t, "messages at first", s.writesOf(s.Step), 2)
	equal(t, "first step", seen(), map[string]float64{"bus": 1.2, "car": 2})
	lanes()
	equal(t, "messages later", s.writesOf(s.Step), 1)
	equal(t, "second step", seen(), map[string]float64{"bus": 2.4, "car": 4})
	lanes()
	sub.Cancel()
	s.step(1)
	equal(t, "cancelled", seen(), nil)
	equal(t, "replaced", replaced(), nil)
	equal(t, "lanes go on", lanes()["flat_0"], 400)
	equal(t, "the bus's own subscription goes on", own, 3.6)
}

func TestRegionAroundAnUnknownObjectDoesNotKillSUMO(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	for _, region := range []Region{AroundVehicle("x", 1), AroundLane("x", 1), AroundEdge("x", 1)} {
		sightings(s, region, VehicleLength)
		equal(t, "refusals", len(refusals(t, s.Step(t.Context()))), 1)
	}
	equal(t, "subscriptions", len(s.subs), 0)
	check(s, "", SimTime, 3)
}

func TestCallbackMayQueueAndCancelButNotSend(t *testing.T) {
	t.Parallel()
	s := start(t, pair)
	s.step(1)
	var (
		sub   *Subscription
		seen  []string
		speed float64
	)
	sub = s.SubscribeContext(AroundEdge("flat", 5), func(id string) {
		seen = append(seen, id)
		s.Set(id, VehicleSpeed.To(0.5))
		s.Subscribe(id, VehicleSpeed.Into(&speed))
		sub.Cancel()
		ctx := t.Context()
		for _, err := range []error{s.Flush(ctx), s.Step(ctx), s.StepTo(ctx, 9), s.Close(ctx)} {
			if !errors.Is(err, errReentered) {
				t.Errorf("sending from a callback: %v", err)
			}
		}
	}, VehicleIDs.Into(new([]string)))
	s.step(2)
	equal(t, "seen", seen, []string{"bus"})
	equal(t, "speed", speed, 0.5)
}
