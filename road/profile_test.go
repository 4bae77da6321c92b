package road

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// through makes a profile of positions and altitudes in turn.
func through(t expect.T, numbers ...float64) *Profile {
	t.Helper()
	var heights []Height
	for i := 0; i < len(numbers); i += 2 {
		heights = append(heights, Height{numbers[i], numbers[i+1]})
	}
	p, err := NewProfile(heights)
	expect.NoError(t, err)
	return p
}

func TestProfileStartsAtZeroAndDropsJumps(t *testing.T) {
	p := through(t, 500, 10, 600, 12, 600, 40, 600, 50, 800, 46)
	p.Heights()[0].Altitude = 99
	expect.Equal(t, "heights", p.Heights(), []Height{{0, 10}, {100, 12}, {300, 8}})
	for position, want := range map[float64][2]float64{
		-5: {10, 0}, 0: {10, 0.02}, 50: {11, 0.02}, 100: {12, -0.02}, 300: {8, 0}, 900: {8, 0},
	} {
		expect.Equal(t, "altitude and grade", [2]float64{p.Altitude(position), p.MeanGrade(position, position)}, want)
	}
	expect.Equal(t, "allocations", testing.AllocsPerRun(10, func() { p.MeanGrade(20, 250) }), 0)
}

func TestBadHeights(t *testing.T) {
	for want, heights := range map[string][]Height{
		"two or more":         nil,
		"different positions": {{1, 0}, {1, 5}},
		"must rise":           {{0, 0}, {9, 0}, {8, 0}},
		"finite":              {{0, 0}, {9, math.NaN()}},
	} {
		_, err := NewProfile(heights)
		expect.Error(t, err, want)
	}
}

func TestMeanGradeAgainstAWalk(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := []float64{0, 0}
		metres := []float64(nil)
		for range rapid.IntRange(1, 8).Draw(t, "lines") {
			length := rapid.IntRange(1, 30).Draw(t, "length")
			grade := rapid.Float64Range(-0.1, 0.1).Draw(t, "grade")
			for range length {
				metres = append(metres, grade)
			}
			numbers = append(numbers, float64(len(metres)), numbers[len(numbers)-1]+grade*float64(length))
		}
		p := through(t, numbers...)
		from := rapid.IntRange(-10, len(metres)+10).Draw(t, "from")
		span := rapid.IntRange(1, 100).Draw(t, "span")
		var climb float64
		for i := max(from, 0); i < min(from+span, len(metres)); i++ {
			climb += metres[i]
		}
		a, b := float64(from), float64(from+span)
		expect.Near(t, "climb", p.Altitude(b)-p.Altitude(a), climb, 1e-12)
		expect.Near(t, "grade", p.MeanGrade(a, b), climb/float64(span), 1e-12)
		expect.Equal(t, "grade backwards", p.MeanGrade(b, a), p.MeanGrade(a, b))
	})
}
