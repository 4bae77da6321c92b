package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestEstimateAgreesWithTheTTable(t *testing.T) {
	five := estimate([]float64{1, 2, 3, 4, 5})
	expect.Equal(t, "mean", five.Mean, 3.0)
	expect.Within(t, "margin of five", five.Margin(), 2.776*math.Sqrt(2.5/5), 0.001)
	expect.Within(t, "margin of two", estimate([]float64{0, 2}).Margin(), 12.706, 0.001)
	expect.Equal(t, "one seed has no interval", estimate([]float64{7}).cells(1), []string{"7", "", "", "1"})
}

// coverage is the per cent of made-up studies whose interval holds the truth.
func coverage(truth float64, study func(*rand.Rand) Estimate) float64 {
	const studies = 4000 // so chance moves a coverage of 95 % by about 0.35 points
	random, hits := rand.New(rand.NewPCG(1, 2)), 0.0
	for range studies {
		if e := study(random); e.Low <= truth && truth <= e.High {
			hits++
		}
	}
	return 100 * hits / studies
}

// addSeeds makes up a saving of 5 %, on a level that differs far more from seed to seed.
func (p *pairs) addSeeds(random *rand.Rand, total int) {
	for len(p.own) < total {
		base := 100 + 10*random.NormFloat64()
		p.own, p.base = append(p.own, base*(0.95+0.02*random.NormFloat64())), append(p.base, base)
	}
}

func TestIntervalsCoverTheTruth95TimesIn100(t *testing.T) {
	for _, seeds := range []int{2, 5, 10, 30} {
		for name, c := range map[string]struct {
			truth float64
			of    func(pairs) Estimate
		}{
			"mean":            {100, func(p pairs) Estimate { return estimate(p.base) }},
			"difference":      {-5, pairs.difference},
			"change":          {-5, func(p pairs) Estimate { e, _ := p.change(seedBySeed); return e }},
			"change of means": {-5, fieller},
		} {
			if seeds == 2 && name == "change of means" {
				continue // two seeds seldom show the baseline to be above zero, and then none is given
			}
			covered := coverage(c.truth, func(random *rand.Rand) Estimate {
				var p pairs
				p.addSeeds(random, seeds)
				return c.of(p)
			})
			t.Logf("%s, %d seeds: %.1f %%", name, seeds, covered)
			expect.Near(t, fmt.Sprintf("%s from %d seeds", name, seeds), covered, 95, 1.2)
		}
	}
}

// fieller claims nothing where no change is given.
func fieller(p pairs) Estimate {
	if e, given := p.changeOfMeans(); given {
		return e
	}
	return Estimate{Low: math.Inf(-1), High: math.Inf(1)}
}

func TestIntervalsOfRareEventsCoverTheTruth(t *testing.T) {
	covered := coverage(50, func(random *rand.Rand) Estimate {
		var p pairs
		for range 10 {
			p.own, p.base = append(p.own, distuv.Poisson{Lambda: 3, Src: random}.Rand()), append(p.base, distuv.Poisson{Lambda: 2, Src: random}.Rand())
		}
		return fieller(p)
	})
	t.Logf("%.1f %%", covered)
	expect.Near(t, "coverage", covered, 95, 1.2)
}

// Stopping when an interval happens to be narrow costs some coverage. This bounds how much.
func TestAddingSeedsKeepsTheCoverage(t *testing.T) {
	for _, points := range []float64{1.5, 1, 0.7, 0.4} {
		wanted := spec.Precision{Points: points, MaxSeeds: 1000}
		covered := coverage(-5, func(random *rand.Rand) (e Estimate) {
			var p pairs
			for seeds := spec.LeastSeeds; seeds > len(p.own); seeds = nextSeeds(wanted, seeds, e.Margin()) {
				p.addSeeds(random, seeds)
				e, _ = p.change(seedBySeed)
			}
			expect.Between(t, "margin", e.Margin(), 0, points)
			return e
		})
		t.Logf("± %g points: %.1f %%", points, covered)
		expect.Between(t, fmt.Sprintf("coverage at ± %g points", points), covered, 93, 96.2)
	}
}

func TestAChangeOfMeansAgreesWithItsDifference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seeds := rapid.IntRange(2, 8).Draw(t, "seeds")
		counts := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 30), func(n int) float64 { return float64(n) }), seeds, seeds)
		p := pairs{counts.Draw(t, "own"), counts.Draw(t, "base")}
		if change, given := p.changeOfMeans(); given {
			expect.Equal(t, "verdict", change.Verdict(), p.difference().Verdict())
			expect.Between(t, "change", change.Mean, change.Low-1e-6, change.High+1e-6)
			expect.Between(t, "lower end", change.Low, -100, math.Inf(1))
		}
	})
}

func TestARiseFromZeroHasNoChangeInPerCent(t *testing.T) {
	_, given := pairs{own: []float64{1, 9, 1}, base: []float64{1, 0, 1}}.change(seedBySeed)
	expect.Equal(t, "a change that leaves out the worst seed", given, false)
}
