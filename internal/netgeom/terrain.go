package netgeom

import (
	"errors"
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// Terrain says where slopes come from. The zero value takes the network's heights as they are.
type Terrain struct {
	Smoothing float64 // m, for the network's heights
	// profile replaces the network's heights on the edges in starts, which holds where on it each begins.
	profile *road.Profile
	starts  map[*sumo.Edge]float64
}

// Lay lays a profile over edges in driving order, from the start of the first. It returns their length.
func (t *Terrain) Lay(profile *road.Profile, network *sumo.Network, edges []string) (float64, error) {
	if len(edges) == 0 {
		return 0, errors.New("name the edges that the profile lies on, in driving order")
	}
	route, err := NewRoute(network, edges, AnyClass)
	if err != nil {
		return 0, err
	}
	t.profile = profile
	t.starts = map[*sumo.Edge]float64{}
	for i, leg := range route.Legs {
		if _, twice := t.starts[leg.Edge]; twice {
			return 0, fmt.Errorf("edge %q is listed twice, and can have only one slope", leg.Edge.ID)
		}
		if i > 0 {
			if _, connected := network.Via(route.Legs[i-1].Edge, leg.Edge); !connected {
				const advice = "list every edge, in driving order"
				return 0, fmt.Errorf("edge %q does not lead to %q; %s", edges[i-1], edges[i], advice)
			}
		}
		t.starts[leg.Edge] = leg.Start
	}
	return route.Length, nil
}

// stretch counts the legs from the first on that have one source of heights.
func (t *Terrain) stretch(legs []Leg) int {
	const tolerance = 1e-3 // m
	from, underProfile := t.starts[legs[0].Edge]
	for i, leg := range legs {
		start, under := t.starts[leg.Edge]
		if under != underProfile || under && math.Abs(start-from-(leg.Start-legs[0].Start)) > tolerance {
			return i
		}
	}
	return len(legs)
}
