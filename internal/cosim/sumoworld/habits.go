package sumoworld

import (
	"context"
	"errors"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// habitsReader asks SUMO for the parameters of its drivers' lane-change models.
type habitsReader struct {
	// These are options of the simulation, as SUMO gives them. They are empty until read.
	overtakeRight, changeDuration string
	// unsupported holds what a type's model has refused, so that SUMO logs each refusal only once.
	unsupported map[modelParameter]bool
	// undertaking holds each type's lcOvertakeRight if there are sublanes. Their model obeys it, but does not tell it.
	undertaking map[string]float64
}

type modelParameter struct{ vehicleType, key string }

func (w *World) readHabits(ctx context.Context, questions []world.HabitsQuestion) error {
	if len(questions) > 0 && w.habits.unsupported == nil {
		if err := w.habits.begin(w.client, w.config.Scenario, w.simulation.Sublanes); err != nil {
			return err
		}
	}
	for i, q := range questions {
		habits, err := w.habits.read(ctx, w.client, w.vehicles.of(q.Of))
		if err != nil {
			return err
		}
		questions[i].Habits = habits
	}
	return nil
}

// begin queues the questions about the whole simulation.
func (r *habitsReader) begin(c *client, scenario *sumo.Scenario, sublanes bool) error {
	r.unsupported = map[modelParameter]bool{}
	c.Get("lanechange.overtake-right", traci.SimOption.Into(&r.overtakeRight))
	c.Get("lanechange.duration", traci.SimOption.Into(&r.changeDuration))
	if !sublanes || scenario == nil {
		return nil
	}
	types, err := scenario.VehicleTypes()
	r.undertaking = map[string]float64{}
	for _, t := range types {
		r.undertaking[t.ID] = t.OvertakeRight
	}
	return err
}

func (r *habitsReader) read(ctx context.Context, c *client, a *agent) (world.LaneHabits, error) {
	// A model that lacks a parameter behaves as with its default.
	habits := world.LaneHabits{Passing: 1, KeepingOuter: 1, PassingOpposite: 1, Undertaking: r.undertaking[a.Type]}
	parameters := []struct {
		key   string
		value *float64
		text  string
	}{
		{key: "lcSpeedGain", value: &habits.Passing},
		{key: "lcKeepRight", value: &habits.KeepingOuter},
		{key: "lcOpposite", value: &habits.PassingOpposite},
		{key: "lcOvertakeRight", value: &habits.Undertaking},
	}
	if r.undertaking != nil {
		parameters = parameters[:len(parameters)-1]
	}
	for i, p := range parameters {
		if !r.unsupported[modelParameter{a.Type, p.key}] {
			c.Get(a.ID, traci.VehicleParameter("laneChangeModel."+p.key).Into(&parameters[i].text))
		}
	}
	err := c.flush(ctx)
	if _, refused := errors.AsType[*traci.CommandError](err); err != nil && !refused {
		return habits, err
	}
	for _, p := range parameters {
		if value, notNumber := strconv.ParseFloat(p.text, 64); notNumber == nil {
			*p.value = max(value, 0)
		} else if err != nil {
			r.unsupported[modelParameter{a.Type, p.key}] = true
		}
	}

	if allowed, _ := strconv.ParseBool(r.overtakeRight); allowed || a.Class == "emergency" {
		habits.Undertaking = 1
	}
	habits.ChangeTime, _ = strconv.ParseFloat(r.changeDuration, 64)
	// Another client may have forbidden a motive.
	if a.own.laneChangeMode&traci.LaneChangeForSpeed == 0 {
		habits.Passing = 0
	}
	if a.own.laneChangeMode&traci.LaneChangeToKeepOuter == 0 {
		habits.KeepingOuter = 0
	}
	return habits, nil
}
