package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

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

// traceColumn ties a column to its field, which is a number or a text.
type traceColumn struct {
	name     string
	number   *float64
	decimals int
	text     *string
}

func (p *TracePoint) columns() []traceColumn {
	return []traceColumn{
		{name: "time_s", number: &p.Time, decimals: 3},
		{name: "id", text: &p.ID},
		{name: "lane", text: &p.Lane},
		{name: "distance_m", number: &p.Distance, decimals: 2},
		{name: "speed_mps", number: &p.Speed, decimals: 4},
		{name: "accel_mps2", number: &p.Accel, decimals: 3},
		{name: "commanded_mps", number: &p.Commanded, decimals: 4},
		{name: "planned_mps", number: &p.Planned, decimals: 4},
		{name: "mode", text: (*string)(&p.Mode)},
		{name: "role", text: (*string)(&p.Role)},
		{name: "ahead", text: &p.Ahead},
		{name: "gap_m", number: &p.Gap, decimals: 2},
		{name: "drag_reduction", number: &p.DragReduction, decimals: 4},
		{name: "fuel_kg", number: &p.Fuel, decimals: 6},
		{name: "state", text: (*string)(&p.State)},
		{name: "platoon", text: &p.Platoon},
		{name: "grade", number: &p.Grade, decimals: 5},
		{name: "gear", number: &p.Gear},
		{name: "lane_position_m", number: &p.LanePosition, decimals: 2},
	}
}

func (r *run) writeTraces() {
	unknown := math.NaN()
	for _, t := range r.trucks {
		if !t.state.onRoad() {
			continue
		}
		p := TracePoint{
			Time: r.now(), ID: t.id, Lane: t.state.lane, LanePosition: t.state.lanePosition, Distance: t.state.odometer, Grade: t.grade(),
			Speed: t.state.speed, Accel: t.accel, DragReduction: t.draft.reduction, Fuel: t.account.Trip.Fuel, Role: t.role(),
			Mode: "sumo", Commanded: unknown, Planned: unknown, Gap: unknown, Gear: unknown,
		}
		if t.driver != nil {
			p.Mode, p.Commanded, p.State = t.command.Mode, t.command.Speed, t.member.State()
		}
		if t.command.Planned > 0 {
			p.Planned = t.command.Planned
		}
		if gap, seen := t.gap(); seen {
			p.Ahead, p.Gap = t.leader.ID, gap
		}
		if p.Role != "" {
			p.Platoon = t.member.Leader().ID
		}
		if gear := t.gearbox.Selected(); gear != vehicle.AnyGear {
			p.Gear = float64(max(gear, 0)) // neutral is 0
		}
		r.trace.add(&p)
	}
}
