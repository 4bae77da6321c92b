// Package road describes the slope and the speed limit along one route, by the
// distance from its start. All quantities are SI.
package road

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"sort"
)

// Segment is a stretch with one speed limit and one slope.
type Segment struct {
	Length float64 // m
	Limit  float64 // m/s
	Grade  float64 // rise over run
}

// Road is a row of segments. The first and the last go on without end.
type Road struct {
	segments []Segment
	starts   []float64 // m from the start of the road
	climbs   []float64 // the integral of the grade up to each start
}

// New joins segments into a road. Segments of no length are dropped.
func New(segments ...Segment) (*Road, error) {
	r := &Road{}
	var start, climb float64
	for i, s := range segments {
		sum := s.Length + s.Limit + s.Grade
		if math.IsNaN(sum) || math.IsInf(sum, 0) || s.Length < 0 || s.Limit < 0 {
			return nil, fmt.Errorf("road segment %d (%+v) must hold finite numbers, and no negative length or limit", i, s)
		}
		if s.Length == 0 {
			continue
		}
		r.segments = append(r.segments, s)
		r.starts = append(r.starts, start)
		r.climbs = append(r.climbs, climb)
		start += s.Length
		climb += s.Length * s.Grade
	}
	if len(r.segments) == 0 {
		return nil, errors.New("a road needs a segment that is longer than zero")
	}
	return r, nil
}

// MeanGrade returns the grade averaged between two positions.
func (r *Road) MeanGrade(from, to float64) float64 {
	first, last := r.index(from), r.index(to)
	if first == last {
		return r.segments[first].Grade
	}
	climb := func(i int, position float64) float64 {
		return r.climbs[i] + (position-r.starts[i])*r.segments[i].Grade
	}
	return (climb(last, to) - climb(first, from)) / (to - from)
}

// Limits yields the start and the limit of each segment from one position up
// to, but not including, another. The first start is from itself.
func (r *Road) Limits(from, to float64) iter.Seq2[float64, float64] {
	return func(yield func(start, limit float64) bool) {
		i := r.index(from)
		if !yield(from, r.segments[i].Limit) {
			return
		}
		for i++; i < len(r.segments) && r.starts[i] < to; i++ {
			if !yield(r.starts[i], r.segments[i].Limit) {
				return
			}
		}
	}
}

// LowestLimit returns the lowest of the [Road.Limits] between two positions,
// and where it first applies.
func (r *Road) LowestLimit(from, to float64) (start, limit float64) {
	limit = math.Inf(1)
	for s, l := range r.Limits(from, to) {
		if l < limit {
			start, limit = s, l
		}
	}
	return start, limit
}

func (r *Road) index(position float64) int {
	after := sort.Search(len(r.starts), func(i int) bool { return r.starts[i] > position })
	return max(after-1, 0)
}
