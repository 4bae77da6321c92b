package qcqp

import "math"

const (
	// feasibility is how far outside a constraint a solution may lie.
	feasibility = 1e-9
	// rounding is the error allowed in a sum, as a share of its terms.
	rounding = 1e-13
	// active is the number of tolerances within which a row counts as active.
	active = 10
	// accuracy is how far an inactive constraint may push the solution.
	accuracy = 1e-7
	// horizon is the distance, over the size of x, beyond which a feasible
	// point is not worth looking for.
	horizon = 1e6
)

// violation returns the largest value of a row, or NaN if any is NaN.
func (s *Solver) violation() float64 {
	var worst float64
	for i := range s.rows {
		worst = max(worst, s.rows[i].value)
	}
	return worst
}

// optimal reports whether the Karush-Kuhn-Tucker conditions hold. Each row and
// variable is judged alone, since one heavy penalty would hide all the others
// in a test relative to the whole cost. NaN fails every comparison.
func (s *Solver) optimal() bool {
	gap := s.negligibleGap()
	for i := range s.rows {
		r := &s.rows[i]
		complementary := -r.value <= active*s.tolerance || -r.value*r.dual <= gap
		if !(r.value <= s.tolerance && complementary) {
			return false
		}
	}
	return s.stationary()
}

// negligibleGap is a product of slack and dual that moves x by about accuracy.
func (s *Solver) negligibleGap() float64 { return accuracy * accuracy * s.cost.softest }

// stationary reports whether the gradient of the Lagrangian vanishes.
func (s *Solver) stationary() bool {
	copy(s.residual, s.gradient)
	size := largest(s.x)
	for i := range s.magnitude {
		s.magnitude[i] = math.Abs(s.cost.linear[i]) + s.cost.hessian[i][0]*size
	}
	for i := range s.rows {
		r := &s.rows[i]
		addScaled(s.residual.from(r.first), r.dual, &r.gradient)
		r.addMagnitude(s.magnitude.from(r.first), size)
	}
	for i, residual := range s.residual {
		if !(finite(residual) && math.Abs(residual) <= feasibility*s.cost.softest+rounding*s.magnitude[i]) {
			return false
		}
	}
	return true
}

// infeasible reports whether the duals show that no feasible point is near, or
// have overflowed. By convexity a feasible y has 0 ≥ zᵀg(y) ≥ zᵀg(x) + zᵀJ(y-x),
// so it lies at least zᵀg(x)/|Jᵀz| from x.
func (s *Solver) infeasible() bool {
	var excess float64
	for i := range s.rows {
		excess += s.rows[i].dual * (s.rows[i].value - s.tolerance)
	}
	if excess <= 0 {
		return false
	}
	clear(s.residual)
	for i := range s.rows {
		r := &s.rows[i]
		addScaled(s.residual.from(r.first), r.dual, &r.gradient)
	}
	return !(excess <= horizon*(1+largest(s.x))*largest(s.residual))
}
