package cosim

import (
	"context"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
)

// closeUpDeclared moves a truck that enters right behind its declared partner
// forward to the platoon's gap. One scenario can then start every strategy at
// its own gap: on a short road, changing a gap costs more fuel than drafting saves.
func (r *run) closeUpDeclared(ctx context.Context) error {
	if !r.Control.EnterClosedUp || r.Control.Settings.Following.Law == "" {
		return nil
	}
	for _, t := range r.trucks {
		if t.declared == "" || !t.justTaken() || t.account.Trip.Time > 0 || t.account.joinedLate {
			continue
		}
		radar := traci.VehicleLeader(sensorRange).Into(&t.leader)
		r.conn.Get(t.id, radar) // its partner may just have moved
		if err := r.flush(ctx); err != nil {
			return err
		}
		partner, gap := r.truckAhead(t)
		if partner == nil || partner.id != t.declared || partner.lane != t.lane {
			continue
		}
		shift := t.driver.Surplus(t.state.speed, platoon.Ahead{Gap: gap, Linked: true, MaxDecel: partner.physics.MaxDecel})
		if shift <= 0 || t.state.speed > partner.state.speed {
			continue
		}
		r.conn.Set(t.id, traci.MoveTo(t.lane.ID, t.state.lanePosition+shift))
		r.conn.Get(t.id, t.readings...)
		r.conn.Get(t.id, radar)
		if err := r.flush(ctx); err != nil {
			return err
		}
		t.position += shift
		t.account.last, t.account.teleported = t.state, true // the move is no distance driven
	}
	return nil
}
