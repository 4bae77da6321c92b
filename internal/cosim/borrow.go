package cosim

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

// tauRecovery is how fast, in seconds per second, a truck gets its own time gap
// back. All at once, SUMO would brake it hard to open the gap.
const tauRecovery = 0.1

// sumoSettings is all that we change of a truck in SUMO, besides its speed.
type sumoSettings struct {
	tau, speedFactor, maxSpeed float64
	speedMode                  traci.SpeedMode
	laneChangeMode             traci.LaneChangeMode
	color                      color.NRGBA // in sumo-gui only, and never given back
}

func (s *sumoSettings) bindings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleTau.Into(&s.tau), traci.VehicleSpeedFactor.Into(&s.speedFactor), traci.VehicleMaxSpeed.Into(&s.maxSpeed),
		traci.VehicleSpeedMode.Into(&s.speedMode), traci.VehicleLaneChangeMode.Into(&s.laneChangeMode),
	}
}

// borrow changes those of a truck's settings that its present role needs, and gives back the rest.
func (r *run) borrow(t *truck) {
	wanted := t.own
	if t.driver != nil {
		// SUMO keeps checking gaps, limits, signals and right of way. Only its cap on
		// braking goes, as that would cut short our hard braking and its own emergency stops.
		wanted.speedMode &^= traci.SpeedModeMaxDecel
		if r.outgrowsCheck(t) {
			wanted.speedMode &^= traci.SpeedModeSafeSpeed
		}
		if r.holdsLane(t) {
			// A change that the route demands is never forbidden, so no truck can be stranded.
			wanted.laneChangeMode &^= traci.LaneChangeToHelp | traci.LaneChangeForSpeed | traci.LaneChangeToKeepOuter | traci.LaneChangeRespect
			wanted.laneChangeMode |= traci.LaneChangeRespectGaps
		}
		if !r.couldPass(t) {
			wanted.laneChangeMode &^= traci.LaneChangeForSpeed
		}
		// SUMO chooses lanes by the speed that it thinks a truck wants, so it is allowed no more than it needs.
		if wish := r.wish(t, t.lane); t.lifted || max(t.command.Speed, t.state.speed) > wish+1e-6 && r.rolls() {
			wanted.speedFactor = max(wanted.speedFactor, 1)
		} else if r.Control.SetSpeed > 0 {
			// A lower speed factor would apply to the limits ahead as well.
			wanted.maxSpeed = min(wanted.maxSpeed, max(r.Control.SetSpeed, t.state.speed))
		}
	}
	wanted.tau = r.tauFor(t)
	if r.Run.GUI {
		wanted.color = t.color()
	}
	r.apply(t, wanted)
}

// outgrowsCheck reports whether SUMO's check of the gap must go. The check is
// the type's own car-following model, and IDM's holds a truck back at any gap.
// It goes only behind a truck that we drive, and not while either brakes hard.
func (r *run) outgrowsCheck(t *truck) bool {
	const hardBraking = 2.0 // m/s²
	ahead, _ := r.truckAhead(t)
	return r.IDM[t.account.Type] && ahead != nil && ahead.driver != nil && min(ahead.accel, t.accel) > -hardBraking &&
		t.state.speed <= t.allowedSpeed+LimitRounding
}

// tauFor lowers the time gap that SUMO enforces where it would otherwise hold a
// truck further back than its controller wants. Half the wanted gap leaves the
// controller room, and SUMO is only safe with at least one step.
func (r *run) tauFor(t *truck) float64 {
	tau := min(t.own.tau, t.borrowed.tau+tauRecovery*r.step)
	if t.driver == nil {
		return tau
	}
	behindPartner := t.member.Partner() != nil && t.pairing.view.Obstacle == "" || t.member.Belongs() && t.pairing.view.Obstacle == reasonOtherLane
	if gap := t.driver.TimeGap(t.state.speed, platoon.Ahead{Linked: behindPartner, Length: t.partnerLength()}); behindPartner || gap <= t.own.tau {
		tau = min(tau, max(gap/2, r.step))
	}
	if gap, seen := t.gap(); seen && tau > t.borrowed.tau { // no faster than the real gap opens
		tau = max(t.borrowed.tau, min(tau, (gap-t.minGap)/max(t.state.speed, 1)))
	}
	return tau
}

func (r *run) apply(t *truck, wanted sumoSettings) {
	now := t.borrowed
	// Setting tau or the top speed gives the truck a copy of its type, under another name.
	ownType := func(s sumoSettings) bool { return s.tau == t.own.tau && s.maxSpeed == t.own.maxSpeed }
	typeRestored := ownType(wanted) && !ownType(now)
	if typeRestored {
		r.conn.Set(t.id, traci.VehicleType.To(t.account.Type))
	}
	if wanted.tau != now.tau && !typeRestored {
		r.conn.Set(t.id, traci.VehicleTau.To(wanted.tau))
	}
	if wanted.maxSpeed != now.maxSpeed && !typeRestored {
		r.conn.Set(t.id, traci.VehicleMaxSpeed.To(wanted.maxSpeed))
	}
	// Since SUMO 1.21, a change of type, to the copy or back, may replace the speed factor with the type's.
	if wanted.speedFactor != now.speedFactor || ownType(wanted) != ownType(now) {
		r.conn.Set(t.id, traci.VehicleSpeedFactor.To(wanted.speedFactor))
	}
	if wanted.speedMode != now.speedMode {
		r.conn.Set(t.id, traci.VehicleSpeedMode.To(wanted.speedMode))
	}
	if wanted.laneChangeMode != now.laneChangeMode {
		r.conn.Set(t.id, traci.VehicleLaneChangeMode.To(wanted.laneChangeMode))
	}
	if wanted.color != now.color {
		r.conn.Set(t.id, traci.VehicleColor.To(wanted.color))
	}
	t.borrowed = wanted
}
