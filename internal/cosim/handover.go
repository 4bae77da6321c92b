package cosim

import (
	"context"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// limitRounding, in m/s, lets a network's 16.66 m/s pass for 60 km/h.
	limitRounding = 0.05
	// tauRecovery is how fast, in seconds per second, a truck gets its own time gap
	// back. All at once, SUMO would brake it hard to open the gap.
	tauRecovery = 0.1
)

// takeAndReleaseTrucks gives us the trucks on fast roads, and SUMO the others.
func (r *run) takeAndReleaseTrucks(ctx context.Context) error {
	for _, t := range r.trucks {
		switch ours := r.isOurs(t); {
		case ours && t.driver == nil:
			if err := r.take(t); err != nil {
				return err
			}
		case !ours && t.driver != nil:
			r.release(t)
		}
	}
	return r.followRoutes(ctx)
}

func (r *run) isOurs(t *truck) bool {
	lane := r.Network.Lanes[t.state.lane]
	switch {
	case lane == nil || !t.state.onRoad():
		return false
	case lane.Edge.Internal:
		return t.driver != nil
	}
	return lane.Speed+limitRounding >= r.Control.MinLimit
}

func (r *run) take(t *truck) (err error) {
	settings := r.Control.Settings
	settings.MinGap = max(settings.MinGap, t.minGap) // any closer is a collision to SUMO
	if !t.equipped {
		settings.Following.Law, settings.Lookahead.Enabled = "", false
	}
	if t.driver, err = platoon.NewDriver(t.physics, settings, r.step); err != nil {
		return err
	}
	// SUMO keeps checking gaps, limits, signals and right of way. Only its cap on
	// braking goes, as that would cut short our hard braking and its own emergency stops.
	r.conn.Set(t.id, traci.VehicleSpeedMode.To(t.ownSpeedMode&^traci.SpeedModeMaxDecel))
	return nil
}

func (r *run) release(t *truck) {
	t.leavePlatoon()
	t.driver, t.command = nil, platoon.Command{}
	r.conn.Set(t.id, traci.VehicleSpeed.To(-1), traci.VehicleSpeedMode.To(t.ownSpeedMode))
}

// adjustTau lowers the time gap that SUMO enforces where it would otherwise hold
// a truck further back than its controller wants. Half the wanted gap leaves the
// controller room, and SUMO is only safe with at least one step.
func (r *run) adjustTau(t *truck) {
	wanted := t.ownTau
	if t.driver != nil {
		if gap := r.Control.Settings.Cruise.TimeGap; t.front == nil && gap <= t.ownTau {
			wanted = min(wanted, max(gap/2, r.step))
		} else if t.front != nil {
			wanted = min(wanted, max(r.Control.Settings.Following.TimeGap/2, r.step))
		}
	}
	if tau := min(wanted, t.tau+tauRecovery*r.step); tau != t.tau {
		t.tau = tau
		r.conn.Set(t.id, traci.VehicleTau.To(tau))
	}
}
