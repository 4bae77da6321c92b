package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// draft is a truck's place in the wind. It depends on real gaps alone, not on
// platoons, so every strategy is measured alike.
type draft struct {
	shelter   *truck  // the truck right ahead, if it is within drafting range
	gapBehind float64 // m, to the nearest truck that this one shelters
	reduction float64 // of its air drag
}

func (r *run) findDrafting() {
	for _, t := range r.trucks {
		t.draft = draft{gapBehind: math.Inf(1)}
	}
	for _, t := range r.trucks {
		if ahead, gap := r.truckAhead(t); ahead != nil && gap <= vehicle.DraftingRange {
			t.draft.shelter = ahead
			ahead.draft.gapBehind = min(ahead.draft.gapBehind, gap)
		}
	}
	for _, t := range r.trucks {
		gap, _ := t.gap()
		switch shelter := t.draft.shelter; {
		case shelter == nil:
			t.draft.reduction = t.physics.DragReduction(0, t.draft.gapBehind)
		case shelter.draft.shelter == nil:
			t.draft.reduction = t.physics.DragReduction(1, gap)
		default: // from the third truck on, the position makes no difference
			t.draft.reduction = t.physics.DragReduction(2, gap)
		}
	}
}

// truckAhead returns the vehicle right ahead and the gap to it, if it is a truck.
func (r *run) truckAhead(t *truck) (*truck, float64) {
	gap, seen := t.gap()
	if ahead := r.present[t.leader.ID]; seen && ahead != nil {
		return ahead.truck, gap
	}
	return nil, 0
}
