package platoon

import "math"

const (
	// recoverySpeed, in m/s, is how fast a margin that a cut-in took must come back.
	recoverySpeed = 2.0
	// cutInSlack, in m, lets the actuators respond before the recovery starts.
	cutInSlack = 1.0
)

// safetyFilter keeps a truck in the safe set of Turri, section VI-C: wherever
// the vehicle ahead would stop under its hardest braking, the truck can stop
// behind it. From within the set, full braking always stays within it.
type safetyFilter struct {
	watching bool
	ahead    string
	// floor is the least margin allowed, in m. It is below zero only after a
	// vehicle has appeared too close, so that a cut-in is no emergency stop.
	floor float64
}

// keepSafe returns the greatest acceleration, from least up to wanted, that keeps the margin.
func (d *Driver) keepSafe(speed float64, ahead Ahead, least, wanted float64) float64 {
	f := &d.filter
	if !f.watching || f.ahead != ahead.ID {
		*f = safetyFilter{watching: true, ahead: ahead.ID}
		if margin := d.margin(speed, ahead, 0); margin < 0 {
			f.floor = margin - cutInSlack
		}
	} else {
		f.floor = min(f.floor+recoverySpeed*d.step, 0)
	}
	if d.margin(speed, ahead, wanted) >= f.floor {
		return wanted
	}
	for safe, unsafe := least, wanted; ; {
		if unsafe-safe < 1e-4 {
			return safe
		} else if middle := (safe + unsafe) / 2; d.margin(speed, ahead, middle) >= f.floor {
			safe = middle
		} else {
			unsafe = middle
		}
	}
}

// Safe reports whether the truck could hold its speed for a step and still be in the safe set.
func (d *Driver) Safe(speed float64, ahead Ahead) bool { return d.margin(speed, ahead, 0) >= 0 }

// margin is Turri's g1 (Eq. 34 and 40) less the minimum gap, if the truck is
// commanded accel for one more step and then brakes fully.
func (d *Driver) margin(speed float64, ahead Ahead, accel float64) float64 {
	// The settled motion has no lag, and never lies behind the real one.
	settled := d.actuator.settled(0, speed)
	next := max(settled.speed+accel*d.step, 0)
	own := settled.position + next*(d.step+d.extraDelay(ahead)) + brakingDistance(next, d.truck.MaxDecel, d.step)
	// A simulator that moves vehicles at a step's mean speed adds half a step to each.
	own += max(speed-ahead.Speed, 0) * d.step / 2
	return ahead.Gap + brakingDistance(ahead.Speed, d.aheadDecel(ahead), d.step) - own - d.settings.MinGap
}

// brakingDistance is v²/2b in steps, each driven at the speed that it ends with.
func brakingDistance(speed, decel, step float64) float64 {
	n := math.Floor(speed / (decel * step))
	return n * step * (speed - decel*step*(n+1)/2)
}

// aheadDecel is never below the truck's own, so that the gap is least when both
// stand, and only the stopping points need comparing (Turri, Eq. 32a).
func (d *Driver) aheadDecel(ahead Ahead) float64 {
	return max(ahead.MaxDecel, d.settings.AheadDecel, d.truck.MaxDecel)
}

// extraDelay is what the link's delay adds to the one step that any reaction takes.
func (d *Driver) extraDelay(ahead Ahead) float64 {
	if !ahead.Linked {
		return 0
	}
	return max(math.Ceil(d.settings.Radio.Delay/d.step-1e-9)-1, 0) * d.step
}

// emergencyGap is Johansson's Eq. 26. Below zero a follower brakes hard.
func (d *Driver) emergencyGap(speed float64, ahead Ahead) float64 {
	return ahead.Gap - d.settings.MinGap - speed*d.settings.Radio.Delay -
		speed*speed/(2*d.truck.MaxDecel) + ahead.Speed*ahead.Speed/(2*d.aheadDecel(ahead))
}
