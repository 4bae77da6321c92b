package qcqp

import "math"

// window is a row's coefficients, or the part of a vector that they multiply.
// The functions here and in band.go are the inner loops. They are written out
// for a Width of 6 because the compiler does not unroll.
type window = [Width]float64

// vector has Width-1 zeros after the last variable, so every window is whole.
type vector []float64

func (v vector) from(first int) *window { return (*window)(v[first:]) }

func dot(a, b *window) float64 {
	return (a[0]*b[0] + a[1]*b[1]) + (a[2]*b[2] + a[3]*b[3]) + (a[4]*b[4] + a[5]*b[5])
}

// addScaled adds scale*a to sum.
func addScaled(sum *window, scale float64, a *window) {
	sum[0] += scale * a[0]
	sum[1] += scale * a[1]
	sum[2] += scale * a[2]
	sum[3] += scale * a[3]
	sum[4] += scale * a[4]
	sum[5] += scale * a[5]
}

// largest returns the largest magnitude among values.
func largest(values []float64) float64 {
	var most float64
	for _, v := range values {
		if size := math.Abs(v); size > most {
			most = size
		}
	}
	return most
}

// zeroed returns n zero values, in the storage of s if they fit.
func zeroed[S ~[]E, E any](s S, n int) S {
	if cap(s) < n {
		return make(S, n)
	}
	clear(s[:n])
	return s[:n]
}
