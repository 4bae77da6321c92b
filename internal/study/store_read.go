package study

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func readFacts(dir string) (facts storedFacts, err error) {
	if err = readJSON(filepath.Join(dir, factsFile), &facts); err == nil && facts.Format > spec.Format {
		err = fmt.Errorf("%s is of format %d, and this Slipstream reads %d; a newer release may read it", dir, facts.Format, spec.Format)
	}
	return facts, err
}

// Run is a finished run as its folder holds it. What an earlier release did not measure is NaN.
type Run struct {
	storedFacts
	Vehicles []record.Vehicle
	from     float64 // s, when the warm-up ends
	complete bool    // it knows who never entered, and who met a truck
}

// measures goes by when a vehicle was due, so that every strategy counts the same ones.
func (r *Run) measures(v *record.Vehicle) bool { return v.Due >= r.from }

// ReadRun returns a finished run with only the vehicles that entered and were due after the warm-up.
func (r *Results) ReadRun(strategy string, seed int) (*Run, error) {
	run, err := r.readRun(strategy, seed)
	if err == nil {
		run.Vehicles = slices.DeleteFunc(run.Vehicles, func(v record.Vehicle) bool { return !v.Entered() || !run.measures(&v) })
	}
	return run, err
}

func (r *Results) readRun(strategy string, seed int) (*Run, error) {
	dir, s := r.RunDir(strategy, seed), r.Study
	facts, err := readFacts(dir)
	if err != nil {
		return nil, err
	}
	run := &Run{storedFacts: facts, from: facts.Begin + s.Warmup}
	var zones []string
	for _, zone := range s.Zones {
		zones = append(zones, zone.Name)
	}
	vehicles, err := record.ReadVehicles(dir, zones, facts.Rows)
	switch {
	case err != nil:
		return nil, err
	case vehicles.WaitingErr != nil && facts.Inputs != "": // Only the oldest folders lack both.
		return nil, vehicles.WaitingErr
	case facts.Rows != 0 && vehicles.Rows != facts.Rows:
		return nil, fmt.Errorf("%s, %s and %s were written with %d rows, and have %d",
			record.VehiclesFile, record.WaitingFile, record.ZonesFile, facts.Rows, vehicles.Rows)
	}
	run.Vehicles, run.complete = vehicles.All, vehicles.WaitingErr == nil
	return run, nil
}
