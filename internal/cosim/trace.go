package cosim

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const traceFile = "traces.csv"

var traceColumns = []string{
	"time_s", "id", "lane", "distance_m", "speed_mps", "accel_mps2", "commanded_mps", "planned_mps",
	"mode", "role", "ahead", "gap_m", "drag_reduction", "fuel_kg", "state", "platoon", "grade", "gear",
}

func (r *run) writeTraces() {
	for _, t := range r.trucks {
		if !t.state.onRoad() {
			continue
		}
		mode, commanded, planned := "sumo", math.NaN(), math.NaN()
		var state formation.State
		if t.driver != nil {
			mode, commanded, state = string(t.command.Mode), t.command.Speed, t.member.State()
		}
		if t.command.Planned > 0 {
			planned = t.command.Planned
		}
		ahead := t.leader.ID
		gap, seen := t.gap()
		if !seen {
			ahead, gap = "", math.NaN()
		}
		var leader string
		if t.role() != "" {
			leader = t.member.Leader().ID
		}
		r.trace.add(
			cell.Number(r.now(), 3), cell.Text(t.id), cell.Text(t.state.lane), cell.Number(t.state.odometer, 2),
			cell.Number(t.state.speed, 4), cell.Number(t.accel, 3), cell.Number(commanded, 4), cell.Number(planned, 4),
			mode, string(t.role()), cell.Text(ahead), cell.Number(gap, 2), cell.Number(t.draft.reduction, 4),
			cell.Number(t.account.Trip.Fuel, 6), string(state), cell.Text(leader), cell.Number(t.grade(), 5), gearCell(t.gearbox.Selected()),
		)
	}
}

// gearCell is empty for a truck without gears, and 0 in neutral.
func gearCell(gear vehicle.Gear) string {
	if gear == vehicle.AnyGear {
		return ""
	}
	return strconv.Itoa(max(int(gear), 0))
}

// TracePoint is one row of a truck's trace. A number that is not known is NaN.
type TracePoint struct {
	Time, Distance, Speed, Accel, Planned, Gap, Grade float64
	Mode                                              platoon.Mode
	Role                                              Role
	State                                             formation.State
	Lane, Ahead                                       string
}

// ReadTraces returns the traces of some trucks from the folder of a run, by id.
func ReadTraces(dir string, ids ...string) (map[string][]TracePoint, error) {
	traces := map[string][]TracePoint{}
	return traces, cell.Read(filepath.Join(dir, traceFile), func(row *cell.Row) {
		if id := row.Text("id"); slices.Contains(ids, id) {
			traces[id] = append(traces[id], TracePoint{
				Time: row.Number("time_s"), Distance: row.Number("distance_m"), Speed: row.Number("speed_mps"),
				Accel: row.Number("accel_mps2"), Planned: row.Number("planned_mps"), Gap: row.Number("gap_m"), Grade: row.Number("grade"),
				Mode: platoon.Mode(row.Text("mode")), Role: Role(row.Text("role")), State: formation.State(row.Text("state")),
				Lane: row.Text("lane"), Ahead: row.Text("ahead"),
			})
		}
	})
}
