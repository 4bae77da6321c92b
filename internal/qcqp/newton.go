package qcqp

import "math"

const (
	// startingDual makes the first duals generous: they fall in far fewer
	// iterations than they rise.
	startingDual = 10
	// toBoundary is how much of the way to a zero slack or dual a step may go.
	toBoundary = 0.99
	// shortStep is the length below which the corrector is judged to have failed.
	shortStep = 0.1
	// cautiousCentering is the share of the gap that a cautious step aims to keep.
	cautiousCentering = 0.3
)

// start chooses slacks and duals with equal products, on the scale of the
// force that would push x back by its violation.
func (s *Solver) start(violation float64) {
	product := startingDual * s.cost.stiffest * violation * violation
	for i := range s.rows {
		r := &s.rows[i]
		r.slack = max(-r.value, violation)
		r.dual = product / r.slack
	}
	s.lowestGap = math.Inf(1)
}

// iterate takes one step of Mehrotra's method. His corrector is a heuristic
// that can jam at the boundary or cycle, so if its step is short, or the gap has
// risen, a plain Newton step towards the central path is taken instead.
func (s *Solver) iterate() {
	s.linearize()
	gap := s.gapAfter(0)
	var length float64
	if gap <= s.lowestGap {
		predicted := s.gapAfter(min(1, s.direction(0, 0)))
		aim := 0.0
		if gap > 0 {
			ratio := min(1, predicted/gap)
			aim = ratio * ratio * ratio * gap
		}
		length = toBoundary * s.direction(aim, 1)
	}
	if length < shortStep {
		length = toBoundary * s.direction(cautiousCentering*gap, 0)
	}
	// The gap may have to rise while x is infeasible.
	if gap < s.lowestGap || s.violation() > s.tolerance {
		s.lowestGap = gap
	}
	s.advance(min(1, length))
}

// linearize factorizes Newton's matrix, ∇²f/2 + Σ z*∇²g + Σ (z/s)*∇g*∇gᵀ.
func (s *Solver) linearize() {
	copy(s.matrix, s.cost.hessian)
	for i := range s.rows {
		r := &s.rows[i]
		r.perSlack, r.perDual = 1/r.slack, 1/r.dual
		s.matrix.addOuter(r.first, r.dual*r.perSlack, &r.gradient)
		if r.curved {
			s.matrix.addOuter(r.first, 2*r.dual, &r.squared)
		}
	}
	s.factors.factorize(s.matrix)
}

// direction sets the steps to Newton's for the equations
//
//	∇f/2 + Σ z*∇g = 0
//	g + s = margin
//	s*z = mu + margin*z₀ - correction*Δs*Δz
//
// where z₀ is the present dual and Δs, Δz are the steps set before. It returns
// the length at which a slack or dual would reach zero.
//
// The margin gives every feasible set an interior, and stops the slack of an
// active row from vanishing, when z/s would swamp the rest of the matrix. It
// cancels at the solution: there s = margin, so g = 0.
func (s *Solver) direction(mu, correction float64) float64 {
	margin := s.tolerance / 2
	mu = max(mu, s.negligibleGap()/100)
	for i, g := range s.gradient {
		s.step[i] = -g
	}
	for i := range s.rows {
		r := &s.rows[i]
		r.target = (mu - correction*r.slackStep*r.dualStep) * r.perDual
		addScaled(s.step.from(r.first), -r.dual*(1+(r.value+r.target)*r.perSlack), &r.gradient)
	}
	s.factors.solve(s.step)
	var fastest float64 // relative fall of a slack or dual
	for i := range s.rows {
		r := &s.rows[i]
		tangent := r.value + dot(&r.gradient, s.step.from(r.first))
		growth := (tangent + r.target) * r.perSlack
		r.slackStep, r.dualStep = margin-tangent-r.slack, growth*r.dual
		if fall := -r.slackStep * r.perSlack; fall > fastest {
			fastest = fall
		}
		if -growth > fastest {
			fastest = -growth
		}
	}
	return 1 / fastest
}

// gapAfter returns the mean of s*z after a step, less the part of each slack
// that already counts as zero.
func (s *Solver) gapAfter(length float64) float64 {
	var sum float64
	for i := range s.rows {
		r := &s.rows[i]
		if slack := r.slack + length*r.slackStep - active*s.tolerance; slack > 0 {
			sum += slack * (r.dual + length*r.dualStep)
		}
	}
	return sum / float64(len(s.rows))
}

func (s *Solver) advance(length float64) {
	for i, step := range s.step {
		s.x[i] += length * step
	}
	for i := range s.rows {
		r := &s.rows[i]
		r.slack += length * r.slackStep
		r.dual += length * r.dualStep
	}
}
