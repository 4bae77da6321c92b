package measure

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// tracePoint returns a truck's row at a time, when it has burnt some kilograms of fuel.
func tracePoint(t *snapshot.Truck, time, fuel float64) record.TracePoint {
	unknown := math.NaN()
	p := record.TracePoint{
		Time:          time,
		ID:            t.ID,
		Lane:          t.LaneID,
		LanePosition:  t.LanePosition,
		Distance:      t.Odometer,
		Grade:         t.Grade(),
		Speed:         t.Speed,
		Accel:         t.Accel,
		DragReduction: t.DragReduction,
		Fuel:          fuel,
		Role:          t.Role(),
		Mode:          "sumo",
		Commanded:     unknown,
		Planned:       unknown,
		Gap:           unknown,
		Gear:          unknown,
	}
	if t.Controlled() {
		p.Mode = t.Command.Mode
		p.Commanded = t.Command.Speed
		p.State = t.Member.State()
	}
	if t.Command.Planned > 0 {
		p.Planned = t.Command.Planned
	}
	if gap, seen := t.Gap(); seen {
		p.Ahead, p.Gap = t.Leader.ID, gap
	}
	if p.Role != "" {
		p.Platoon = t.Member.Leader().ID
	}
	if gear := t.Gearbox.Selected(); gear != vehicle.AnyGear {
		p.Gear = float64(max(gear, 0)) // Neutral is written as 0.
	}
	return p
}
