package doctor

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

//go:embed trial
var trialFiles embed.FS

const (
	trialTruck  = "truck"
	trialSpeed  = 15.0 // m/s; left alone, the truck would drive at 25
	settleSteps = 5
	arriveSteps = 30
)

func (d Doctor) checkTrial(ctx context.Context, in sumo.Installation) Check {
	const name = "trial run"
	dir, err := os.MkdirTemp("", "slipstream-doctor-")
	if err != nil {
		return Check{name, Failed, err.Error(), d.system().moveTemp}
	}
	trip, err := withTimeout(ctx, d.Timeout,
		func(ctx context.Context) (sumo.Trip, error) { return runTrial(ctx, in, dir) })
	if err == nil || ctx.Err() != nil {
		_ = os.RemoveAll(dir) // a leftover in the temporary folder is no fault
	}
	if err == nil {
		finding := fmt.Sprintf("a truck held %.0f km/h as told over TraCI, and SUMO recorded its trip of %.0f m",
			trialSpeed/units.KMH, trip.Length)
		return Check{name, OK, finding, ""}
	}
	remedy := "Check that " + in.Binary + " is the simulator, or install SUMO " + d.system().install + "."
	if errors.Is(err, errTimeout) || strings.Contains(err.Error(), "socket") {
		remedy = "Slipstream talks to SUMO over a TCP port on 127.0.0.1: check that " + d.system().blocker +
			" does not block it. If SUMO is only slow, give a longer --timeout."
	}
	return Check{name, Failed, err.Error(), remedy + " The trial's files are kept in " + dir + "."}
}

// runTrial takes every step of a study's run, on one truck and 300 m of road.
func runTrial(ctx context.Context, in sumo.Installation, dir string) (sumo.Trip, error) {
	if err := os.CopyFS(dir, trialFiles); err != nil {
		return sumo.Trip{}, err
	}
	scenario, err := in.Load(ctx, filepath.Join(dir, "trial", "trial.sumocfg"), nil, dir)
	if err != nil {
		return sumo.Trip{}, err
	}
	process, err := in.Start(ctx, scenario, sumo.Run{Dir: filepath.Join(dir, "run"), Seed: 1})
	if err != nil {
		return sumo.Trip{}, err
	}
	err = drive(ctx, process.Conn())
	// If the connection broke, Close has SUMO's reason.
	if err := errors.Join(process.Close(ctx), err); err != nil {
		return sumo.Trip{}, err
	}
	trips, err := process.Trips()
	if err != nil {
		return sumo.Trip{}, fmt.Errorf("read SUMO's trip output: %w", err)
	}
	if len(trips) != 1 || !trips[0].Finished || !(trips[0].Fuel > 0) {
		return sumo.Trip{}, errors.New("SUMO's trip output lacks the truck's arrival or its fuel")
	}
	return trips[0], nil
}

func drive(ctx context.Context, conn *traci.Conn) error {
	if err := conn.Step(ctx); err != nil { // lets the truck enter
		return err
	}
	conn.Set(trialTruck, traci.VehicleSpeed.To(trialSpeed))
	if err := step(ctx, conn, settleSteps); err != nil {
		return err
	}
	var speed float64
	conn.Get(trialTruck, traci.VehicleSpeed.Into(&speed))
	if err := conn.Flush(ctx); err != nil {
		return err
	}
	if math.Abs(speed-trialSpeed) > 0.01 {
		return fmt.Errorf("the truck was told to drive at %.0f km/h, and drove at %.1f",
			trialSpeed/units.KMH, speed/units.KMH)
	}
	return step(ctx, conn, arriveSteps)
}

func step(ctx context.Context, conn *traci.Conn, steps int) error {
	for range steps {
		if err := conn.Step(ctx); err != nil {
			return err
		}
	}
	return nil
}
