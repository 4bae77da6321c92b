package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/slipstream-sim/slipstream/internal/units"
)

// Pairs holds a value and its baseline for each seed. Both lists have the same length.
type Pairs struct{ Own, Base []float64 }

// Add appends the pair of one more seed.
func (p *Pairs) Add(own, base float64) {
	p.Own = append(p.Own, own)
	p.Base = append(p.Base, base)
}

func (p *Pairs) differences() []float64 {
	return floats.SubTo(make([]float64, len(p.Own)), p.Own, p.Base)
}

// Difference estimates the mean of own − base.
func (p *Pairs) Difference() Estimate { return Mean(p.differences()) }

// Changes returns each seed's own change in per cent. It is not finite where the baseline is zero.
func (p *Pairs) Changes() []float64 {
	changes := make([]float64, len(p.Own))
	for i, own := range p.Own {
		changes[i] = percentChange(own, p.Base[i])
	}
	return changes
}

func percentChange(own, base float64) float64 { return (own/base - 1) / units.Percent }

// MeanOfChanges estimates the mean of each seed's own change, own/base − 1, in per cent.
//
// A seed in which both values are zero is left out. If the baseline alone is zero in a seed, there is no
// estimate, because leaving that seed out would hide the worst rise.
func (p *Pairs) MeanOfChanges() (e Estimate, ok bool) {
	var changes []float64
	for _, change := range p.Changes() {
		if math.IsInf(change, 0) {
			return Estimate{}, false
		}
		if !math.IsNaN(change) {
			changes = append(changes, change)
		}
	}
	return Mean(changes), changes != nil
}

// ChangeOfMeans estimates mean(own)/mean(base) − 1, in per cent, for values that are never negative.
//
// It has Fieller's interval: all r for which a t test accepts that own − (1 + r)·base has a mean of zero.
// So it spans zero exactly when the interval of the difference does. There is no estimate unless the
// baseline is detectably above zero, because the interval then has no ends.
func (p *Pairs) ChangeOfMeans() (e Estimate, ok bool) {
	n := len(p.Own)
	differences := p.differences()
	difference := stat.Mean(differences, nil)
	base := stat.Mean(p.Base, nil)
	e = Estimate{Mean: difference / base / units.Percent, Low: math.NaN(), High: math.NaN(), Seeds: n}
	if n == 1 || base <= 0 {
		return e, base > 0
	}

	// The ends of the interval are the roots of a·r² − 2b·r + c = 0.
	k := math.Pow(tQuantile(n), 2) / float64(n)
	a := base*base - k*stat.Variance(p.Base, nil)
	b := difference*base - k*stat.Covariance(differences, p.Base, nil)
	c := difference*difference - k*stat.Variance(differences, nil)
	root := math.Sqrt(max(b*b-a*c, 0))
	e.Low = max((b-root)/a, -1) / units.Percent // a value cannot fall by more than 100 %
	e.High = (b + root) / a / units.Percent
	return e, a > 0
}
