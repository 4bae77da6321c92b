package netgeom

import (
	"cmp"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// MaxGrade is the steepest slope of a network that is taken at face value.
// What smoothing leaves steeper is noise, on which a truck would stall.
const MaxGrade = 0.15

// Slopes works out the slopes that the vehicles of one run meet. It is for one goroutine.
type Slopes struct {
	network *sumo.Network
	terrain Terrain
	clipped bool

	// These serve [Slopes.GradeAt], and are filled when it first needs them.
	mainFeeder map[*sumo.Edge]*sumo.Edge
	byEdge     map[*sumo.Edge]edgeSlopes
}

type edgeSlopes struct {
	*road.Profile
	start float64 // of the edge on the profile
}

// NewSlopes returns those of a network on a terrain.
func NewSlopes(network *sumo.Network, terrain Terrain) *Slopes {
	return &Slopes{network: network, terrain: terrain}
}

// Hilly reports whether there are any slopes.
func (s *Slopes) Hilly() bool { return s.network.HasHeights || s.terrain.profile != nil }

// Clipped reports whether any slope so far was steeper than [MaxGrade].
func (s *Slopes) Clipped() bool { return s.clipped }

// GradeAt returns the slope at a place on an edge, for a vehicle whose route is not known.
// It is smoothed along the largest road that leads to the edge and on from it.
func (s *Slopes) GradeAt(edge *sumo.Edge, position float64) float64 {
	if s.byEdge == nil {
		s.byEdge = map[*sumo.Edge]edgeSlopes{}
		s.mainFeeder = map[*sumo.Edge]*sumo.Edge{}
		for to, feeders := range predecessors(s.network) {
			s.mainFeeder[to] = slices.MaxFunc(feeders, compareRoads)
		}
	}
	slopes, known := s.byEdge[edge]
	if !known {
		slopes = s.alongMainRoad(edge)
		s.byEdge[edge] = slopes
	}
	return slopes.MeanGrade(slopes.start+position, slopes.start+position)
}

func (s *Slopes) alongMainRoad(edge *sumo.Edge) edgeSlopes {
	ids := []string{edge.ID}
	extend := func(next func(*sumo.Edge) *sumo.Edge) {
		length := 0.0
		for at := next(edge); at != nil && length < 3*s.terrain.Smoothing; at = next(at) {
			if slices.Contains(ids, at.ID) {
				return
			}
			ids = append(ids, at.ID)
			length += EdgeLength(at)
		}
	}
	extend(func(e *sumo.Edge) *sumo.Edge { return s.mainFeeder[e] })
	slices.Reverse(ids)
	own := len(ids) - 1
	extend(func(e *sumo.Edge) *sumo.Edge {
		if next := successors(e); next != nil {
			return slices.MaxFunc(next, compareRoads)
		}
		return nil
	})
	route, _ := NewRoute(s.network, ids, AnyClass) // The edges are the network's own.
	return edgeSlopes{s.along(route), route.Legs[own].Start}
}

// compareRoads ranks roads by speed and then by lanes. The id settles a tie, so that runs repeat.
func compareRoads(a, b *sumo.Edge) int {
	return cmp.Or(
		cmp.Compare(a.Lanes[0].Speed, b.Lanes[0].Speed),
		cmp.Compare(len(a.Lanes), len(b.Lanes)),
		cmp.Compare(a.ID, b.ID),
	)
}

// along returns the profile of a route. Stretches of the network's heights are smoothed.
// All stretches are joined by their climb, so that the road has no step where the source of heights changes.
func (s *Slopes) along(route *Route) *road.Profile {
	heights := []road.Height{{}}
	for legs := route.Legs; len(legs) > 0 && s.Hilly(); {
		count := s.terrain.stretch(legs)
		start := legs[0].Start
		length := legs[count-1].End() - start
		last := heights[len(heights)-1]
		heights = append(heights, road.Height{Position: max(start, last.Position), Altitude: last.Altitude})
		if from, underProfile := s.terrain.starts[legs[0].Edge]; underProfile {
			heights = s.join(heights, start, cut(s.terrain.profile, from, from+length), math.MaxFloat32)
		} else if raw, err := road.NewProfile(networkHeights(legs[:count])); err == nil { // Else it has no length.
			heights = s.join(heights, start, raw.Smooth(s.terrain.Smoothing).Heights(), MaxGrade)
		}
		legs = legs[count:]
	}
	last := heights[len(heights)-1]
	heights = append(heights, road.Height{Position: last.Position + 1, Altitude: last.Altitude})
	profile, _ := road.NewProfile(heights) // The heights are finite and in order.
	return profile
}

// join appends the climbs of a stretch that begins at position start, none of them steeper than a grade.
func (s *Slopes) join(heights []road.Height, start float64, stretch []road.Height, steepest float64) []road.Height {
	for i := 1; i < len(stretch); i++ {
		length := stretch[i].Position - stretch[i-1].Position
		climb := stretch[i].Altitude - stretch[i-1].Altitude
		if math.Abs(climb) > steepest*length+1e-9 {
			climb = math.Copysign(steepest*length, climb)
			s.clipped = true
		}
		last := heights[len(heights)-1]
		position := max(start+stretch[i].Position-stretch[0].Position, last.Position)
		heights = append(heights, road.Height{Position: position, Altitude: last.Altitude + climb})
	}
	return heights
}

// cut returns the heights of a profile between two positions, with one at each end.
func cut(profile *road.Profile, from, to float64) []road.Height {
	outside := func(h road.Height) bool { return h.Position <= from || h.Position >= to }
	return slices.Concat(
		[]road.Height{{Position: from, Altitude: profile.Altitude(from)}},
		slices.DeleteFunc(profile.Heights(), outside),
		[]road.Height{{Position: to, Altitude: profile.Altitude(to)}},
	)
}

// networkHeights bridges each junction with a straight line.
func networkHeights(legs []Leg) (heights []road.Height) {
	for _, leg := range legs {
		lane := leg.Edge.Lanes[0]
		shape := lane.Heights
		if shape == nil { // SUMO leaves out a z of zero.
			shape = []sumo.Height{{}, {Position: lane.Length}}
		}
		for _, h := range shape {
			position := leg.Start + h.Position
			if n := len(heights); n > 0 {
				position = max(position, heights[n-1].Position)
			}
			heights = append(heights, road.Height{Position: position, Altitude: h.Altitude})
		}
	}
	return heights
}

// BodySlopes is the slope under a whole vehicle of some length, by the position of its front.
type BodySlopes struct {
	Profile *road.Profile
	Length  float64
}

// MeanGrade implements [road.Slopes].
func (b BodySlopes) MeanGrade(from, to float64) float64 {
	return b.Profile.MeanGrade(max(from-b.Length, min(from, 0)), to)
}
