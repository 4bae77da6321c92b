package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
)

const (
	// waitGain, in 1/s, is how much a truck slows for each metre that a follower lags.
	waitGain = 0.1
	// lagTolerance, in m, is how far a follower may lag before anyone waits.
	lagTolerance = 0.2
)

// catchUpSpeed returns a speed a little above the partner's for a truck that catches up, and otherwise zero.
func (p *Partners) catchUpSpeed(t *snapshot.Truck) float64 {
	if partner := t.Partner(); partner != nil && !t.Member.Linked() && p.view(t).Obstacle != reasonCutIn {
		return partner.Speed + p.rules.Closing
	}
	return 0
}

// waitingSpeed returns the speed that a truck keeps to for the sake of those behind it. It may be infinite.
// Where the limit does not let a follower close up, the truck eases off.
func (p *Partners) waitingSpeed(t *snapshot.Truck) float64 {
	speed := math.Inf(1)
	for back := t.Member.Back(); back != nil; back = back.Back() {
		view := p.view(back.Truck)
		canCloseUp := view.Obstacle == "" && view.Received
		// Nobody waits for a newcomer that cannot close up, or while catching up itself.
		if !back.Belongs() && (!canCloseUp || t.Partner() != nil) {
			break
		}
		wait := 0.0
		if canCloseUp {
			wait = min(max(waitGain*(view.Surplus-lagTolerance), 0), p.rules.Closing)
		}
		speed = min(speed, p.speeds.maxInPlatoon(back.Truck, t.Lane)-wait)
		// A follower exceeds the speed of its own driver only to close a gap, so the platoon takes that speed.
		if back.Belongs() && t.Partner() == nil {
			speed = min(speed, p.speeds.maxAlone(back.Truck, t.Lane))
		}
	}
	return speed
}
