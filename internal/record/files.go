package record

import (
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"
	"unique"
)

// These files hold the records of a run's vehicles.
const (
	VehiclesFile = "vehicles.csv"
	WaitingFile  = "not_entered.csv"
	ZonesFile    = "zones.csv"
)

// Files names all that this package writes into the folder of a run.
func Files() []string {
	return []string{
		VehiclesFile, WaitingFile, ZonesFile,
		traces.File, parquetTraces, Events.File, Traffic.File, CorridorEdges.File, EdgeDelays.File,
	}
}

// WriteVehicles writes the three files of vehicles, and returns the number of their rows.
func WriteVehicles(dir string, vehicles []*Vehicle, zones []string) (rows int, err error) {
	var writers [3]Writer[vehicleRow]
	for i, table := range []Table[vehicleRow]{enteredVehicles, waitingVehicles, zoneVisits} {
		if writers[i], err = table.Create(dir); err != nil {
			return 0, err
		}
		defer func() { err = errors.Join(err, writers[i].Close()) }()
	}
	entered, waiting, visits := writers[0], writers[1], writers[2]

	var row vehicleRow
	for _, v := range vehicles {
		row = vehicleRow{vehicle: *v, totals: v.Trip}
		if !v.Entered() {
			waiting.Add(&row)
			continue
		}
		entered.Add(&row)
		for i, totals := range v.Zones {
			if totals.Time > 0 {
				row.zone, row.totals = zones[i], totals
				visits.Add(&row)
				rows++
			}
		}
	}
	return rows + len(vehicles), nil
}

// Vehicles is the content of the three files of vehicles. What an earlier release did not measure is NaN.
type Vehicles struct {
	// All holds the vehicles in order of departure, and then those that never entered.
	All []Vehicle
	// Rows counts the rows of the three files, so that a caller can notice one that was cut short.
	Rows int
	// WaitingErr is set if there is no file of the vehicles that never entered, as in the oldest folders.
	WaitingErr error
}

// ReadVehicles reads what [WriteVehicles] wrote. The expected number of rows only saves memory.
func ReadVehicles(dir string, zones []string, expectedRows int) (Vehicles, error) {
	// An id may be used again after its vehicle has left.
	type trip struct {
		id     string
		depart float64
	}
	zonesOf := map[trip][]Totals{}
	// Growing the slice would double the peak of memory.
	read := Vehicles{All: make([]Vehicle, 0, min(max(expectedRows, 0), 1<<20))}

	err := enteredVehicles.Read(dir, func(row *vehicleRow) {
		v := row.detach(len(zones))
		if math.IsNaN(v.Due) {
			v.Due = v.Depart
		}
		read.All = append(read.All, v)
		if len(zones) > 0 {
			zonesOf[trip{v.ID, v.Depart}] = v.Zones
		}
	})
	if err != nil {
		return Vehicles{}, err
	}

	read.WaitingErr = waitingVehicles.Read(dir, func(row *vehicleRow) {
		row.vehicle.Depart = math.NaN()
		read.All = append(read.All, row.detach(len(zones)))
	})
	if read.WaitingErr != nil && !errors.Is(read.WaitingErr, fs.ErrNotExist) {
		return Vehicles{}, read.WaitingErr
	}

	read.Rows = len(read.All)
	err = zoneVisits.Read(dir, func(row *vehicleRow) {
		read.Rows++
		totals := zonesOf[trip{row.vehicle.ID, row.vehicle.Depart}]
		if i := slices.Index(zones, row.zone); i >= 0 && totals != nil {
			totals[i] = row.totals
		}
	})
	return read, err
}

// detach copies the vehicle out of a row. Its texts would otherwise keep the whole line of the file in memory.
func (r *vehicleRow) detach(zones int) Vehicle {
	v := r.vehicle
	v.Trip = r.totals
	v.Zones = make([]Totals, zones)
	v.ID = strings.Clone(v.ID)
	v.Type = unique.Make(v.Type).Value()
	v.Class = unique.Make(v.Class).Value()
	v.Group = unique.Make(v.Group).Value()
	v.Role = unique.Make(v.Role).Value()
	return v
}
