package netgeom

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// keptRoutes bounds the memory of a scenario in which each truck has a route of its own.
const keptRoutes = 256

// Routes lays out the routes that the trucks of one run take, and counts their use.
type Routes struct {
	slopes *Slopes
	uses   map[string]routeUse // by the edges, joined with spaces
	recent map[routeKey]*Route
}

type routeUse struct {
	trucks int
	length float64
}

type routeKey struct{ edges, class string }

// NewRoutes returns those of a run that has not begun.
func NewRoutes(slopes *Slopes) *Routes {
	return &Routes{slopes: slopes, uses: map[string]routeUse{}, recent: map[routeKey]*Route{}}
}

// Take returns a route with its slopes, for one more truck.
// Each call gives a new pointer, so that comparing pointers shows that a truck was rerouted.
func (r *Routes) Take(edges []string, class string) (*Route, error) {
	key := routeKey{strings.Join(edges, " "), class}
	route := r.recent[key]
	if route == nil {
		var err error
		if route, err = NewRoute(r.slopes.network, edges, class); err != nil {
			return nil, err
		}
		route.Slopes = r.slopes.along(route)
		if len(r.recent) == keptRoutes {
			clear(r.recent)
		}
		r.recent[key] = route
	}
	r.uses[key.edges] = routeUse{r.uses[key.edges].trucks + 1, route.Length}
	own := *route
	return &own, nil
}

// Busiest returns the route on which trucks had the most distance to drive. Without trucks it has no legs.
func (r *Routes) Busiest() *Route {
	if len(r.uses) == 0 {
		return &Route{}
	}
	distance := func(key string) float64 { return float64(r.uses[key].trucks) * r.uses[key].length }
	key := slices.MaxFunc(slices.Sorted(maps.Keys(r.uses)), func(a, b string) int {
		return cmp.Compare(distance(a), distance(b))
	})
	edges := strings.FieldsFunc(key, func(c rune) bool { return c == ' ' })
	route, _ := NewRoute(r.slopes.network, edges, AnyClass) // Take has checked the edges.
	return route
}
