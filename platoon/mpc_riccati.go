package platoon

import "math"

const (
	// maxRounds bounds the search, which can cycle. That many rounds take as long as the [splineSolver].
	maxRounds = 60
	// accelTolerance, in m/s², is how far from its bound or its optimum an acceleration may lie.
	accelTolerance = 1e-9
	// tangentTolerance, in m/s, is how far a speed may lie from where Eq. 40 was linearised.
	tangentTolerance = 1e-6
)

// riccatiSolver solves an [mpcProblem] by guessing which bound holds in each stage.
// Under a guess the problem is linear-quadratic, so Riccati's recursion solves it.
// Driving that solution forwards checks the Karush-Kuhn-Tucker conditions, and
// corrects the guess where they fail. The first guess is the last solution, which is
// usually right. It may give up, but what it returns is the minimum.
type riccatiSolver struct {
	*mpcProblem
	guesses []guess
}

// bound names what decides a stage's acceleration.
type bound uint8

const (
	unbound bound = iota
	byPower
	byLimit
	bySafety
	byBrakes
	byStandstill
)

// guess is what is taken to hold in a stage, and what follows from that.
type guess struct {
	bound   bound
	brakes  bool    // the acceleration is below the stage's brakingBelow
	tangent float64 // m/s at the stage's end, at which Eq. 40 is linearised
	price   float64 // half the multiplier of Eq. 40

	policy linear // the optimal acceleration
	// Half the derivative of the cost-to-go by the acceleration, braking aside, is slope + curvature·acceleration.
	slope     linear
	curvature float64
}

// linear is a function of the motion at the start of a stage.
type linear struct{ position, speed, constant float64 }

func (l *linear) at(m motion) float64 { return l.position*m.position + l.speed*m.speed + l.constant }

func (r *riccatiSolver) solve(p *mpcProblem) (_ mpcSolution, found bool) {
	r.mpcProblem = p
	if len(r.guesses) != len(p.stages) {
		r.guesses = make([]guess, len(p.stages))
	}
	for j := range r.guesses[1:] { // an interval has passed
		g, next := &r.guesses[j], &r.guesses[j+1]
		g.bound, g.brakes, g.tangent, g.price = next.bound, next.brakes, next.tangent, next.price
	}
	solution := mpcSolution{accels: make([]float64, len(p.stages))}
	for range maxRounds {
		r.recurse()
		settled, feasible := r.drive(&solution)
		if settled && feasible {
			return solution, true
		}
		if settled {
			break
		}
	}
	clear(r.guesses)
	return mpcSolution{}, false
}

// recurse finds each stage's policy under the guesses, from the last stage back.
func (r *riccatiSolver) recurse() {
	dt, half := r.interval, r.interval*r.interval/2
	partner, plan := r.onPartner, r.onPlan
	// The cost-to-go from position s and speed v is ss·s² + 2·sv·s·v + vv·v² + 2·(s1·s + v1·v).
	var ss, sv, vv, s1, v1 float64
	stageSS, stageSV := partner.position+plan.position, partner.position*r.headway
	stageVV := stageSV*r.headway + partner.speed + plan.speed
	for j := len(r.stages) - 1; j >= 0; j-- {
		s, g := &r.stages[j], &r.guesses[j]
		ss, sv, vv = ss+stageSS, sv+stageSV, vv+stageVV
		s1 -= partner.position*s.partner.position + plan.position*s.plan.position
		v1 -= stageSV*s.partner.position + partner.speed*s.partner.speed + plan.speed*s.plan.speed
		if g.bound == bySafety { // Newton's term for the curvature of Eq. 40
			bend := g.price / r.maxDecel
			vv, v1 = vv+bend, v1-bend*g.tangent
		}

		// Through Eq. 22, to the start of the stage.
		as, av := half*ss+dt*sv, half*sv+dt*vv
		slope := linear{as, dt*as + av, half*s1 + dt*v1 - r.accelWeight*s.accel}
		curvature := half*as + dt*av + r.accelWeight
		sv, vv, v1 = sv+dt*ss, vv+dt*(2*sv+dt*ss), v1+dt*s1
		g.slope, g.curvature = slope, curvature
		if g.brakes {
			slope.constant -= r.brakeWeight * s.brakingBelow
			curvature += r.brakeWeight
		}

		var policy linear
		if g.bound == unbound {
			scale := -1 / curvature
			policy = linear{scale * slope.position, scale * slope.speed, scale * slope.constant}
		} else {
			policy = r.boundPolicy(s, g)
			// What is left of the slope under that policy. Without a bound, nothing is.
			left := linear{
				position: slope.position + curvature*policy.position,
				speed:    slope.speed + curvature*policy.speed,
				constant: slope.constant + curvature*policy.constant,
			}
			ss += policy.position * left.position
			sv += policy.position * left.speed
			vv += policy.speed * left.speed
			s1 += policy.position * left.constant
			v1 += policy.speed * left.constant
		}
		ss += slope.position * policy.position
		sv += slope.position * policy.speed
		vv += slope.speed * policy.speed
		s1 += slope.position * policy.constant
		v1 += slope.speed * policy.constant
		g.policy = policy
	}
}

