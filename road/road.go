// Package road describes the slope and the speed limit along one route, by the
// distance from its start. All quantities are SI.
package road

import (
	"cmp"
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
	// Cruise, in m/s, is a truck's desired speed if that is below the limit, and otherwise zero.
	Cruise float64
	Grade  float64 // rise over run
}

// Road is a row of segments. The first and the last go on without end.
type Road struct {
	segments []Segment
	starts   []float64 // m from the start of the road
	climbs   []float64 // the integral of the grade up to each start
	length   float64
	slopes   Slopes // replaces the segments' grades, if set
}

// Slopes gives the grade along a road. A [Profile] is one.
type Slopes interface {
	MeanGrade(from, to float64) float64
}

// New joins segments into a road. Segments of no length are dropped.
func New(segments ...Segment) (*Road, error) {
	r := &Road{}
	var start, climb float64
	for i, s := range segments {
		sum := s.Length + s.Limit + s.Cruise + s.Grade
		if math.IsNaN(sum) || math.IsInf(sum, 0) || s.Length < 0 || s.Limit < 0 || s.Cruise < 0 {
			return nil, fmt.Errorf("road segment %d (%+v) must hold finite numbers, and no negative length or speed", i, s)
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
	r.length = start
	return r, nil
}

// Length returns the total length of the segments, in m.
func (r *Road) Length() float64 { return r.length }

// Over returns the same road with other slopes.
func (r *Road) Over(slopes Slopes) *Road {
	other := *r
	other.slopes = slopes
	return &other
}

// KnownTo returns the road as seen by a truck that knows the limits only up to a
// position: the segment there goes on to the end. The slopes stay.
func (r *Road) KnownTo(position float64) *Road {
	known := r.Over(r)
	count := r.index(position) + 1
	known.segments, known.starts = r.segments[:count], r.starts[:count]
	return known
}

// Cruise returns a truck's desired speed at a position, in m/s.
func (r *Road) Cruise(position float64) float64 {
	s := r.segments[r.index(position)]
	return min(cmp.Or(s.Cruise, s.Limit), s.Limit)
}

// MeanGrade returns the grade averaged between two positions.
func (r *Road) MeanGrade(from, to float64) float64 {
	if r.slopes != nil {
		return r.slopes.MeanGrade(from, to)
	}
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
