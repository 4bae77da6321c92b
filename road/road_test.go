package road

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// Whole-metre segments let a walk, metre by metre, serve as the oracle.
func TestAgainstAWalk(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var segments, metres []Segment
		for range rapid.IntRange(1, 8).Draw(t, "segments") {
			s := Segment{
				Length: float64(rapid.IntRange(1, 30).Draw(t, "length")),
				Limit:  float64(rapid.IntRange(5, 9).Draw(t, "limit")),
				Grade:  rapid.Float64Range(-0.1, 0.1).Draw(t, "grade"),
			}
			segments = append(segments, s, Segment{Limit: 1})
			for range int(s.Length) {
				metres = append(metres, s)
			}
		}
		r, err := New(segments...)
		if err != nil {
			t.Fatal(err)
		}
		from := rapid.IntRange(-10, len(metres)+10).Draw(t, "from")
		to := from + rapid.IntRange(1, 100).Draw(t, "span")

		climb := 0.0
		wantStart := 0.0
		wantLimit := math.Inf(1)
		for m := from; m < to; m++ {
			s := metres[min(max(m, 0), len(metres)-1)]
			climb += s.Grade
			if s.Limit < wantLimit {
				wantStart = float64(m)
				wantLimit = s.Limit
			}
		}
		if got, want := r.MeanGrade(float64(from), float64(to)), climb/float64(to-from); math.Abs(got-want) > 1e-12 {
			t.Errorf("mean grade = %g, want %g", got, want)
		}
		if start, limit := r.LowestLimit(float64(from), float64(to)); start != wantStart || limit != wantLimit {
			t.Errorf("lowest limit = %g at %g, want %g at %g", limit, start, wantLimit, wantStart)
		}
	})
}

func TestImpossibleRoads(t *testing.T) {
	for name, segments := range map[string][]Segment{
		"empty":           nil,
		"no length":       {{Limit: 20}},
		"negative length": {{Length: -1, Limit: 20}},
		"negative limit":  {{Length: 1, Limit: -20}},
		"NaN grade":       {{Length: 1, Limit: 20, Grade: math.NaN()}},
	} {
		if _, err := New(segments...); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