// boundPolicy returns the acceleration that just meets a stage's bound.
func (r *riccatiSolver) boundPolicy(s *mpcStage, g *guess) linear {
	dt := r.interval
	switch g.bound {
	case byPower:
		return linear{constant: s.maxAccel}
	case byBrakes:
		return linear{constant: -r.maxDecel}
	case byLimit:
		return linear{speed: -1 / dt, constant: s.maxSpeed / dt}
	case byStandstill:
		return linear{speed: -1 / dt, constant: -speedRoom / dt}
	}
	scale := -1 / r.leverage(g.tangent)
	return linear{
		position: scale,
		speed:    scale * (dt + r.reaction + g.tangent/r.maxDecel),
		constant: -scale * (s.stopBy + g.tangent*g.tangent/(2*r.maxDecel)),
	}
}

// leverage is the derivative of [mpcProblem.stopsAt] by the acceleration that led to a speed.
func (p *mpcProblem) leverage(speed float64) float64 {
	return p.interval * (p.interval/2 + p.reaction + speed/p.maxDecel)
}

// drive follows the policies from the start. It is settled if no guess had to change.
func (r *riccatiSolver) drive(solution *mpcSolution) (settled, feasible bool) {
	settled, feasible = true, true
	solution.safetyPrice = 0
	at := r.start
	for j := range r.stages {
		s, g := &r.stages[j], &r.guesses[j]
		accel := g.policy.at(at)
		end := r.advance(at, accel)
		inside := accel <= s.maxAccel && end.speed <= s.maxSpeed && r.stopsAt(end) <= s.stopBy &&
			accel >= -r.maxDecel && end.speed >= -speedRoom
		if g.bound != unbound || !inside || g.brakes != (accel < s.brakingBelow) {
			var right, possible bool
			accel, right, possible = r.correct(s, g, at, accel)
			end = r.advance(at, accel)
			settled = settled && right
			feasible = feasible && possible
			if g.bound == bySafety && 2*g.price > solution.safetyPrice {
				solution.safetyPrice = 2 * g.price
			}
		}
		solution.accels[j] = accel
		at = end
	}
	return settled, feasible
}

// correct finds a stage's best acceleration from a motion, given the cost-to-go.
// If that is not the guessed one, it changes the guess.
func (r *riccatiSolver) correct(
	s *mpcStage, g *guess, from motion, guessed float64,
) (accel float64, right, possible bool) {
	slope, dt := g.slope.at(from), r.interval
	accel = -slope / g.curvature
	if accel < s.brakingBelow {
		accel = (r.brakeWeight*s.brakingBelow - slope) / (g.curvature + r.brakeWeight)
	}
	wanted, by := accel, unbound
	minAccel, lowerBound := -r.maxDecel, byBrakes
	if stop := (-speedRoom - from.speed) / dt; stop > minAccel {
		minAccel, lowerBound = stop, byStandstill
	}
	if accel < minAccel {
		accel, by = minAccel, lowerBound
	}
	// The upper bounds come last. Where they clash with a lower one, earlier stages thus learn of them.
	if accel > s.maxAccel {
		accel, by = s.maxAccel, byPower
	}
	if from.speed+dt*accel > s.maxSpeed {
		accel, by = (s.maxSpeed-from.speed)/dt, byLimit
	}
	if r.stopsAt(r.advance(from, accel)) > s.stopBy {
		accel, by = r.safest(s, from), bySafety
	}

	// A wrong guess about the brakes is a wrong force on all earlier stages.
	brakes := accel < s.brakingBelow
	speed := from.speed + dt*accel
	right = math.Abs(accel-guessed) <= accelTolerance &&
		(brakes == g.brakes || r.brakeWeight*math.Abs(accel-s.brakingBelow) <= accelTolerance*g.curvature) &&
		(by == g.bound || math.Abs(wanted-accel) <= accelTolerance) &&
		(g.bound != bySafety || math.Abs(speed-g.tangent) <= tangentTolerance)
	if !right {
		g.bound, g.brakes = by, brakes
	}
	g.tangent, g.price = speed, 0
	if by == bySafety {
		g.price = -(slope + g.curvature*accel + r.brakeWeight*min(accel-s.brakingBelow, 0)) / r.leverage(speed)
	}
	return accel, right, accel >= minAccel-accelTolerance
}

// safest returns the acceleration that just meets Eq. 40, or else comes nearest.
func (r *riccatiSolver) safest(s *mpcStage, from motion) float64 {
	// The stop is a parabola in the speed at the end of the stage.
	dt := r.interval
	lag := r.maxDecel * (dt/2 + r.reaction)
	room := s.stopBy - from.position - dt*from.speed/2
	return (math.Sqrt(max(lag*lag+2*r.maxDecel*room, 0)) - lag - from.speed) / dt
}
