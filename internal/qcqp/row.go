package qcqp

import "math"

// row is a constraint g(x) + slack = 0, scaled so that g is about a distance
// in x, with its part of the iterate.
type row struct {
	first    int
	gradient window  // of g at x
	value    float64 // g(x)

	slack, dual         float64 // s and z, both positive
	slackStep, dualStep float64
	perSlack, perDual   float64 // 1/s and 1/z
	target              float64 // the slack beyond the margin that the step aims at

	curved                      bool
	linear, squared             window
	linearOffset, squaredOffset float64

	index int     // in Problem.Constraints
	scale float64 // g over the constraint as given
}

// load sets a zero row to a constraint that is not constant.
func (r *row) load(c *Constraint, index int) {
	r.index = index
	r.first = c.Linear.First
	r.curved = !c.Squared.constant()
	size := largest(c.Linear.Coefficients[:])
	if r.curved {
		r.first = c.Squared.First
		root := largest(c.Squared.Coefficients[:])
		size = max(size, root*root)
	}
	r.scale = 1 / size
	addScaled(&r.linear, r.scale, &c.Linear.Coefficients)
	r.linearOffset = r.scale * c.Linear.Offset
	if r.curved {
		root := math.Sqrt(r.scale)
		addScaled(&r.squared, root, &c.Squared.Coefficients)
		r.squaredOffset = root * c.Squared.Offset
	} else {
		r.linearOffset += r.scale * c.Squared.Offset * c.Squared.Offset
		r.gradient = r.linear
	}
}

// evaluate sets the value and the gradient.
func (r *row) evaluate(x vector) {
	near := x.from(r.first)
	r.value = r.linearOffset + dot(&r.linear, near)
	if r.curved {
		root := r.squaredOffset + dot(&r.squared, near)
		r.value += root * root
		r.gradient = r.linear
		addScaled(&r.gradient, 2*root, &r.squared)
	}
}

// addMagnitude adds a bound on the terms that make up z*∇g, where no variable
// exceeds size.
func (r *row) addMagnitude(sum *window, size float64) {
	root := math.Abs(r.squaredOffset) + size*largest(r.squared[:])
	for k := range sum {
		sum[k] += r.dual * (math.Abs(r.linear[k]) + 2*root*math.Abs(r.squared[k]))
	}
}
