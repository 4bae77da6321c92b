package cosim

import (
	"fmt"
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
		t.pairing.heard, t.pairing.silent = t.pairing.link.Carry(partner.Truck.message())
	}

	// With a partner it may drive up to the legal limit, and afterwards it coasts down.
	t.lifted = t.member.Partner() != nil || t.lifted && t.state.speed > r.rollingCeiling(t, t.lane)+LimitRounding
	if err := r.layRoad(t); err != nil {
		return err
	}
	s := r.situation(t)
	s.Time = r.now()
	t.command = t.driver.Drive(s)
	if t.command.Err != nil {
		return fmt.Errorf("truck %s at %g s: %w", t.id, s.Time, t.command.Err)
	}
	r.borrow(t)
	r.conn.Set(t.id, traci.VehicleSpeed.To(t.command.Speed))
	r.steer(t)
	r.recordSlope(t, t.command.Slope)
	if t.command.PlanErr != nil {
		r.facts.FailedPlans++
		r.log("no-plan", t, t.command.PlanErr.Error())
	}
	if !t.stalled && t.command.Speed == 0 && t.physics.MaxAccel(0, s.Conditions) <= 0 {
		t.stalled = true
		r.facts.Stalled++
		r.log("stalled", t, "")
	}

	if s.Ahead != nil && t.member.Linked() && t.driver.Widened(s.Speed, *s.Ahead) {
		r.facts.Widened += r.step
		r.facts.WidestTimeGap = max(r.facts.WidestTimeGap, t.driver.TimeGap(s.Speed, *s.Ahead))
	}
	return nil
}

func (r *run) situation(t *truck) platoon.Situation {
	t.followers = t.followers[:0]
	for m := t.member.Back(); m.Linked() && !t.member.Linked(); m = m.Back() {
		t.followers = append(t.followers, m.Truck.driver)
	}
	s := platoon.Situation{
		Speed: t.state.speed, SetSpeed: r.wish(t, t.lane), MaxSpeed: r.ceiling(t, t.lane), Pace: r.pace(t), Chase: r.chase(t),
		Road: t.road.Road, Position: t.position, Traffic: r.report(t),
		Conditions: vehicle.Conditions{Grade: t.grade(), DragReduction: t.draft.reduction},
		Ahead:      r.ahead(t), Merging: r.merger(t), Followers: t.followers, Gearbox: t.gearbox,
	}
	// SUMO may know of a cap that we do not, such as a sign since the last survey, or another client's.
	if t.allowedSpeed < min(r.allowed(t, t.lane, t.borrowed.speedFactor), t.borrowed.maxSpeed)-1e-6 {
		s.SetSpeed, s.MaxSpeed = min(s.SetSpeed, t.allowedSpeed), min(s.MaxSpeed, t.allowedSpeed)
	}
	if r.Control.Estimated {
		s.Map = estimatedSlopes{t.route, &r.knownSlopes}
	}
	if !math.IsInf(t.obstacle.position, 1) {
		s.Horizon = t.obstacle.position - r.Control.HandoverDistance
	}
	return s
}

func (t *truck) message() platoon.Message {
	message := t.command.Message
	if t.overridden { // it will not do what it commands
		message.Accel = min(message.Accel, t.accel)
	}
	return message
}

// ahead returns what a truck sees and hears of the vehicle in front.
func (r *run) ahead(t *truck) *platoon.Ahead {
	gap, seen := t.gap()
	other := r.present[t.leader.ID]
	if !seen || other == nil {
		return nil
	}
	t.inFront = platoon.Ahead{ID: other.id, Gap: gap}
	ahead := &t.inFront
	if other.truck == nil {
		ahead.Speed, ahead.Accel = r.watch(other)
		return ahead
	}
	ahead.Speed, ahead.Accel, ahead.MaxDecel = max(other.state.speed, 0), other.truck.accel, other.truck.physics.MaxDecel
	if t.member.Belongs() && t.member.Partner() == &other.truck.member {
		ahead.Length = other.truck.length
		if ahead.Linked, ahead.Silent = true, !t.member.Linked() || t.pairing.silent; !ahead.Silent {
			ahead.Accel, ahead.Intent = t.pairing.heard.Accel, t.pairing.heard.Intent
		}
	}
	return ahead
}
