package bounds

import (
	"math"
	"strconv"
)

// Range is a set of finite numbers. The zero value holds them all.
type Range struct {
	min, max       float64
	hasMin, hasMax bool
	aboveMin       bool // whether min itself is left out
	orZero         bool
}

// Above returns the numbers that are greater than a limit.
func Above(limit float64) Range { return Range{min: limit, hasMin: true, aboveMin: true} }

// AtLeast returns the numbers from a limit up.
func AtLeast(limit float64) Range { return Range{min: limit, hasMin: true} }

// AtMost returns the numbers up to a limit.
func AtMost(limit float64) Range { return Range{}.AtMost(limit) }

// AtMost adds an upper bound.
func (r Range) AtMost(limit float64) Range {
	r.max = limit
	r.hasMax = true
	return r
}

// OrZero adds zero, for a setting in which zero stands for "not set".
func (r Range) OrZero() Range {
	r.orZero = true
	return r
}

// Fault says what is wrong with a value, in words that follow its name. It is empty if nothing is.
func (r Range) Fault(value float64) string {
	tooLow := r.hasMin && (value < r.min || r.aboveMin && value == r.min)
	tooHigh := r.hasMax && value > r.max
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return "must be a finite number"
	case !tooLow && !tooHigh, r.orZero && value == 0:
		return ""
	case tooHigh && r.hasMin && r.min == 0 && r.max == 1:
		return "is a share from 0 to 1 (0.3 is 30 %)"
	case r.min != 0 || r.orZero:
		return "must be " + r.String()
	case tooHigh:
		return "must be at most " + format(r.max)
	case r.aboveMin:
		return "must be above zero"
	}
	return "must be zero or more"
}

// Check returns an error for a value that is outside the range. Its text starts with a subject, such as "it".
func (r Range) Check(subject string, value float64) error {
	if rule := r.Fault(value); rule != "" {
		return &Error{Range: r, subject: subject, rule: rule, value: format(value)}
	}
	return nil
}

// String describes the range, as in "from 1 to 500". It is empty for the zero value.
func (r Range) String() string {
	var text string
	switch {
	case r.aboveMin && r.hasMax:
		text = "above " + format(r.min) + " and at most " + format(r.max)
	case r.aboveMin:
		text = "above " + format(r.min)
	case r.hasMin && r.hasMax:
		text = "from " + format(r.min) + " to " + format(r.max)
	case r.hasMin:
		text = format(r.min) + " or more"
	case r.hasMax:
		text = "at most " + format(r.max)
	}
	if r.orZero {
		return "0, or " + text
	}
	return text
}

// Within returns the numbers that lie in both ranges.
func (r Range) Within(other Range) Range {
	if other.hasMin && (!r.hasMin || other.min > r.min || other.min == r.min && other.aboveMin) {
		r.min, r.hasMin, r.aboveMin, r.orZero = other.min, true, other.aboveMin, other.orZero
	}
	if other.hasMax && (!r.hasMax || other.max < r.max) {
		r = r.AtMost(other.max)
	}
	return r
}

// in returns the range in a unit of which one is scale.
func (r Range) in(scale float64) Range {
	r.min = Round(r.min / scale)
	r.max = Round(r.max / scale)
	return r
}

// Round keeps twelve digits, which hides the rounding error of a conversion between units.
func Round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64) // a formatted number always parses
	return rounded
}
