package platoon

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// safeSet is that of Turri, section VI-C: wherever the vehicle ahead would stop under its hardest
// braking, the truck can stop behind it. From within the set, full braking always stays within it.
//
// A real truck reacts after a control period or the V2V delay, and then through its actuator lag. Here it reacts
// when the step ends. The part of a step beyond the control period therefore counts towards that lag and delay,
// since a real truck would have spent it on them.
type safeSet struct {
	minGap        float64 // m
	maxDecel      float64 // m/s², the truck's own
	minAheadDecel float64 // m/s², the least that any vehicle ahead is assumed able to brake
	step          float64 // s
	v2vDelay      float64 // s

	// A real truck takes period + lag to react, and v2vExtra more behind a linked one. All are in s.
	period, lag, v2vExtra float64
	// lagLeft and v2vLeft, in s, are what remains of lag and v2vExtra when a step has ended.
	lagLeft, v2vLeft float64
}

func newSafeSet(truck *vehicle.Truck, settings *Settings, step float64) safeSet {
	period := min(step, controlPeriod)
	v2vExtra := max(math.Ceil(settings.Radio.Delay/period-1e-9)-1, 0) * period
	spent := step - period
	return safeSet{
		minGap:        settings.MinGap,
		maxDecel:      truck.MaxDecel,
		minAheadDecel: max(settings.AheadDecel, truck.MaxDecel),
		step:          step,
		v2vDelay:      settings.Radio.Delay,
		period:        period,
		lag:           truck.ActuatorLag,
		v2vExtra:      v2vExtra,
		lagLeft:       max(truck.ActuatorLag-spent, 0),
		v2vLeft:       max(v2vExtra-max(spent-truck.ActuatorLag, 0), 0),
	}
}

// approach is a truck behind a vehicle at the start of a step.
type approach struct {
	speed float64 // m/s
	// settled is the truck's motion with [safeSet.lagLeft] as its lag. It follows a command at once,
	// and never lies behind the real motion. Its position counts from the truck's front.
	settled motion
	ahead   *Ahead
	// euler says that the simulator is known to move vehicles at the speed that a step ends with.
	euler bool
}

// margin is Turri's g1 (Eq. 34 and 40) less the minimum gap, in m, if the truck is commanded an
// acceleration for one more step and then brakes fully. It is negative outside the set.
func (s *safeSet) margin(a approach, accel float64) float64 {
	speed, decel := a.ahead.Speed, s.aheadDecel(a.ahead)
	if first := max(s.surpriseDecel(a.ahead), s.commandedDecel(a.ahead)); first < decel {
		next := max(speed-first*s.step, 0)
		return s.marginTo(a, accel, next*s.step+brakingDistance(next, decel, s.step))
	}
	return s.marginTo(a, accel, brakingDistance(speed, decel, s.step))
}

// marginTo is the margin behind a vehicle that stops within a distance.
func (s *safeSet) marginTo(a approach, accel, distance float64) float64 {
	next := max(a.settled.speed+accel*s.step, 0)
	own := a.settled.position + next*(s.step+s.delayLeft(a.ahead)) + brakingDistance(next, s.maxDecel, s.step)
	return a.ahead.Gap + distance - (own + s.ballisticLoss(a)) - s.minGap
}

// ballisticLoss returns the metres of gap that are lost besides in a simulator that moves vehicles at
// a step's mean speed. It adds half a step to the braking distance of each.
func (s *safeSet) ballisticLoss(a approach) float64 {
	if a.euler {
		return 0
	}
	return max(a.speed-a.ahead.Speed, 0) * s.step / 2
}

