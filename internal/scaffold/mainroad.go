package scaffold

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	usualTruckSpeed = 80 * units.KMH // where the limit is higher
	// maxRoutesTried bounds the searches of a large network.
	maxRoutesTried = 25
	zoneLength     = 2 * units.KM
	maxZoneEdges   = 8
)

// roads are the edges that the trucks may use.
type roads struct {
	open, fast []*sumo.Edge           // the largest first
	speed      map[*sumo.Edge]float64 // m/s, the highest general limit of a lane that is open to them
	minLimit   float64                // m/s, the lowest limit at which Slipstream drives
	main       []*sumo.Edge           // in driving order; empty only if open is
}

// newRoads takes the trucks' classes, and their routes as [sumo.Stream] counts them.
func newRoads(network *sumo.Network, classes []string, routes map[string]float64, minLimit float64) *roads {
	r := &roads{speed: map[*sumo.Edge]float64{}, minLimit: minLimit}
	for _, edge := range network.Edges {
		for _, lane := range edge.Lanes {
			if !edge.Internal && slices.ContainsFunc(classes, lane.Allows) {
				r.speed[edge] = max(r.speed[edge], lane.Speed)
			}
		}
		if r.speed[edge] > 0 {
			r.open = append(r.open, edge)
		}
	}
	slices.SortFunc(r.open, r.largerFirst)
	r.fast = filter(r.open, r.isFast)
	r.main = r.busiestRoute(network, routes)
	if r.main == nil && len(r.open) > 0 {
		r.main = r.largestRoad()
	}
	return r
}

func (r *roads) isFast(edge *sumo.Edge) bool {
	return r.speed[edge]+netgeom.LimitRounding >= r.minLimit
}

func (r *roads) largerFirst(a, b *sumo.Edge) int {
	return cmp.Or(cmp.Compare(r.speed[b], r.speed[a]), cmp.Compare(len(b.Lanes), len(a.Lanes)),
		cmp.Compare(length(b), length(a)), cmp.Compare(a.ID, b.ID))
}

// busiestRoute returns the route with the most truck-kilometres on fast roads. Those on all roads break a tie.
func (r *roads) busiestRoute(network *sumo.Network, routes map[string]float64) (busiest []*sumo.Edge) {
	ranked := slices.SortedFunc(maps.Keys(routes), func(a, b string) int {
		return cmp.Or(cmp.Compare(routes[b], routes[a]), cmp.Compare(len(b), len(a)), cmp.Compare(a, b))
	})
	var maxTraffic []float64
	for _, ids := range ranked[:min(len(ranked), maxRoutesTried)] {
		route := r.through(network, strings.Fields(ids))
		traffic := []float64{routes[ids] * length(filter(route, r.isFast)...), routes[ids] * length(route...)}
		if route != nil && slices.Compare(traffic, maxTraffic) > 0 {
			busiest = route
			maxTraffic = traffic
		}
	}
	return busiest
}

// largestRoad is the main road if the files name no routes, as with trips between districts.
// It follows the right of way from the largest edge.
func (r *roads) largestRoad() []*sumo.Edge {
	road := []*sumo.Edge{r.open[0]}
	for {
		var choices []*sumo.Edge
		at := road[len(road)-1]
		for link := range r.links(at) {
			to := link.To.Edge
			turnsBack := at.ID == "-"+to.ID || to.ID == "-"+at.ID
			if !link.Yields && !turnsBack && !slices.Contains(road, to) {
				choices = append(choices, to)
			}
		}
		if choices == nil {
			return road
		}
		road = append(road, slices.MinFunc(choices, r.largerFirst))
	}
}

// drivingTime is how long a truck needs for some edges when there is no other traffic.
func (r *roads) drivingTime(edges ...*sumo.Edge) (seconds float64) {
	for _, edge := range edges {
		seconds += length(edge) / min(r.speed[edge], usualTruckSpeed)
	}
	return seconds
}

// zone returns a stretch around the middle of the main road, on its fast part if it has one.
func (r *roads) zone() []*sumo.Edge {
	suits := r.isFast
	if !slices.ContainsFunc(r.main, suits) {
		suits = func(*sumo.Edge) bool { return true }
	}
	suited := filter(r.main, suits)
	from := slices.Index(r.main, suited[len(suited)/2])
	to := from + 1
	fits := func(i int) bool {
		return i >= 0 && i < len(r.main) && suits(r.main[i]) && !slices.Contains(r.main[from:to], r.main[i])
	}
	for to-from < maxZoneEdges && length(r.main[from:to]...) < zoneLength {
		switch {
		case fits(to):
			to++
		case fits(from - 1):
			from--
		default:
			return r.main[from:to]
		}
	}
	return r.main[from:to]
}

func length(edges ...*sumo.Edge) (metres float64) {
	for _, edge := range edges {
		metres += edge.Lanes[0].Length
	}
	return metres
}
