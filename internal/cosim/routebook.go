package cosim

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// keptRoutes bounds the memory of a scenario in which each truck has a route of its own.
const keptRoutes = 256

// routeBook knows the routes that trucks have taken, by their edges joined with spaces.
type routeBook struct {
	uses map[string]routeUse
	laid map[routeKey]*route // the recent ones, to be shared
}

type routeUse struct {
	trucks int
	length float64
}

type routeKey struct{ edges, class string }

func newRouteBook() routeBook { return routeBook{map[string]routeUse{}, map[routeKey]*route{}} }

// takeRoute returns a route for one more truck.
func (r *run) takeRoute(id string, edges []string, class string) (_ *route, err error) {
	book, key := &r.routes, routeKey{strings.Join(edges, " "), class}
	laid := book.laid[key]
	if laid == nil {
		if laid, err = newRoute(r.Network, edges, class); err != nil {
			return nil, err
		}
		if len(book.laid) == keptRoutes {
			clear(book.laid)
		}
		laid.slopes, book.laid[key] = r.slopesOf(laid), laid
	}
	book.uses[key.edges] = routeUse{book.uses[key.edges].trucks + 1, laid.length}
	own := *laid
	own.id = id
	return &own, nil
}

// busiest returns the edges of the route on which trucks had the most distance to drive, if there is one.
func (b *routeBook) busiest() []string {
	if len(b.uses) == 0 {
		return nil
	}
	distance := func(key string) float64 { return float64(b.uses[key].trucks) * b.uses[key].length }
	key := slices.MaxFunc(slices.Sorted(maps.Keys(b.uses)), func(x, y string) int { return cmp.Compare(distance(x), distance(y)) })
	return strings.FieldsFunc(key, func(c rune) bool { return c == ' ' })
}