// clearance is like margin, but for a vehicle ahead that brakes by decel, in m/s², from now on.
// If that is less than the truck can, the two may be closest while they still move.
func (s *safeSet) clearance(a approach, accel, decel float64) float64 {
	least := math.Inf(1)
	if decel > 0 {
		least = s.marginTo(a, accel, brakingDistance(a.ahead.Speed, decel, s.step))
	}
	// The vehicle ahead is taken one lag further on too.
	aheadNext := a.ahead.Speed - decel*(s.lagLeft+s.step)
	closing := max(a.settled.speed+accel*s.step, 0) - aheadNext
	spareDecel := s.maxDecel - decel
	if spareDecel > 0 && closing*decel <= aheadNext*spareDecel {
		lost := s.lagLeft*(a.speed-a.ahead.Speed) + closing*s.step + brakingDistance(max(closing, 0), spareDecel, s.step)
		least = min(least, a.ahead.Gap-lost-s.ballisticLoss(a)-s.minGap)
	}
	return least
}

// brakingDistance is v²/2b in steps, each driven at the speed that it ends with.
func brakingDistance(speed, decel, step float64) float64 {
	n := math.Floor(speed / (decel * step))
	return n * step * (speed - decel*step*(n+1)/2)
}

// aheadDecel returns how hard a vehicle is assumed able to brake. That is never less than the truck can.
// The gap is then smallest when both stand, so only the stopping points need comparing (Turri, Eq. 32a).
func (s *safeSet) aheadDecel(ahead *Ahead) float64 { return max(ahead.MaxDecel, s.minAheadDecel) }

// surpriseDecel returns how hard a vehicle is assumed able to brake in the coming step without the truck's knowing.
// Knowing its command makes up for a long step, but never lets the truck follow closer than a real one could.
func (s *safeSet) surpriseDecel(ahead *Ahead) float64 {
	decel := s.aheadDecel(ahead)
	if !ahead.commanded {
		return decel
	}
	return min(max(ahead.overrideDecel, decel*s.realReaction(ahead)/s.step), decel)
}

// commandedDecel returns how hard a vehicle is known to brake in the coming step. It is zero if that is not known.
func (s *safeSet) commandedDecel(ahead *Ahead) float64 {
	if !ahead.commanded {
		return 0
	}
	return (ahead.Speed - ahead.nextSpeed) / s.step
}

// delayLeft returns the seconds, beyond the step and its lag, that the truck takes to react to a vehicle.
func (s *safeSet) delayLeft(ahead *Ahead) float64 {
	if !ahead.Linked {
		return 0
	}
	return s.v2vLeft
}

// realReaction returns the seconds from the braking of a vehicle to that of a real truck behind it.
func (s *safeSet) realReaction(ahead *Ahead) float64 {
	if !ahead.Linked {
		return s.period + s.lag
	}
	return s.period + s.v2vExtra + s.lag
}

// reaction returns the seconds that the truck must allow for it: those, or the part of a step in which it is blind.
func (s *safeSet) reaction(ahead *Ahead) float64 {
	return max(s.realReaction(ahead), s.step*s.surpriseDecel(ahead)/s.aheadDecel(ahead))
}

// timeGap returns the shortest one that keeps a truck at a steady speed inside the set, with [GapReserve].
func (s *safeSet) timeGap(speed float64, ahead *Ahead) float64 {
	weakerBrakes := speed / 2 * (1/s.maxDecel - 1/s.aheadDecel(ahead))
	timeGap := s.reaction(ahead) + weakerBrakes + GapReserve
	if s.step <= s.realReaction(ahead) {
		return timeGap
	}
	// Long steps may need more at a crawl, where the vehicle ahead can stop within one.
	speed = max(speed, 1)
	steady := *ahead
	steady.Gap, steady.Speed, steady.nextSpeed = s.minGap, speed, speed
	return max(timeGap, -s.margin(approach{speed: speed, settled: motion{0, speed}, ahead: &steady}, 0)/speed)
}

// emergencyGap is Johansson's Eq. 26. Below zero a follower brakes hard.
func (s *safeSet) emergencyGap(speed float64, ahead *Ahead) float64 {
	return ahead.Gap - s.minGap - speed*s.v2vDelay -
		speed*speed/(2*s.maxDecel) + ahead.Speed*ahead.Speed/(2*s.aheadDecel(ahead))
}
