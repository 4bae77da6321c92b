package study

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/text"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// The files of a run. The last one is written last, and marks it as finished.
const (
	vehiclesFile = "vehicles.csv"
	zonesFile    = "zones.csv"
	factsFile    = "run.json"
)

// Decimals of kilograms, and of metres and seconds.
const (
	fuelDecimals = 7
	decimals     = 3
)

type storedFacts struct {
	Format int `json:"format"`
	*cosim.Facts
}

func (s *Study) writeRun(dir string, result *cosim.Result) error {
	vehicles := cell.NewTable(withEnergyColumns("id", "type", "group", "finished", "distance_m", "time_s", "fuel_kg", "sumo_fuel_kg", "controlled_s", "platoon_s",
		"sumo_co2_kg", "depart_s", "role", "leading_s", "following_s", "equipped", "platoon_m", "platoon_size", "shifts", "neutral_s")...)
	zones := cell.NewTable(withEnergyColumns("id", "depart_s", "zone", "distance_m", "time_s", "fuel_kg", "platoon_m", "platoon_size", "shifts", "neutral_s")...)
	for _, v := range result.Vehicles {
		id, depart := cell.Text(v.ID), cell.Number(v.Depart, decimals)
		vehicles.Add(withEnergy(v.Group, v.Trip.Energy, id, cell.Text(v.Type), string(v.Group), strconv.FormatBool(v.Finished),
			cell.Number(v.Trip.Distance, decimals), cell.Number(v.Trip.Time, decimals), cell.Number(v.Trip.Fuel, fuelDecimals),
			cell.Number(v.SUMOFuel, fuelDecimals), cell.Number(v.Controlled, decimals), cell.Number(v.Leading+v.Following, decimals),
			cell.Number(v.SUMOCO2, fuelDecimals), depart, string(v.Role), cell.Number(v.Leading, decimals), cell.Number(v.Following, decimals),
			strconv.FormatBool(v.Equipped), cell.Number(v.Trip.InPlatoon, decimals), meanSize(v.Trip), cell.Number(v.Trip.Shifts, decimals), cell.Number(v.Trip.Gliding, decimals))...)
		for i, in := range v.Zones {
			if in.Time > 0 {
				zones.Add(withEnergy(v.Group, in.Energy, id, depart, cell.Text(s.Zones[i].Name), cell.Number(in.Distance, decimals), cell.Number(in.Time, decimals), cell.Number(in.Fuel, fuelDecimals),
					cell.Number(in.InPlatoon, decimals), meanSize(in), cell.Number(in.Shifts, decimals), cell.Number(in.Gliding, decimals))...)
			}
		}
	}
	facts, err := json.MarshalIndent(storedFacts{format, &result.Facts}, "", "  ")
	if err != nil {
		return err
	}
	if err := text.WriteFile(filepath.Join(dir, vehiclesFile), vehicles.Bytes()); err != nil {
		return err
	}
	if err := text.WriteFile(filepath.Join(dir, zonesFile), zones.Bytes()); err != nil {
		return err
	}
	return text.WriteFile(filepath.Join(dir, factsFile), append(facts, '\n'))
}

// ReadRun returns a finished run, less the vehicles that entered during the warm-up.
func (s *Study) ReadRun(dir, strategy string, seed int) (*cosim.Result, error) {
	dir = RunDir(dir, strategy, seed)
	content, err := os.ReadFile(filepath.Join(dir, factsFile))
	if err != nil {
		return nil, err
	}
	var result cosim.Result
	if err := json.Unmarshal(content, &storedFacts{Facts: &result.Facts}); err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Join(dir, factsFile), err)
	}

	type trip struct{ id, depart string } // an id may be used again after its vehicle has left
	zonesOf := map[trip][]cosim.Totals{}
	err = cell.Read(filepath.Join(dir, vehiclesFile), func(row *cell.Row) {
		if row.Number("depart_s") < result.Begin+s.Warmup {
			return
		}
		v := cosim.Vehicle{
			ID: row.Text("id"), Type: row.Text("type"), Group: cosim.Group(row.Text("group")), Role: cosim.Role(row.Text("role")),
			Depart: row.Number("depart_s"), Finished: row.Text("finished") == "true", Equipped: row.Text("equipped") == "true",
			Trip: readTotals(row), Zones: make([]cosim.Totals, len(s.Zones)),
			SUMOFuel: row.Number("sumo_fuel_kg"), SUMOCO2: row.Number("sumo_co2_kg"),
			Controlled: row.Number("controlled_s"), Leading: row.Number("leading_s"), Following: row.Number("following_s"),
		}
		result.Vehicles = append(result.Vehicles, v)
		zonesOf[trip{v.ID, row.Text("depart_s")}] = v.Zones
	})
	if err != nil {
		return nil, err
	}
	return &result, cell.Read(filepath.Join(dir, zonesFile), func(row *cell.Row) {
		i := slices.IndexFunc(s.Zones, func(z Zone) bool { return z.Name == row.Text("zone") })
		if zones := zonesOf[trip{row.Text("id"), row.Text("depart_s")}]; zones != nil && i >= 0 {
			zones[i] = readTotals(row)
		}
	})
}

// meanSize is that of a truck's platoons over the distance in them, and empty without any.
func meanSize(t cosim.Totals) string { return cell.Number(t.SizedDistance/t.InPlatoon, decimals) }

func readTotals(row *cell.Row) cosim.Totals {
	t := cosim.Totals{Distance: row.Number("distance_m"), Time: row.Number("time_s"), Fuel: row.Number("fuel_kg"), InPlatoon: row.Number("platoon_m")}
	t.Shifts, t.Gliding = row.Number("shifts"), row.Number("neutral_s")
	for _, term := range EnergyTerms {
		*term.In(&t.Energy) = row.Number(term.column()) * units.MJ
	}
	if t.InPlatoon > 0 {
		t.SizedDistance = t.InPlatoon * row.Number("platoon_size")
	}
	return t
}
