package cosim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// MaxGrade is the steepest slope of a network that is taken at face value.
// What smoothing leaves steeper is noise, on which a truck would stall.
const MaxGrade = 0.15

// Terrain says where slopes come from. The zero value takes the network's heights as they are.
type Terrain struct {
	Smoothing float64 // m, for the network's heights
	// profile replaces them on the edges in starts, which holds where on it each begins.
	profile *road.Profile
	starts  map[*sumo.Edge]float64
}

// Lay lays a profile over edges in driving order, from the start of the first.
// It returns their length.
func (t *Terrain) Lay(profile *road.Profile, network *sumo.Network, edges []string) (float64, error) {
	if len(edges) == 0 {
		return 0, errors.New("name the edges that the profile lies on, in driving order")
	}
	along, err := newRoute(network, edges, "ignoring")
	if err != nil {
		return 0, err
	}
	t.profile, t.starts = profile, map[*sumo.Edge]float64{}
	for i, l := range along.legs {
		if _, twice := t.starts[l.edge]; twice {
			return 0, fmt.Errorf("edge %q is listed twice, and can have only one slope", l.edge.ID)
		}
		if i > 0 {
			if _, connected := network.Via(along.legs[i-1].edge, l.edge); !connected {
				return 0, fmt.Errorf("edge %q does not lead to %q; list every edge, in driving order", edges[i-1], edges[i])
			}
		}
		t.starts[l.edge] = l.start
	}
	return along.length, nil
}

// Hilly reports whether there are any slopes.
func (c *Config) Hilly() bool { return c.Network.HasHeights || c.Terrain.profile != nil }

// slopesOf returns the profile along a route. Stretches of the network's heights
// are smoothed, and all stretches are joined by their climb, without a step.
func (r *run) slopesOf(along *route) *road.Profile {
	heights := []road.Height{{}}
	join := func(start float64, stretch []road.Height, steepest float64) {
		for i := 1; i < len(stretch); i++ {
			length, climb := stretch[i].Position-stretch[i-1].Position, stretch[i].Altitude-stretch[i-1].Altitude
			if math.Abs(climb) > steepest*length+1e-9 {
				climb, r.facts.SlopesClipped = math.Copysign(steepest*length, climb), true
			}
			last := heights[len(heights)-1]
			heights = append(heights, road.Height{Position: max(start+stretch[i].Position-stretch[0].Position, last.Position), Altitude: last.Altitude + climb})
		}
	}
	for legs := along.legs; len(legs) > 0 && r.Hilly(); {
		count, start := r.Terrain.stretch(legs), legs[0].start
		length := legs[count-1].start + edgeLength(legs[count-1].edge) - start
		heights = append(heights, road.Height{Position: max(start, heights[len(heights)-1].Position), Altitude: heights[len(heights)-1].Altitude})
		if from, laid := r.Terrain.starts[legs[0].edge]; laid {
			join(start, cut(r.Terrain.profile, from, from+length), math.MaxFloat32)
		} else if raw, err := road.NewProfile(networkHeights(legs[:count])); err == nil { // else it has no length
			join(start, raw.Smooth(r.Terrain.Smoothing).Heights(), MaxGrade)
		}
		legs = legs[count:]
	}
	last := heights[len(heights)-1]
	profile, _ := road.NewProfile(append(heights, road.Height{Position: last.Position + 1, Altitude: last.Altitude})) // they are finite, and in order
	return profile
}

// stretch counts the legs from the first on that have one source of heights.
func (t *Terrain) stretch(legs []leg) int {
	from, laid := t.starts[legs[0].edge]
	for i, l := range legs {
		if start, ok := t.starts[l.edge]; ok != laid || laid && math.Abs(start-from-(l.start-legs[0].start)) > 1e-3 {
			return i
		}
	}
	return len(legs)
}

func cut(profile *road.Profile, from, to float64) []road.Height {
	within := slices.DeleteFunc(profile.Heights(), func(h road.Height) bool { return h.Position <= from || h.Position >= to })
	return slices.Concat([]road.Height{{Position: from, Altitude: profile.Altitude(from)}}, within, []road.Height{{Position: to, Altitude: profile.Altitude(to)}})
}

// networkHeights bridges each junction with a straight line.
func networkHeights(legs []leg) (heights []road.Height) {
	for _, l := range legs {
		lane := l.edge.Lanes[0]
		shape := lane.Heights
		if shape == nil { // SUMO leaves out a z of zero
			shape = []sumo.Height{{}, {Position: lane.Length}}
		}
		for _, h := range shape {
			position := l.start + h.Position
			if n := len(heights); n > 0 {
				position = max(position, heights[n-1].Position)
			}
			heights = append(heights, road.Height{Position: position, Altitude: h.Altitude})
		}
	}
	return heights
}
