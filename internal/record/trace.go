package record

import (
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/platoon"
)

const parquetTraces = "traces.parquet"

// TracePoint is one row of a truck's trace. A number that is not known is NaN.
type TracePoint struct {
	Time, Distance, LanePosition, Grade   float64
	Speed, Accel, Commanded, Planned, Gap float64
	DragReduction, Fuel, Gear             float64
	ID, Lane, Ahead, Platoon              string
	Mode                                  platoon.Mode
	Role                                  Role
	State                                 formation.State
}

var traces = Table[TracePoint]{File: "traces.csv", Columns: []Column[TracePoint]{
	Number("time_s", 3, func(p *TracePoint) *float64 { return &p.Time }),
	Text("id", func(p *TracePoint) *string { return &p.ID }),
	Text("lane", func(p *TracePoint) *string { return &p.Lane }),
	Number("distance_m", 2, func(p *TracePoint) *float64 { return &p.Distance }),
	Number("speed_mps", 4, func(p *TracePoint) *float64 { return &p.Speed }),
	Number("accel_mps2", 3, func(p *TracePoint) *float64 { return &p.Accel }),
	Number("commanded_mps", 4, func(p *TracePoint) *float64 { return &p.Commanded }),
	Number("planned_mps", 4, func(p *TracePoint) *float64 { return &p.Planned }),
	Text("mode", func(p *TracePoint) *platoon.Mode { return &p.Mode }),
	Text("role", func(p *TracePoint) *Role { return &p.Role }),
	Text("ahead", func(p *TracePoint) *string { return &p.Ahead }),
	Number("gap_m", 2, func(p *TracePoint) *float64 { return &p.Gap }),
	Number("drag_reduction", 4, func(p *TracePoint) *float64 { return &p.DragReduction }),
	Number("fuel_kg", 6, func(p *TracePoint) *float64 { return &p.Fuel }),
	Text("state", func(p *TracePoint) *formation.State { return &p.State }),
	Text("platoon", func(p *TracePoint) *string { return &p.Platoon }),
	Number("grade", 5, func(p *TracePoint) *float64 { return &p.Grade }).Optional(),
	Number("gear", 0, func(p *TracePoint) *float64 { return &p.Gear }).Optional(),
	Number("lane_position_m", 2, func(p *TracePoint) *float64 { return &p.LanePosition }).Optional(),
}}

// CreateTraces starts the trucks' traces in the folder of a run, as a CSV or a Parquet file.
func CreateTraces(dir string, asParquet bool) (Writer[TracePoint], error) {
	if asParquet {
		return createParquet(filepath.Join(dir, parquetTraces), "traces", traces.Columns)
	}
	return traces.Create(dir)
}

// ReadTraces visits the rows of all trucks in the folder of a run, in order of time.
// The next row overwrites the one visited.
func ReadTraces(dir string, visit func(*TracePoint)) error {
	path := filepath.Join(dir, parquetTraces)
	if _, err := os.Stat(path); err == nil {
		return readParquet(path, traces.Columns, visit)
	}
	return traces.Read(dir, visit)
}
