package sumoworld

import (
	"context"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

var desires = [...]world.LaneDesire{
	traci.KeepsLane: world.KeepsLane,
	traci.WantsLane: world.WantsLane,
	traci.NeedsLane: world.NeedsLane,
}

// rawAnswers holds those answers to a survey that SUMO gives in another form than the survey wants.
type rawAnswers struct {
	neighbors  [][]traci.Neighbor
	desires    []traci.LaneWish
	disallowed [][]string
}

// Answer implements [world.World].
func (w *World) Answer(ctx context.Context, surveys ...*world.Survey) error {
	answers := make([]rawAnswers, len(surveys))
	for i, survey := range surveys {
		answers[i] = ask(&w.vehicles, survey)
	}
	if err := w.client.flush(ctx); err != nil {
		return err
	}
	for i, survey := range surveys {
		answers[i].fill(&w.vehicles, survey)
	}
	// These are the speeds of the neighbours that have just been found.
	if err := w.client.flush(ctx); err != nil {
		return err
	}
	for _, survey := range surveys {
		if err := w.vehicles.resolveStops(ctx, survey.Stops); err != nil {
			return err
		}
		if err := w.readHabits(ctx, survey.Habits); err != nil {
			return err
		}
	}
	return nil
}

func ask(vehicles *registry, s *world.Survey) rawAnswers {
	conn := vehicles.client
	raw := rawAnswers{
		neighbors:  make([][]traci.Neighbor, len(s.Neighbors)),
		desires:    make([]traci.LaneWish, len(s.Desires)),
		disallowed: make([][]string, len(s.Access)),
	}
	for i, q := range s.Access {
		conn.Get(q.Lane.ID, traci.LaneDisallowed.Into(&raw.disallowed[i]))
	}
	for i, q := range s.Limits {
		conn.Get(q.Lane.ID, traci.LaneMaxSpeed.Into(&s.Limits[i].Limit))
	}
	for i, q := range s.Offsets {
		conn.Get(q.Of.ID, traci.VehicleLateralPosition.Into(&s.Offsets[i].Offset))
	}
	for i, q := range s.Neighbors {
		which := traci.Neighbors{Side: traci.Side(q.Side), Ahead: q.Ahead, Blocking: q.Blocking}
		conn.Get(q.Of.ID, traci.VehicleNeighbors(which).Into(&raw.neighbors[i]))
	}
	for i, q := range s.Desires {
		conn.Get(q.Of.ID, traci.VehicleLaneWish(traci.Side(q.Side)).Into(&raw.desires[i]))
	}
	for i, q := range s.Vetoes {
		conn.Get(q.Of.ID, traci.VehicleAvoidsLane(traci.Side(q.Side)).Into(&s.Vetoes[i].Veto))
	}
	for _, truck := range s.Stops {
		conn.Get(truck.ID, traci.VehicleStops.Into(&vehicles.of(truck).stops))
	}
	for _, truck := range s.Leaders {
		conn.Get(truck.ID, vehicles.of(truck).leaderReading())
	}
	return raw
}

func (raw rawAnswers) fill(vehicles *registry, s *world.Survey) {
	for i, neighbors := range raw.neighbors {
		q := &s.Neighbors[i]
		q.Found = make([]world.Neighbor, len(neighbors))
		for k, n := range neighbors {
			found := &q.Found[k]
			found.Vehicle, found.Gap = vehicles.find(n.ID), n.Gap+q.Of.MinGap
			if !q.Ahead && found.Vehicle != nil { // SUMO leaves out the minimum gap of the one that is behind.
				found.Gap = n.Gap + found.Vehicle.MinGap
			}
			if q.WithSpeed {
				vehicles.client.Get(n.ID, traci.VehicleSpeed.Into(&found.Speed))
			}
		}
	}
	for i, classes := range raw.disallowed {
		s.Access[i].Allowed = !slices.Contains(classes, s.Access[i].Class) && !slices.Contains(classes, "all")
	}
	for i, desire := range raw.desires {
		s.Desires[i].Desire = desires[desire]
	}
	for _, truck := range s.Leaders {
		vehicles.resolve([]*agent{vehicles.of(truck)})
	}
}
