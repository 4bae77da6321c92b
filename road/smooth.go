package road

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// DefaultSmoothing is a window, in m, that suits heights from maps and GPS. It
// is about as long as the shortest crest of a motorway.
const DefaultSmoothing = 300.0

const spacing = 10.0 // m between the points of a smoothed profile, at most

// Smooth returns the profile without the errors of maps and GPS, with a point
// about every 10 m. Spikes up to about a window wide are removed, steps are
// spread thinly, and waves are damped: by half if they are a window long, and
// by 6 % if twice that. A constant grade stays as it is. The window is in m;
// unless it is above zero, Smooth returns p.
func (p *Profile) Smooth(window float64) *Profile {
	if !(window > 0) {
		return p
	}
	cells := int(math.Ceil(p.Length() / spacing))
	cell := p.Length() / float64(cells)
	heights := make([]Height, cells+1)
	altitudes := make([]float64, cells+1)
	for i := range heights {
		heights[i].Position = p.Length() * (float64(i) / float64(cells))
		altitudes[i] = p.Altitude(heights[i].Position)
	}
	width := min(window/cell, maxWidth)
	altitudes = removeFaults(altitudes, cell, int(width))
	dampWaves(altitudes, width)
	for i := range heights {
		heights[i].Altitude = altitudes[i]
	}
	return &Profile{heights}
}

// maxWidth bounds a window, in cells, so that dampWaves' equations stay solvable in float64.
const maxWidth = 5000

// dampWaves replaces evenly spaced values y by the z that minimises
// |y - z|² + λ|Dz|², where D takes second differences (Whittaker's smoother).
// A wave of ω radians a cell keeps 1/(1 + λω⁴) of its height, so half at the
// given wavelength in cells.
func dampWaves(y []float64, wavelength float64) {
	n := len(y) - 2
	lambda := math.Pow(wavelength/(2*math.Pi), 4)
	if n < 1 || wavelength < 1 {
		return
	}
	// z = y - Dᵀ(DDᵀ + I/λ)⁻¹Dy. In this form a straight line, with Dy = 0, suffers no rounding.
	row := []float64{6 + 1/lambda, -4, 1} // from the diagonal on
	system := blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: 2, Stride: len(row), Data: slices.Repeat(row, n)}
	x := make([]float64, n)
	for i := range x {
		x[i] = y[i] - 2*y[i+1] + y[i+2]
	}
	factor, _ := lapack64.Pbtrf(system) // it is positive definite
	lapack64.Pbtrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: x})
	for i, v := range x {
		y[i] -= v
		y[i+1] += 2 * v
		y[i+2] -= v
	}
}
