package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Mix holds a ratio, such as fuel for each kilometre, of a whole that consists of parts.
//
// The ratio of the totals also changes when the parts' shares do, and can then fall while that of each part rises.
// A Mix weights both sides by the baseline's shares, as a Laspeyres index does. So its difference and its
// change always lie between those of the parts, as [Pairs] estimates them.
type Mix struct{ seeds [][]Part }

// Part is one part in one seed. It is left out of a seed in which a ratio is not finite.
type Part struct {
	Own, Base float64
	// Weight is the denominator of Base, such as the distance driven under the baseline.
	Weight float64
}

func (p Part) isKnown() bool {
	sum := p.Own + p.Base
	return p.Weight > 0 && !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// Add appends one more seed, unless none of its parts is known. The parts have the same order in every seed.
func (m *Mix) Add(parts []Part) {
	for _, part := range parts {
		if part.isKnown() {
			m.seeds = append(m.seeds, parts)
			return
		}
	}
}

// Pairs returns a value and its baseline for each seed, for [Pairs.Difference] and [Pairs.ChangeOfMeans].
func (m *Mix) Pairs() Pairs {
	weight := func(p Part) float64 { return p.Weight }
	return Pairs{
		Own:  m.blend(weight, func(p Part) float64 { return p.Own }),
		Base: m.blend(weight, func(p Part) float64 { return p.Base }),
	}
}

// MeanOfChanges is like [Pairs.MeanOfChanges]. A part's change counts by its share of the baseline's numerator.
func (m *Mix) MeanOfChanges() (e Estimate, ok bool) {
	for _, parts := range m.seeds {
		for _, p := range parts {
			if p.isKnown() && p.Base == 0 && p.Own != 0 { // This part has no change in per cent, but the whole may.
				pairs := m.Pairs()
				return pairs.MeanOfChanges()
			}
		}
	}
	changes := m.blend(
		func(p Part) float64 { return p.Weight * p.Base },
		func(p Part) float64 { return percentChange(p.Own, p.Base) })
	return Mean(changes), changes != nil
}

// blend returns a number for each seed that has any weight. Their mean is Σ W·X over the parts, where W is a part's
// mean share of the weight, and X its mean value. A plain mean of each seed's Σ w·x could leave the range of the X.
//
// The numbers are Σ (w·X + W·(x − X)), the first-order expansion of that sum. So their spread
// holds the chance in the shares as well as that in the values, and gives the interval by the delta method.
func (m *Mix) blend(weight, value func(Part) float64) []float64 {
	var seeds [][]Part
	var totals []float64
	counts := func(p Part) bool { return p.isKnown() && weight(p) != 0 }
	for _, parts := range m.seeds {
		var total float64
		for _, p := range parts {
			if counts(p) {
				total += weight(p)
			}
		}
		if total != 0 {
			seeds, totals = append(seeds, parts), append(totals, total)
		}
	}
	if seeds == nil {
		return nil
	}
	blended := make([]float64, len(seeds))
	for part := range seeds[0] {
		var present []int
		var shares, values []float64
		for seed, parts := range seeds {
			if p := parts[part]; counts(p) {
				present = append(present, seed)
				shares, values = append(shares, weight(p)/totals[seed]), append(values, value(p))
			}
		}
		// The mean share over the part's own seeds makes up for the others, which add nothing to its mean value.
		meanShare, meanValue := stat.Mean(shares, nil), stat.Mean(values, nil)
		for i, seed := range present {
			blended[seed] += shares[i]*meanValue + meanShare*(values[i]-meanValue)
		}
	}
	return blended
}
