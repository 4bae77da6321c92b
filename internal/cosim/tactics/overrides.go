package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/platoon"
)

// timeGapRecovery is how fast, in seconds per second, a truck gets its own time gap back.
// All at once, SUMO would brake it hard to open the gap.
const timeGapRecovery = 0.1

// overrides chooses which of SUMO's settings a truck's present role needs changed. It has no state.
type overrides struct {
	setup    *Setup
	speeds   *speeds
	partners *Partners
	lanes    *Lanes
}

// next returns a truck's overrides for the next step, after its driver has decided.
func (o *overrides) next(t *snapshot.Truck, state *drivingState, step float64) world.Overrides {
	next := t.NoOverrides()
	next.TimeGap = o.timeGap(t, state.overrides.TimeGap, step)
	if !t.Controlled() {
		return next
	}
	// SUMO keeps checking gaps, limits, signals and right of way. Only its cap on braking goes,
	// as that would cut short our hard braking and its own emergency stops.
	next.UnlimitedBraking = true
	next.NoGapCheck = o.isHeldBackByIDM(t)
	next.HoldLane = o.lanes.holds(t)
	next.NoOvertaking = !o.speeds.couldPass(t)

	// SUMO chooses lanes by the speed that it thinks a truck wants, so it is allowed no more than it needs.
	overspeeds := max(t.Command.Speed, t.Speed) > o.speeds.desired(t, t.Lane)+1e-6 && o.speeds.usesOverspeed()
	if state.mayCatchUp || overspeeds {
		next.SpeedFactor = max(next.SpeedFactor, 1)
	} else if setSpeed := o.setup.Control.SetSpeed; setSpeed > 0 {
		// A lower speed factor would apply to the limits ahead as well.
		next.MaxSpeed = min(next.MaxSpeed, max(setSpeed, t.Speed))
	}
	return next
}

// isHeldBackByIDM reports whether SUMO's check of the gap must go.
// That check is the type's own car-following model, and IDM's holds a truck back at any gap.
// It goes only behind a truck that we drive, and not while either brakes hard.
func (o *overrides) isHeldBackByIDM(t *snapshot.Truck) bool {
	const hardBraking = 2.0 // m/s²
	ahead := t.TruckAhead
	if ahead == nil || !ahead.Controlled() || !o.setup.IDM[t.Type] {
		return false
	}
	return min(ahead.Accel, t.Accel) > -hardBraking && t.Speed <= t.AllowedSpeed+netgeom.LimitRounding
}

// timeGap lowers the time gap that SUMO enforces, where it would hold a truck further back than its controller wants.
// Half the wanted gap leaves the controller room, but SUMO is only safe with at least one step.
func (o *overrides) timeGap(t *snapshot.Truck, inForce, step float64) float64 {
	timeGap := min(t.TimeGap, inForce+timeGapRecovery*step)
	if !t.Controlled() {
		return timeGap
	}
	var ahead platoon.Ahead
	if partner := t.Partner(); partner != nil {
		obstacle := o.partners.view(t).Obstacle
		ahead.Linked = obstacle == "" || t.Member.Belongs() && obstacle == reasonOtherLane
		ahead.Length = partner.Length
	}
	if wanted := t.Driver.TimeGap(t.Speed, ahead); ahead.Linked || wanted <= t.TimeGap {
		timeGap = min(timeGap, max(wanted/2, step))
	}
	// It recovers no faster than the real gap opens.
	if gap, seen := t.Gap(); seen && timeGap > inForce {
		timeGap = max(inForce, min(timeGap, (gap-t.MinGap)/max(t.Speed, 1)))
	}
	return timeGap
}
