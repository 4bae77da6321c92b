package cosim

import "github.com/slipstream-sim/slipstream/sumo"

const (
	// waitGain, in 1/s, is how much a truck slows for each metre that a follower lags.
	waitGain = 0.1
	// lagTolerance, in m, is how far a follower may lag before anyone waits.
	lagTolerance = 0.2
)

// wish returns the speed that a truck would drive on an empty lane, left to itself.
func (r *run) wish(t *truck, lane *sumo.Lane) float64 {
	return min(r.signs.limit(lane, t.class)*t.own.speedFactor, t.topSpeed)
}

// utmost returns the most that a truck drives for a partner's sake: its wish, or the legal limit.
func (r *run) utmost(t *truck, lane *sumo.Lane) float64 {
	return min(r.signs.limit(lane, t.class)*max(t.own.speedFactor, 1), t.topSpeed)
}

// pace returns the speed that a truck keeps to for its partners' sake, or zero.
// One that catches up drives a little faster than the truck ahead. Where the
// limit or its engine does not allow that, the truck ahead eases off instead.
func (r *run) pace(t *truck) float64 {
	m := &t.member
	if m.Linked() || m.Partner() == nil && m.Back() == nil && !t.hurries() {
		return 0
	}
	pace := r.wish(t, t.lane)
	if m.Partner() != nil && t.pairing.view.Obstacle != reasonCutIn {
		pace = max(pace, m.Partner().Truck.state.speed+r.rules.Closing)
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
