// Package quick has min and max for inner loops, where the built-in ones spend
// most of their time on NaN and the sign of zero.
package quick

// Min returns the lesser of a and b, or a if either is NaN.
func Min(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// Max returns the greater of a and b, or a if either is NaN.
func Max(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
