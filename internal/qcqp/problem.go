package qcqp

import (
	"errors"
	"fmt"
	"math"
)

// Width is the number of neighbouring variables that one row may use.
const Width = 6

// Affine is Offset + sum of Coefficients[k]*x[First+k]. Coefficients that would
// fall beyond the last variable must be zero. If all are zero, First is ignored.
type Affine struct {
	First        int
	Coefficients [Width]float64
	Offset       float64
}

// At returns the function's value at x.
func (a *Affine) At(x []float64) float64 {
	sum := a.Offset
	for k, c := range &a.Coefficients {
		if c != 0 {
			sum += c * x[a.First+k]
		}
	}
	return sum
}

// Constraint is Linear(x) + Squared(x)^2 <= 0. The zero Squared makes it
// linear. Both have the same First if Squared is used.
type Constraint struct {
	Linear, Squared Affine
}

// Problem minimises the sum of the squares of Residuals. They must make the
// cost strictly convex.
type Problem struct {
	Variables   int
	Residuals   []Affine
	Constraints []Constraint
}

var (
	errNotConvex = errors.New("qcqp: the cost is not strictly convex")
	errOverflow  = errors.New("qcqp: the numbers are too large or too small")
)

func (p *Problem) validate() error {
	if p == nil || p.Variables < 1 {
		return errors.New("qcqp: the problem has no variables")
	}
	if len(p.Residuals) < p.Variables {
		return errNotConvex
	}
	for i := range p.Residuals {
		if err := p.Residuals[i].validate(p.Variables); err != nil {
			return fmt.Errorf("qcqp: residual %d: %w", i, err)
		}
	}
	for i := range p.Constraints {
		if err := p.Constraints[i].validate(p.Variables); err != nil {
			return fmt.Errorf("qcqp: constraint %d: %w", i, err)
		}
	}
	return nil
}

func (c *Constraint) validate(variables int) error {
	if err := c.Linear.validate(variables); err != nil {
		return err
	}
	if err := c.Squared.validate(variables); err != nil {
		return err
	}
	if c.Linear.First != c.Squared.First && !c.Squared.constant() && !c.Linear.constant() {
		return fmt.Errorf("its parts start at different variables, %d and %d", c.Linear.First, c.Squared.First)
	}
	return nil
}

func (a *Affine) validate(variables int) error {
	if !finite(a.Offset) {
		return fmt.Errorf("the offset %g is not finite", a.Offset)
	}
	for k, c := range &a.Coefficients {
		switch {
		case c == 0:
		case !finite(c):
			return fmt.Errorf("the coefficient %g is not finite", c)
		case a.First < 0 || a.First >= variables-k:
			return fmt.Errorf("coefficient %d from variable %d is out of range for %d variables", k, a.First, variables)
		}
	}
	return nil
}

func (a *Affine) constant() bool {
	c := &a.Coefficients
	return c[0] == 0 && c[1] == 0 && c[2] == 0 && c[3] == 0 && c[4] == 0 && c[5] == 0
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func allFinite(values []float64) bool {
	for _, v := range values {
		if !finite(v) {
			return false
		}
	}
	return true
}
