package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// recoverySpeed, in m/s, is how fast a margin that a cut-in took must come back.
	recoverySpeed = 2.0
	// cutInSlack, in m, lets the actuators respond before the recovery starts.
	cutInSlack = 1.0
)

// safeSet is that of Turri, section VI-C: wherever the vehicle ahead would stop under its hardest
// braking, the truck can stop behind it. From within the set, full braking always stays within it.
type safeSet struct {
	minGap        float64 // m
	maxDecel      float64 // m/s², the truck's own
	minAheadDecel float64 // m/s², the least that any vehicle ahead is assumed able to brake
	step, lag     float64 // s
	v2vDelay      float64 // s
	v2vExtra      float64 // s that the delay adds to the one step that any reaction takes
}

func newSafeSet(truck *vehicle.Truck, settings *Settings, step float64) safeSet {
	return safeSet{
		minGap:        settings.MinGap,
		maxDecel:      truck.MaxDecel,
		minAheadDecel: max(settings.AheadDecel, truck.MaxDecel),
		step:          step,
		lag:           truck.ActuatorLag,
		v2vDelay:      settings.Radio.Delay,
		v2vExtra:      max(math.Ceil(settings.Radio.Delay/step-1e-9)-1, 0) * step,
	}
}

// margin is Turri's g1 (Eq. 34 and 40) less the minimum gap, in m, if the truck is commanded an
// acceleration for one more step and then brakes fully. It is negative outside the set.
//
// It starts from the settled motion, which has no lag and never lies behind the real one.
// The position of that motion counts from the truck's front.
func (s *safeSet) margin(speed float64, settled motion, ahead *Ahead, accel float64) float64 {
	next := max(settled.speed+accel*s.step, 0)
	own := settled.position + next*(s.step+s.extraDelay(ahead)) + brakingDistance(next, s.maxDecel, s.step)
	// A simulator that moves vehicles at a step's mean speed adds half a step to each.
	own += max(speed-ahead.Speed, 0) * s.step / 2
	return ahead.Gap + brakingDistance(ahead.Speed, s.aheadDecel(ahead), s.step) - own - s.minGap
}

// brakingDistance is v²/2b in steps, each driven at the speed that it ends with.
func brakingDistance(speed, decel, step float64) float64 {
	n := math.Floor(speed / (decel * step))
	return n * step * (speed - decel*step*(n+1)/2)
}

// aheadDecel returns how hard a vehicle is assumed able to brake. That is never less than the truck can.
// The gap is then smallest when both stand, so only the stopping points need comparing (Turri, Eq. 32a).
func (s *safeSet) aheadDecel(ahead *Ahead) float64 { return max(ahead.MaxDecel, s.minAheadDecel) }

// extraDelay returns the seconds beyond one step that the truck takes to react to a vehicle.
func (s *safeSet) extraDelay(ahead *Ahead) float64 {
	if !ahead.Linked {
		return 0
	}
	return s.v2vExtra
}

// timeGap returns the shortest one that keeps a truck at a steady speed inside the set, with [GapReserve].
func (s *safeSet) timeGap(speed float64, ahead *Ahead) float64 {
	weakerBrakes := speed / 2 * (1/s.maxDecel - 1/s.aheadDecel(ahead))
	return s.step + s.extraDelay(ahead) + s.lag + weakerBrakes + GapReserve
}

// emergencyGap is Johansson's Eq. 26. Below zero a follower brakes hard.
func (s *safeSet) emergencyGap(speed float64, ahead *Ahead) float64 {
	return ahead.Gap - s.minGap - speed*s.v2vDelay -
		speed*speed/(2*s.maxDecel) + ahead.Speed*ahead.Speed/(2*s.aheadDecel(ahead))
}

// safetyFilter keeps a truck in the [safeSet], and leads it back gently after a cut-in.
type safetyFilter struct {
	watching bool
	aheadID  string
	// minMargin, in m, is the smallest margin allowed. It is below zero only after a
	// vehicle has appeared too close, so that a cut-in is no emergency stop.
	minMargin float64
}

// limit returns the highest acceleration, from minAccel up to wanted, that keeps the margin.
// The margin function gives the margin that an acceleration leaves.
func (f *safetyFilter) limit(now *stepState, margin func(accel float64) float64, minAccel, wanted float64) float64 {
	if f.watching && f.aheadID == now.Ahead.ID {
		f.minMargin = min(f.minMargin+recoverySpeed*now.Step, 0)
	} else {
		*f = safetyFilter{watching: true, aheadID: now.Ahead.ID}
		if found := margin(0); found < 0 {
			f.minMargin = found - cutInSlack
		}
	}
	if margin(wanted) >= f.minMargin {
		return wanted
	}
	const tolerance = 1e-4 // m/s²
	safe, unsafe := minAccel, wanted
	for unsafe-safe >= tolerance {
		if middle := (safe + unsafe) / 2; margin(middle) >= f.minMargin {
			safe = middle
		} else {
			unsafe = middle
		}
	}
	return safe
}
