package engine

import "gonum.org/v1/gonum/interp"

// axis is a row of evenly spaced points, so that a look-up needs no search.
type axis struct {
	first   float64
	density float64 // intervals per unit
	points  int
}

func newAxis(first, last float64, points int) axis {
	return axis{first: first, density: float64(points-1) / (last - first), points: points}
}

// at returns the place of point i.
func (a axis) at(i int) float64 { return a.first + float64(i)/a.density }

// locate returns the interval that holds x, and the share of it that lies below x.
// Beyond an end it returns that end.
func (a axis) locate(x float64) (i int, share float64) {
	place := (x - a.first) * a.density
	if place >= float64(a.points-1) {
		return a.points - 2, 1
	}
	if place > 0 {
		i = int(place)
		return i, place - float64(i)
	}
	return 0, 0
}

// curve is a function tabulated on an axis.
type curve struct {
	axis   axis
	values []float64
}

func tabulate(a axis, f func(float64) float64) curve {
	values := make([]float64, a.points)
	for i := range values {
		values[i] = f(a.at(i))
	}
	return curve{a, values}
}

func (c *curve) at(x float64) float64 { return c.in(c.axis.locate(x)) }

// in returns the value at a place that [axis.locate] found.
func (c *curve) in(i int, share float64) float64 { return mix(c.values[i], c.values[i+1], share) }

func mix(from, to, share float64) float64 { return from + share*(to-from) }

// polyline joins two or more points, whose xs must rise, and is level beyond them.
// It searches, so it only serves to fill tables.
func polyline(xs, ys []float64) func(float64) float64 {
	var line interp.PiecewiseLinear
	_ = line.Fit(xs, ys) // documented to return nil always
	return line.Predict
}
