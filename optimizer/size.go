package optimizer

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/road"
)

const (
	// maxGridNodes, of distance and speed, bounds memory to some hundreds of megabytes.
	// A plan over 100 km on the default grid has 1.3 million, or 2.6 million as a slowdown.
	maxGridNodes = 20e6
	// maxGearedStates, of 8 bytes each, counts gears and gaps too. The thesis's Table 5.1 has 3 million.
	maxGearedStates = 100e6
	// finestStep, in m/s, bounds the time to minutes: the moves to try grow with the square of the speeds.
	finestStep = 0.001
)

// checkSize refuses a grid that would not fit in memory, or would take hours.
func (g Grid) checkSize(r *road.Road, start, distance, from, lowest float64) error {
	if g.SpeedStep < finestStep {
		return fmt.Errorf("a speed step of %g m/s gives too many nodes; use %g m/s or more", g.SpeedStep, finestStep)
	}
	top := from
	for _, limit := range r.Limits(start, start+distance) {
		top = max(top, limit)
	}
	if nodes := g.stageCount(distance) * ((top-lowest)/g.SpeedStep + 10); nodes > maxGridNodes {
		return fmt.Errorf("the grid for %.6g m would have %.3g million nodes and the limit is %g million; "+
			"plan a shorter distance, or use longer stages or a larger speed step",
			distance, nodes/1e6, maxGridNodes/1e6)
	}
	return nil
}

func checkGearedSize(stages []gearStage) error {
	states := 0.0
	for k := range stages {
		states += float64(stages[k].slots()) * float64(stages[k].nodes)
	}
	if states > maxGearedStates {
		return fmt.Errorf("the grid of speeds, gears and gaps would have %.3g million states and the limit is %g million; "+
			"plan a shorter distance, or use larger steps",
			states/1e6, maxGearedStates/1e6)
	}
	return nil
}
