package qcqp

import "math"

// singular is the share of its diagonal element below which a pivot shows that
// the cost is flat in some direction.
const singular = 1e-12

// cost is half the sum of squares, xᵀ*hessian*x/2 + linearᵀ*x, less a constant.
type cost struct {
	hessian band
	linear  vector
	// softest and stiffest are the extreme pivots of the hessian. They give
	// the scale of the multipliers.
	softest, stiffest float64
}

func (c *cost) load(p *Problem) {
	c.hessian = zeroed(c.hessian, p.Variables+Width-1)
	c.linear = zeroed(c.linear, p.Variables+Width-1)
	for i := range p.Residuals {
		if r := &p.Residuals[i]; !r.constant() {
			c.hessian.addOuter(r.First, 1, &r.Coefficients)
			addScaled(c.linear.from(r.First), r.Offset, &r.Coefficients)
		}
	}
}

// minimize sets x to the unconstrained minimum, and measures the curvature.
func (c *cost) minimize(x vector, factors cholesky) error {
	factors.factorize(c.hessian)
	c.softest = math.Inf(1)
	c.stiffest = 0
	for i := range len(x) - (Width - 1) {
		if !finite(c.hessian[i][0]) {
			return errOverflow
		}
		pivot := 1 / factors[i][0]
		if !(pivot > singular*c.hessian[i][0]) {
			return errNotConvex
		}
		c.softest = min(c.softest, pivot)
		c.stiffest = max(c.stiffest, pivot)
		x[i] = -c.linear[i]
	}
	factors.solve(x)
	if !allFinite(x) {
		return errOverflow
	}
	return nil
}

// gradient sets g to the gradient at x.
func (c *cost) gradient(g, x vector) {
	copy(g, c.linear)
	for i := range len(x) - (Width - 1) {
		h := &c.hessian[i]
		diagonal := g[i] + dot(h, x.from(i))
		addScaled(g.from(i), x[i], h)
		g[i] = diagonal
	}
}
