// Package bounds checks that the numbers which users set lie in their ranges.
package bounds

import (
	"fmt"
	"math"
)

// Number is a named value with its range. It must be finite too.
type Number struct {
	Name  string
	Value float64

	mayBeZero bool
	most      float64
}

// Positive returns a number that must be above zero.
func Positive(name string, value float64) Number {
	return Number{Name: name, Value: value, most: math.MaxFloat64}
}

// NotNegative returns a number that must be zero or more.
func NotNegative(name string, value float64) Number {
	return Number{Name: name, Value: value, mayBeZero: true, most: math.MaxFloat64}
}

// AtMost adds an upper bound. One of 1 makes the number a share.
func (n Number) AtMost(most float64) Number {
	n.most = most
	return n
}

// Fault says what is wrong, in words that follow the name. It is empty if nothing is.
func (n Number) Fault() string {
	switch {
	case math.IsNaN(n.Value) || math.IsInf(n.Value, 0):
		return "must be a finite number"
	case n.Value < 0 && n.mayBeZero:
		return "must be zero or more"
	case n.Value <= 0 && !n.mayBeZero:
		return "must be above zero"
	case n.Value > 1 && n.most == 1:
		return "is a share from 0 to 1 (0.3 is 30 %)"
	case n.Value > n.most:
		return fmt.Sprintf("must be at most %g", n.most)
	}
	return ""
}
