package stats

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// alarmRate returns the percentage of samples, standard normal but for a shift of the first value, in which
// an outlier is found. With a shift, it must be that value.
func alarmRate(seeds int, shift, minGap float64) float64 {
	const samples = 4000
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, seeds)
	alarms := 0.0
	for range samples {
		for i := range values {
			values[i] = random.NormFloat64()
		}
		values[0] += shift
		if found := Outliers(values, minGap); len(found) > 0 && (shift == 0 || slices.Contains(found, 0)) {
			alarms++
		}
	}
	return 100 * alarms / samples
}

func TestOutliersAreRareInNormalDataAndFoundWhenFar(t *testing.T) {
	for _, seeds := range []int{3, 4, 5, 10, 30} {
		byChance, near, far := alarmRate(seeds, 0, 0), alarmRate(seeds, 10, 0), alarmRate(seeds, 50, 0)
		t.Logf("%d seeds: false alarms %.1f %%, found at 10 σ %.0f %%, at 50 σ %.0f %%", seeds, byChance, near, far)
		low, high := 0.2, 1.3 // Repeated tests on the same values keep the rate below the level.
		if seeds == 3 {
			low, high = 8, 11 // 3·P(|t| > 20) is 9.5 % with one degree of freedom.
		}
		expect.Between(t, fmt.Sprintf("false alarms in %d seeds", seeds), byChance, low, high)
		expect.Between(t, fmt.Sprintf("found in %d seeds", seeds), far, 90, 100)
	}
}

func TestOutliersOfKnownSamples(t *testing.T) {
	for name, c := range map[string]struct {
		values []float64
		want   []int
	}{
		"two seeds":             {[]float64{0, 50}, nil},
		"three seeds":           {[]float64{0, 22, 1}, []int{1}},
		"a low one":             {[]float64{0.2, -0.1, 0, -9, 0.3}, []int{3}},
		"too small to matter":   {[]float64{0, 0, 0, 0, 0.9}, nil},
		"all the same":          {[]float64{2, 2, 2}, nil},
		"a wide spread":         {[]float64{-20, 5, 30, 12, -4}, nil},
		"two that hide another": {[]float64{0, 20, 0.3, -0.2, 0.1, 21, 0.4, -0.3, 0, 0.2}, []int{5, 1}},
	} {
		expect.Equal(t, name, Outliers(c.values, 1), c.want)
	}
}
