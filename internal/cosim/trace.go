package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func (r *run) writeTraces() {
	unknown := math.NaN()
	for _, t := range r.trucks {
		if !t.state.onRoad() {
			continue
		}
		p := record.TracePoint{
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
		r.trace.Add(&p)
	}
}
