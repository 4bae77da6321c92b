package cosim

import (
	"cmp"
	"math"

	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// waitGain, in 1/s, is how much a truck slows for each metre that a follower lags.
	waitGain = 0.1
	// lagTolerance, in m, is how far a follower may lag before anyone waits.
	lagTolerance = 0.2
)

// allowed returns what SUMO lets a truck drive on a lane, with a speed factor.
func (r *run) allowed(t *truck, lane *sumo.Lane, factor float64) float64 {
	return min(r.signs.limit(lane, t.class)*factor, t.own.maxSpeed)
}

// wish returns the speed that a truck would drive on an empty, level lane, left to itself.
func (r *run) wish(t *truck, lane *sumo.Lane) float64 {
	return min(r.allowed(t, lane, t.own.speedFactor), cmp.Or(r.Control.SetSpeed, math.Inf(1)))
}

// utmost returns the most that a truck ever drives: what SUMO's own driver would, or the legal limit.
func (r *run) utmost(t *truck, lane *sumo.Lane) float64 {
	return r.allowed(t, lane, max(t.own.speedFactor, 1))
}

// rolls reports whether a lone truck has any use for more than its set speed.
func (r *run) rolls() bool {
	look := &r.Control.Settings.Lookahead
	return r.Hilly() || look.Enabled && look.Glide
}

// rollingCeiling returns the most that a lone truck drives. It is the same with
// and without look-ahead, so that a plan gains nothing by speeding.
func (r *run) rollingCeiling(t *truck, lane *sumo.Lane) float64 {
	if !r.rolls() {
		return r.wish(t, lane)
	}
	return min(r.wish(t, lane)+r.Control.Overspeed, r.utmost(t, lane))
}

func (r *run) ceiling(t *truck, lane *sumo.Lane) float64 {
	if t.lifted {
		return r.utmost(t, lane)
	}
	return r.rollingCeiling(t, lane)
}

// chase returns the speed at which a truck catches up, a little faster than its partner, or zero.
func (r *run) chase(t *truck) float64 {
	if m := &t.member; m.Partner() != nil && !m.Linked() && t.pairing.view.Obstacle != reasonCutIn {
		return m.Partner().Truck.state.speed + r.rules.Closing
	}
	return 0
}

// pace returns the speed that a truck keeps to for others' sake, which is infinite
// if there is none. Where the limit does not let a follower close up, the truck eases off.
func (r *run) pace(t *truck) float64 {
	m := &t.member
	pace := math.Inf(1)
	if m.Linked() {
		return pace
	}
	if other := t.merging.abreast; other != nil {
		pace = other.state.speed - dropBack
	}
	for back := m.Back(); back != nil; back = back.Back() {
		view := back.Truck.pairing.view
		// Nobody waits for a truck that cannot close up, or while catching up itself.
		if !back.Belongs() && (view.Obstacle != "" || !view.Heard || m.Partner() != nil) {
			break
		}
		wait := 0.0
		if view.Obstacle == "" && view.Heard {
			wait = min(max(waitGain*(view.Surplus-lagTolerance), 0), r.rules.Closing)
		}
		pace = min(pace, r.utmost(back.Truck, t.lane)-wait)
	}
	return max(pace, 0)
}
