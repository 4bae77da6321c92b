package sumoworld

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// collisionFilter reports each collision once. SUMO names a pair again in each step that it stays in touch.
type collisionFilter struct{ touching [][2]string }

func (f *collisionFilter) fresh(named []traci.Collision, vehicles *registry) (fresh []world.Collision) {
	var touching [][2]string
	for _, c := range named {
		pair := [2]string{min(c.Collider, c.Victim), max(c.Collider, c.Victim)}
		if !slices.Contains(f.touching, pair) && !slices.Contains(touching, pair) {
			fresh = append(fresh, world.Collision{Collider: vehicles.find(c.Collider), Victim: vehicles.find(c.Victim)})
		}
		touching = append(touching, pair)
	}
	f.touching = touching
	return fresh
}
