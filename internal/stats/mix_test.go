package stats

import (
	"math/rand/v2"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAMixOfOneSeedIsALaspeyresIndex(t *testing.T) {
	var m Mix
	m.Add([]Part{{Own: 0.2, Base: 0.4, Weight: 10}, {Own: 0.06, Base: 0.05, Weight: 40}})
	change, _ := m.MeanOfChanges()
	expect.Near(t, "change", change.Mean, 100*((2+2.4)/(4+2)-1), 1e-9)
	pairs := m.Pairs()
	expect.Near(t, "difference", pairs.Difference().Mean, (4.4-6)/50, 1e-12)
}

// Most of the spread is in the shares here, so an interval that took them for known would be far too narrow.
func TestIntervalsOfAMixCoverTheTruth(t *testing.T) {
	for _, seeds := range []int{2, 5, 30} {
		covered := coverage(0.3*-10+0.7*1, func(random *rand.Rand) Estimate {
			var m Mix
			for range seeds {
				share := 0.3 + 0.05*random.NormFloat64()
				m.Add([]Part{
					{Own: 0.9 + 0.005*random.NormFloat64(), Base: 1, Weight: share},
					{Own: 1.01 + 0.002*random.NormFloat64(), Base: 1, Weight: 1 - share},
				})
			}
			e, _ := m.MeanOfChanges()
			return e
		})
		t.Logf("%d seeds: %.1f %%", seeds, covered)
		expect.Near(t, "coverage", covered, 95, 1.2)
	}
}
