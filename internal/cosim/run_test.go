package cosim

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/sumoworld"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

func TestUncontrolledRunIsPlainSUMO(t *testing.T) {
	t.Parallel()
	options := append([]string{"--end", "300"}, withTrajectories...)
	config := configure(t, congestionAhead, options...)
	config.Seed = 7
	run := simulate(t, config, nil)

	plain := t.TempDir()
	sumotest.Run(
		t,
		plain,
		"sumo",
		append(options, "-c", config.Scenario.Config, "--seed", "7", "--tripinfo-output", "trips.xml")...)
	if !slices.EqualFunc(
		trajectories(t, run.dir),
		trajectories(t, plain),
		func(a, b timestep) bool { return slices.Equal(a.Vehicles, b.Vehicles) },
	) {
		t.Error("the trajectories differ from plain SUMO's")
	}
	trips := sumotest.ReadXML[struct {
		Trips []struct {
			ID       string  `xml:"id,attr"`
			Duration float64 `xml:"duration,attr"`
			Length   float64 `xml:"routeLength,attr"`
		} `xml:"tripinfo"`
	}](t, filepath.Join(plain, "trips.xml")).Trips
	expect.Equal(t, "finished trips",
		len(slices.DeleteFunc(slices.Clone(run.Vehicles), func(v *record.Vehicle) bool { return !v.Finished })),
		len(trips))
	expect.Between(t, "trips", float64(len(trips)), 50, 200)
	for _, trip := range trips {
		got := run.vehicle(trip.ID).Trip
		expect.Equal(t, "time and distance of "+trip.ID,
			[2]float64{got.Time, got.Distance}, [2]float64{trip.Duration, trip.Length})
	}
}

func TestLeaderPlansWithinRangeAndMeetsTheLimitGently(t *testing.T) {
	t.Parallel()
	scenario := straightRoad(
		`<vehicle id="t" type="truck" depart="0" departPos="0" departSpeed="25"><route edges="road slow"/></vehicle>`,
	)
	scenario.Nodes += `<node id="c" x="3500" y="0"/>`
	scenario.Edges += `<edge id="slow" from="b" to="c" speed="17"/>`
	control := lookingAhead()
	control.Settings.Lookahead.Range = 600
	run := simulate(t, configure(t, scenario.Write(t)), control)

	trace := run.trace("t")
	first := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Mode == platoon.ModePlan })
	expect.Near(t, "where the plan starts", trace[max(first, 0)].Distance, 2400, 5)
	for _, p := range trace {
		expect.Between(t, "acceleration", p.Accel, -1.51, 0.05)
		if p.Distance >= 3000 {
			expect.Near(t, "speed past the sign", p.Speed, 17, 0.3)
		}
	}
	expect.Between(t, "time overridden", run.Overridden, 0, 0.1) // SUMO may trim the step that passes the sign
}

func TestLeaderYieldsToTrafficAndPlansAgain(t *testing.T) {
	t.Parallel()
	// The car is in the way for a while, and then leaves the road.
	scenario := straightRoad(`<vType id="slow" maxSpeed="20" sigma="0"/>
		<vehicle id="car" type="slow" route="r" depart="0" departPos="2010" arrivalPos="2450" departSpeed="20"/>
		<vehicle id="t" type="truck" depart="0" departPos="1900" departSpeed="25"><route edges="road slow"/></vehicle>`)
	scenario.Nodes += `<node id="c" x="3500" y="0"/>`
	scenario.Edges += `<edge id="slow" from="b" to="c" speed="17"/>`
	run := simulate(t, configure(t, scenario.Write(t)), lookingAhead())

	trace := run.trace("t")
	yielded := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Mode == platoon.ModeACC && p.Speed < 22 })
	resumed := slices.IndexFunc(trace, func(p record.TracePoint) bool { return p.Distance > 700 })
	if yielded < 0 || trace[resumed].Mode != platoon.ModePlan {
		t.Fatalf("it yielded at row %d, and then drove in mode %s", yielded, trace[resumed].Mode)
	}
	expect.Near(t, "planned speed after the car has gone", trace[resumed].Planned, trace[resumed].Speed, 0.2)
	expect.Between(t, "speed after the car has gone", trace[resumed].Speed, 17, 22)
	expect.Equal(t, "collisions", run.Collisions, 0)
}

func TestCollisionsAreCountedEvenIfTheScenarioIgnoresThem(t *testing.T) {
	t.Parallel()
	for _, action := range []string{"none", "teleport"} {
		config := configure(t, straightRoad(`<vType id="wild" speedDev="0"/>
			<vehicle id="t" type="truck" route="r" depart="0" departPos="50" departSpeed="0"/>
			<vehicle id="car" type="wild" route="r" depart="0" departPos="28" departSpeed="25"
				insertionChecks="none"/>`).Write(t), "--collision.action", action)
		run := simulate(t, config, cruising())
		expect.Equal(t, "collisions with action "+action, [2]int{run.Collisions, run.ControlledCollisions}, [2]int{1, 1})
	}
}

func TestSUMOsOwnErrorIsShown(t *testing.T) {
	t.Parallel()
	_, err := configure(t, straightRoad(`<vehicle id="a" type="truck" route="r" depart="0"/>
		<vehicle id="b" route="r" depart="300"/><vehicle id="c" route="missing" depart="600"/>`).Write(t)).run(t.Context())
	if _, ok := errors.AsType[*sumo.ExitError](err); !ok {
		t.Errorf("got %T, want SUMO's error", err)
	}
	expect.Error(t, err, "'missing'")
}

func TestCancellingEndsTheRun(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := configure(t, congestionAhead)
	config.Progress = func(float64) { cancel() }
	if _, err := config.run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func TestAPanicGivesTheTrucksOfAnAttachedSUMOBack(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	config := configure(t, straightRoad(line(2, "r", 0, 27)).Write(t), "--end", "100")
	config.Control = platooning()
	config.Progress = func(share float64) {
		if share > 0.2 {
			panic("a bug")
		}
	}
	process, err := config.SUMO.Start(ctx, config.Scenario, config.simulation().Run)
	expect.NoError(t, err)
	func() {
		defer func() { expect.Equal(t, "the panic goes on", fmt.Sprint(recover()), "a bug") }()
		_, _ = Run(ctx, sumoworld.Attach(process.Conn(), config.simulation()), config.Config)
	}()

	var mode traci.SpeedMode
	var vehicleType string
	process.Conn().Get("t1", traci.VehicleSpeedMode.Into(&mode), traci.VehicleType.Into(&vehicleType))
	expect.NoError(t, errors.Join(process.Conn().Flush(ctx), process.Close(ctx)))
	expect.Equal(t, "speed mode", mode, traci.SpeedModeDefault)
	expect.Equal(t, "type", vehicleType, "truck")
}
