package study

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unique"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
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
	Vehicles []cosim.Vehicle
	from     float64 // s, when the warm-up ends
	complete bool    // it knows who never entered, and who met a truck
}

// measures goes by when a vehicle was due, so that every strategy counts the same ones.
func (r *Run) measures(v *cosim.Vehicle) bool { return v.Due >= r.from }

// ReadRun returns a finished run with only the vehicles that entered and were due after the warm-up.
func (r *Results) ReadRun(strategy string, seed int) (*Run, error) {
	run, err := r.readRun(strategy, seed)
	if err == nil {
		run.Vehicles = slices.DeleteFunc(run.Vehicles, func(v cosim.Vehicle) bool { return !v.Entered() || !run.measures(&v) })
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

	run.Vehicles = make([]cosim.Vehicle, 0, min(max(facts.Rows, 0), 1<<20)) // growing it would double the peak of memory
	type trip struct{ id, depart string }                                   // an id may be used again after its vehicle has left
	zonesOf := map[trip][]cosim.Totals{}
	err = cell.Read(filepath.Join(dir, vehiclesFile), func(row *cell.Row) {
		v := readVehicle(row, len(s.Zones))
		v.Role, v.Depart, v.Finished, v.Equipped = cosim.Role(sharedText(row, "role")), row.Number("depart_s"), row.Text("finished") == "true", row.Text("equipped") == "true"
		v.Trip, v.SUMOFuel, v.SUMOCO2 = readTotals(row), row.Number("sumo_fuel_kg"), row.Number("sumo_co2_kg")
		v.Controlled, v.Leading, v.Following = row.Number("controlled_s"), row.Number("leading_s"), row.Number("following_s")
		v.TimeLoss, v.Stops, v.LaneChanges = row.NumberIfAny("time_loss_s"), row.NumberIfAny("stops"), row.NumberIfAny("lane_changes")
		if v.Met = row.Has("met_truck") && row.Text("met_truck") == "true"; math.IsNaN(v.Due) {
			v.Due = v.Depart
		}
		run.Vehicles = append(run.Vehicles, v)
		if len(v.Zones) > 0 {
			zonesOf[trip{v.ID, strings.Clone(row.Text("depart_s"))}] = v.Zones
		}
	})
	if err != nil {
		return nil, err
	}
	err = cell.Read(filepath.Join(dir, waitingFile), func(row *cell.Row) { run.Vehicles = append(run.Vehicles, readVehicle(row, len(s.Zones))) })
	if run.complete = err == nil; err != nil && (facts.Inputs != "" || !errors.Is(err, fs.ErrNotExist)) {
		return nil, err
	}
	rows := len(run.Vehicles)
	err = cell.Read(filepath.Join(dir, zonesFile), func(row *cell.Row) {
		rows++
		i := slices.IndexFunc(s.Zones, func(z spec.Zone) bool { return z.Name == row.Text("zone") })
		if zones := zonesOf[trip{row.Text("id"), row.Text("depart_s")}]; zones != nil && i >= 0 {
			zones[i] = readTotals(row)
		}
	})
	return run, cmp.Or(err, require(facts.Rows == 0 || rows == facts.Rows, "%s, %s and %s were written with %d rows, and have %d", vehiclesFile, waitingFile, zonesFile, facts.Rows, rows))
}

// readVehicle reads what is known even of one that never entered.
func readVehicle(row *cell.Row, zones int) cosim.Vehicle {
	v := cosim.Vehicle{
		ID: strings.Clone(row.Text("id")), Type: sharedText(row, "type"), Group: cosim.Group(sharedText(row, "group")), Zones: make([]cosim.Totals, zones),
		Depart: math.NaN(), Due: row.NumberIfAny("due_s"), Waited: row.NumberIfAny("waited_s"), RampDelay: row.NumberIfAny("ramp_delay_s"),
	}
	if row.Has("class") {
		v.Class = sharedText(row, "class")
	}
	return v
}

// sharedText returns a cell that many rows repeat. Its own text would keep the whole row in memory.
func sharedText(row *cell.Row, column string) string { return unique.Make(row.Text(column)).Value() }

func readTotals(row *cell.Row) cosim.Totals {
	t := cosim.Totals{Distance: row.Number("distance_m"), Time: row.Number("time_s"), Fuel: row.Number("fuel_kg"), InPlatoon: row.Number("platoon_m")}
	t.Shifts, t.Gliding = row.Number("shifts"), row.Number("neutral_s")
	t.HardBrakings, t.Conflicts = row.NumberIfAny("hard_brakings"), row.NumberIfAny("conflicts")
	for _, term := range EnergyTerms {
		*term.In(&t.Energy) = row.Number(term.column()) * units.MJ
	}
	if t.InPlatoon > 0 {
		t.SizedDistance = t.InPlatoon * row.Number("platoon_size")
	}
	return t
}
