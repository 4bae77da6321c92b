package cosim

import (
	"slices"

	"github.com/slipstream-sim/slipstream/traci"
)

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
		if r.attached && !p.gone { // cancelling would end another client's subscription too
			return false
		}
		p.radar.subscription.Cancel()
		p.radar.subscription = nil
		return true
	})
}
