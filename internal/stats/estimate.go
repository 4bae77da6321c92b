// Package stats gives 95 % confidence intervals for replicated simulations: of a mean, and of the
// difference or change between paired runs. One seed is one replication. It knows nothing of traffic.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean over seeds with its 95 % confidence interval.
type Estimate struct {
	Mean      float64
	Low, High float64 // NaN if there is only one seed
	Seeds     int
}

// Mean estimates the mean of values, one for each seed. The interval is Student's t, because seeds are few.
func Mean(values []float64) Estimate {
	n := len(values)
	mean := stat.Mean(values, nil)
	margin := math.NaN()
	if n > 1 {
		margin = tQuantile(n) * stat.StdErr(stat.StdDev(values, nil), float64(n))
	}
	return Estimate{Mean: mean, Low: mean - margin, High: mean + margin, Seeds: n}
}

// tQuantile returns the factor of the standard error in a two-sided 95 % interval.
func tQuantile(seeds int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(seeds - 1)}.Quantile(0.975)
}

// Margin is half the width of the interval.
func (e Estimate) Margin() float64 { return (e.High - e.Low) / 2 }

// Verdict says on which side of zero the interval of a change or a difference lies.
type Verdict string

// The verdicts, as the result files spell them.
const (
	Lower      Verdict = "lower"
	Higher     Verdict = "higher"
	Undetected Verdict = "no detectable change"
	OneSeed    Verdict = "one seed"
)

// Verdict compares the interval with zero. It makes sense only for a change or a difference.
func (e Estimate) Verdict() Verdict {
	const roundingError = 1e-9
	switch {
	case e.Seeds < 2:
		return OneSeed
	case e.High < -roundingError:
		return Lower
	case e.Low > roundingError:
		return Higher
	}
	return Undetected
}

// Detected reports whether the interval lies wholly above or wholly below zero.
func (e Estimate) Detected() bool { return e.Verdict() == Lower || e.Verdict() == Higher }
