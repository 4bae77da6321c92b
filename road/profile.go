package road

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Height is the altitude at a distance along a road, both in m.
type Height struct{ Position, Altitude float64 }

// Profile is the altitude along a road, in straight lines between heights. The
// road is level before its start and beyond its end. A profile never changes,
// so it is safe for concurrent use.
type Profile struct {
	heights []Height // at least two, the first at 0, positions strictly rising
}

// NewProfile joins heights, in driving order, into a profile that starts at
// position 0. Two altitudes at one position are a jump in the data, which no
// vehicle climbs: the road goes on from the first, and all later heights move
// with it.
func NewProfile(heights []Height) (*Profile, error) {
	kept := make([]Height, 0, len(heights))
	var jumps float64
	for i, h := range heights {
		shifted := Height{h.Position - heights[0].Position, h.Altitude - jumps}
		switch {
		case !finite(shifted.Position) || !finite(shifted.Altitude):
			return nil, fmt.Errorf("height %d (%+v) must hold finite numbers", i, h)
		case i > 0 && h.Position < heights[i-1].Position:
			return nil, fmt.Errorf("height %d at %g m lies before the previous one at %g m; positions must rise",
				i, h.Position, heights[i-1].Position)
		case i > 0 && shifted.Position == kept[len(kept)-1].Position:
			jumps += h.Altitude - heights[i-1].Altitude
		default:
			kept = append(kept, shifted)
		}
	}
	if len(kept) < 2 {
		return nil, errors.New("a profile needs heights at two or more different positions")
	}
	return &Profile{kept}, nil
}

// Length returns the position of the last height, in m.
func (p *Profile) Length() float64 { return p.heights[len(p.heights)-1].Position }

// Heights returns a copy of the profile's points.
func (p *Profile) Heights() []Height { return slices.Clone(p.heights) }

// Altitude returns the altitude at a position, in m.
func (p *Profile) Altitude(position float64) float64 {
	next := p.next(position)
	if next == 0 || next == len(p.heights) {
		return p.heights[max(next-1, 0)].Altitude
	}
	start := p.heights[next-1]
	return start.Altitude + (position-start.Position)*p.gradeBefore(next)
}

// MeanGrade returns rise over run between two positions. If they are the same,
// it returns the grade just ahead.
func (p *Profile) MeanGrade(from, to float64) float64 {
	if to < from {
		from, to = to, from
	}
	first := p.next(from)
	if first == len(p.heights) || to <= p.heights[first].Position {
		return p.gradeBefore(first)
	}
	// In three parts, since a difference of two altitudes would lose its digits over a short run.
	last := p.next(to)
	a, b := p.heights[first], p.heights[last-1]
	climb := (a.Position-from)*p.gradeBefore(first) + (b.Altitude - a.Altitude) + (to-b.Position)*p.gradeBefore(last)
	return climb / (to - from)
}

// next returns the index of the first height beyond a position.
func (p *Profile) next(position float64) int {
	return sort.Search(len(p.heights), func(i int) bool { return p.heights[i].Position > position })
}

// gradeBefore returns the grade of the line that ends at height i.
func (p *Profile) gradeBefore(i int) float64 {
	if i == 0 || i == len(p.heights) {
		return 0
	}
	a, b := p.heights[i-1], p.heights[i]
	return (b.Altitude - a.Altitude) / (b.Position - a.Position)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
