package cosim

import (
	"slices"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// driveTrucks queues each controlled truck's speed for the next step. A platoon
// is driven from the front, so that a follower hears this step's command.
func (r *run) driveTrucks() {
	for _, first := range r.trucks {
		r.adjustTau(first)
		if first.driver == nil || first.front != nil {
			continue
		}
		for t := first; t != nil; t = t.back {
			t.command = t.driver.Drive(platoon.Situation{
				Speed:      t.state.speed,
				SetSpeed:   t.allowedSpeed,
				Road:       t.route.road,
				Position:   t.route.position,
				Conditions: vehicle.Conditions{Grade: r.grade(t.state.slope), DragReduction: t.draft.reduction},
				Ahead:      r.ahead(t),
			})
			r.conn.Set(t.id, traci.VehicleSpeed.To(t.command.Speed))
		}
	}
	r.dropUnwatched()
}

// ahead returns what a truck sees and hears of the vehicle in front.
func (r *run) ahead(t *truck) *platoon.Ahead {
	gap, seen := t.gap()
	other := r.present[t.leader.ID]
	if !seen || other == nil {
		return nil
	}
	if other.truck == nil {
		speed, accel := r.watch(other)
		return &platoon.Ahead{Gap: gap, Speed: speed, Accel: accel}
	}
	front := other.truck
	ahead := &platoon.Ahead{Gap: gap, Speed: front.state.speed, Accel: front.accel}
	if front == t.front {
		ahead.Linked, ahead.MaxDecel, ahead.Accel = true, front.physics.MaxDecel, front.command.Accel
		if front.overridden { // it will not do what it commands
			ahead.Accel = min(ahead.Accel, front.accel)
		}
	}
	return ahead
}

// radarTarget tracks the speed of a vehicle that is no truck, for as long as a
// truck drives behind it.
type radarTarget struct {
	subscription    *traci.Subscription
	speed, previous float64
	since, seenAt   int // steps
}

// watch returns a vehicle's speed and acceleration. In the first step that it
// is watched, its last sample has to do.
func (r *run) watch(p *participant) (speed, accel float64) {
	target := &p.radar
	if target.subscription == nil {
		*target = radarTarget{speed: p.state.speed, since: r.steps}
		target.subscription = r.conn.Subscribe(p.id, traci.VehicleSpeed.Into(&target.speed))
		r.watched = append(r.watched, p)
	}
	target.seenAt = r.steps
	if r.steps >= target.since+2 {
		accel = (target.speed - target.previous) / r.step
	}
	return max(target.speed, 0), accel
}

func (r *run) dropUnwatched() {
	r.watched = slices.DeleteFunc(r.watched, func(p *participant) bool {
		p.radar.previous = p.radar.speed
		if p.radar.seenAt == r.steps {
			return false
		}
		p.radar.subscription.Cancel()
		p.radar.subscription = nil
		return true
	})
}
