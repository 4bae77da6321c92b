package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
)

// overrides chooses which of SUMO's settings a truck's present role needs changed. It has no state.
type overrides struct {
	motives *Motives
	lanes   *Lanes
}

// forLanes returns those that affect the choice of lane, for a truck that we drive.
func (o *overrides) forLanes(t *snapshot.Truck) world.Overrides {
	return world.Overrides{
		HoldLane:       o.lanes.holds(t),
		NoOvertaking:   !o.motives.mayGainSpeed(t),
		NoKeepingOuter: !o.motives.mayKeepOuter(t),
	}
}
