package study

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean over seeds with its 95 % interval.
type Estimate struct {
	Mean   float64
	Margin float64 // half the interval's width; NaN from a single seed
	Seeds  int
}

// estimate uses Student's t, since seeds are few.
func estimate(values []float64) Estimate {
	e := Estimate{Mean: stat.Mean(values, nil), Margin: math.NaN(), Seeds: len(values)}
	if n := float64(len(values)); n > 1 {
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
		e.Margin = t * stat.StdErr(stat.StdDev(values, nil), n)
	}
	return e
}
