package study

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/slipstream-sim/slipstream/internal/units"
)

// Estimate is a mean over seeds with its 95 % interval.
type Estimate struct {
	Mean      float64
	Low, High float64 // NaN from a single seed
	Seeds     int
}

// Margin is half the interval's width.
func (e Estimate) Margin() float64 { return (e.High - e.Low) / 2 }

// Verdict is what the interval of a change allows one to say.
type Verdict string

// The verdicts.
const (
	Lower      Verdict = "lower"
	Higher     Verdict = "higher"
	Undetected Verdict = "no detectable change"
	OneSeed    Verdict = "one seed"
)

// Verdict takes the estimate for that of a change.
func (e Estimate) Verdict() Verdict {
	const rounding = 1e-9
	switch {
	case e.Seeds < 2:
		return OneSeed
	case e.High < -rounding:
		return Lower
	case e.Low > rounding:
		return Higher
	}
	return Undetected
}

// estimate uses Student's t, since seeds are few.
func estimate(values []float64) Estimate {
	mean, margin := stat.Mean(values, nil), math.NaN()
	if n := len(values); n > 1 {
		margin = tQuantile(n) * stat.StdErr(stat.StdDev(values, nil), float64(n))
	}
	return Estimate{mean, mean - margin, mean + margin, len(values)}
}

func tQuantile(seeds int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(seeds - 1)}.Quantile(0.975)
}

// pairs holds a metric under a strategy and under its baseline, seed by seed.
type pairs struct{ own, base []float64 }

func (p pairs) difference() Estimate {
	return estimate(floats.SubTo(make([]float64, len(p.own)), p.own, p.base))
}

// change is in per cent. There is none if the baseline may be zero: to skip such seeds would hide the worst rises.
func (p pairs) change(how comparison) (Estimate, bool) {
	if how == byMeans {
		return p.changeOfMeans()
	}
	var changes []float64
	for i, own := range p.own {
		if change := (own/p.base[i] - 1) / units.Percent; math.IsInf(change, 0) {
			return Estimate{}, false
		} else if !math.IsNaN(change) {
			changes = append(changes, change)
		}
	}
	return estimate(changes), how == seedBySeed && changes != nil
}

// changeOfMeans has Fieller's interval: all r for which a t test accepts that own − (1 + r)·base has a mean of zero.
// So it spans zero exactly when the interval of the difference does.
func (p pairs) changeOfMeans() (Estimate, bool) {
	n, differences := len(p.own), floats.SubTo(make([]float64, len(p.own)), p.own, p.base)
	difference, base := stat.Mean(differences, nil), stat.Mean(p.base, nil)
	e := Estimate{difference / base / units.Percent, math.NaN(), math.NaN(), n}
	if n == 1 || base <= 0 {
		return e, base > 0
	}
	k := math.Pow(tQuantile(n), 2) / float64(n)
	a := base*base - k*stat.Variance(p.base, nil)
	b := difference*base - k*stat.Covariance(differences, p.base, nil)
	c := difference*difference - k*stat.Variance(differences, nil)
	root := math.Sqrt(max(b*b-a*c, 0))
	e.Low, e.High = max((b-root)/a, -1)/units.Percent, (b+root)/a/units.Percent // no count falls below zero
	return e, a > 0
}
