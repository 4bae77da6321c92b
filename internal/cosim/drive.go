package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// driveTrucks queues each controlled truck's speed and lane for the next step.
func (r *run) driveTrucks() error {
	for _, t := range r.trucks {
		if t.driver == nil {
			r.borrow(t)
		} else if err := r.drive(t); err != nil {
			return err
		}
	}
	r.dropUnwatched()
	return nil
}

// drive takes the partner first, so that a link without delay carries this step's command.
func (r *run) drive(t *truck) error {
	if t.drivenAt == r.steps {
		return nil
	}
	t.drivenAt = r.steps
	if partner := t.member.Partner(); partner != nil {
		if err := r.drive(partner.Truck); err != nil {
			return err
		}
		t.pairing.accel, t.pairing.silent = t.pairing.link.Carry(partner.Truck.announcedAccel())
	}

	factor := t.borrowed.speedFactor
	r.borrow(t)
	setSpeed := t.allowedSpeed
	if t.borrowed.speedFactor < factor { // SUMO has yet to hear of it
		setSpeed = min(setSpeed, r.wish(t, t.lane))
	}
	if err := r.layRoad(t); err != nil {
		return err
	}
	s := platoon.Situation{
		Speed: t.state.speed, SetSpeed: setSpeed, Pace: r.pace(t),
		Road: t.road.Road, Position: t.position, Traffic: r.report(t),
		Conditions: vehicle.Conditions{Grade: r.grade(t.state.slope), DragReduction: t.draft.reduction},
		Ahead:      r.ahead(t), Merging: r.merger(t),
	}
	if !math.IsInf(t.obstacle.position, 1) {
		s.Horizon = t.obstacle.position - r.Control.HandoverDistance
	}
	t.command = t.driver.Drive(s)
	r.conn.Set(t.id, traci.VehicleSpeed.To(t.command.Speed))
	r.steer(t)

	if s.Ahead != nil && t.member.Linked() {
		if kept := t.driver.TimeGap(s.Speed, *s.Ahead); kept > r.Control.Settings.Following.TimeGap+1e-9 {
			r.facts.Widened += r.step
			r.facts.WidestTimeGap = max(r.facts.WidestTimeGap, kept)
		}
	}
	return nil
}

func (t *truck) announcedAccel() float64 {
	if t.overridden { // it will not do what it commands
		return min(t.command.Accel, t.accel)
	}
	return t.command.Accel
}

// ahead returns what a truck sees and hears of the vehicle in front.
func (r *run) ahead(t *truck) *platoon.Ahead {
	gap, seen := t.gap()
	other := r.present[t.leader.ID]
	if !seen || other == nil {
		return nil
	}
	ahead := &platoon.Ahead{ID: other.id, Gap: gap}
	if other.truck == nil {
		ahead.Speed, ahead.Accel = r.watch(other)
		return ahead
	}
	ahead.Speed, ahead.Accel, ahead.MaxDecel = max(other.state.speed, 0), other.truck.accel, other.truck.physics.MaxDecel
	if t.member.Belongs() && t.member.Partner() == &other.truck.member {
		if ahead.Linked, ahead.Silent = true, !t.member.Linked() || t.pairing.silent; !ahead.Silent {
			ahead.Accel = t.pairing.accel
		}
	}
	return ahead
}
