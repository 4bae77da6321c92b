package study

import (
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestEstimateAgreesWithTheTTable(t *testing.T) {
	five := estimate([]float64{1, 2, 3, 4, 5})
	expect.Equal(t, "mean", five.Mean, 3.0)
	expect.Within(t, "margin of five", five.Margin(), 2.776*math.Sqrt(2.5/5), 0.001)
	expect.Within(t, "margin of two", estimate([]float64{0, 2}).Margin(), 12.706, 0.001)
	expect.Equal(t, "one seed has no interval", estimate([]float64{7}).cells(1), []string{"7", "", "", "1"})
}
