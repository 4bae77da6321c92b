package study

import (
	"cmp"
	"path/filepath"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
)

// The files of a run.
const (
	vehiclesFile = "vehicles.csv"
	waitingFile  = "not_entered.csv"
	zonesFile    = "zones.csv"
	factsFile    = "run.json"
)

// Decimals of kilograms, and of metres and seconds.
const (
	fuelDecimals = 7
	decimals     = 3
)

type storedFacts struct {
	Format  int    `json:"format"`
	Inputs  string `json:"inputs"`
	Program string `json:"slipstream_version"`
	Rows    int    `json:"rows"` // of the three tables of vehicles, so that one cut short shows
	cosim.Facts
	findings
}

func (p *setup) writeRun(dir string, t task, result *cosim.Result) error {
	number := func(x float64) string { return cell.Number(x, decimals) }
	vehicles := cell.NewTable(append(withEnergyColumns("id", "type", "group", "finished", "distance_m", "time_s", "fuel_kg", "sumo_fuel_kg", "controlled_s", "platoon_s",
		"sumo_co2_kg", "depart_s", "role", "leading_s", "following_s", "equipped", "platoon_m", "platoon_size", "shifts", "neutral_s"),
		"hard_brakings", "conflicts", "class", "due_s", "waited_s", "ramp_delay_s", "time_loss_s", "stops", "lane_changes", "met_truck")...)
	waiting := cell.NewTable("id", "type", "group", "class", "due_s", "waited_s", "ramp_delay_s")
	zones := cell.NewTable(append(withEnergyColumns("id", "depart_s", "zone", "distance_m", "time_s", "fuel_kg", "platoon_m", "platoon_size", "shifts", "neutral_s"), "hard_brakings", "conflicts")...)
	rows := len(result.Vehicles)
	for _, v := range result.Vehicles {
		id, depart := cell.Text(v.ID), number(v.Depart)
		if !v.Entered() {
			waiting.Add(id, cell.Text(v.Type), string(v.Group), cell.Text(v.Class), number(v.Due), number(v.Waited), number(v.RampDelay))
			continue
		}
		vehicles.Add(append(withEnergy(v.Group, v.Trip.Energy, id, cell.Text(v.Type), string(v.Group), strconv.FormatBool(v.Finished),
			number(v.Trip.Distance), number(v.Trip.Time), cell.Number(v.Trip.Fuel, fuelDecimals),
			cell.Number(v.SUMOFuel, fuelDecimals), number(v.Controlled), number(v.Leading+v.Following),
			cell.Number(v.SUMOCO2, fuelDecimals), depart, string(v.Role), number(v.Leading), number(v.Following),
			strconv.FormatBool(v.Equipped), number(v.Trip.InPlatoon), meanSize(v.Trip), number(v.Trip.Shifts), number(v.Trip.Gliding)),
			number(v.Trip.HardBrakings), number(v.Trip.Conflicts), cell.Text(v.Class), number(v.Due), number(v.Waited), number(v.RampDelay),
			number(v.TimeLoss), number(v.Stops), number(v.LaneChanges), strconv.FormatBool(v.Met))...)
		for i, in := range v.Zones {
			if in.Time > 0 {
				rows++
				zones.Add(append(withEnergy(v.Group, in.Energy, id, depart, cell.Text(p.Zones[i].Name), number(in.Distance), number(in.Time), cell.Number(in.Fuel, fuelDecimals),
					number(in.InPlatoon), meanSize(in), number(in.Shifts), number(in.Gliding)), number(in.HardBrakings), number(in.Conflicts))...)
			}
		}
	}
	return cmp.Or(
		text.WriteFile(filepath.Join(dir, vehiclesFile), vehicles.Bytes()),
		text.WriteFile(filepath.Join(dir, waitingFile), waiting.Bytes()),
		text.WriteFile(filepath.Join(dir, zonesFile), zones.Bytes()),
		writeJSON(filepath.Join(dir, factsFile), storedFacts{spec.Format, t.Inputs, Version(), rows, result.Facts, p.findings}),
	)
}

// meanSize is that of a truck's platoons over the distance in them, and empty without any.
func meanSize(t cosim.Totals) string { return cell.Number(t.SizedDistance/t.InPlatoon, decimals) }
