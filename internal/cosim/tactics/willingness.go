package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
)

const (
	// objection, in m/s, is how much slower than by dawdling SUMO's driver must want to be for us to take note.
	objection = 0.05
	// objectionTime, in s, is how long it must go on wanting that. Most of its whims are over sooner.
	objectionTime = 2.0
)

// Willingness keeps a truck near the speed that SUMO's own driver is willing to go, whatever that driver's reason is.
// It serves for reasons that show neither in the allowed speed nor in SUMO's check, such as a slippery road.
//
// SUMO tells the speed that its driver would have driven: the willing one or the commanded one, whichever is lower,
// less a random amount. The willing speed thus shows only while the truck is faster.
// So the ceiling lies just above it, and is lifted when the driver no longer objects to that.
type Willingness struct {
	safeSpeed   *SafeSpeed
	undertaking *Undertaking
	states      snapshot.PerTruck[willingnessState]
}

type willingnessState struct {
	// objectedFor and contentFor, in s, are how long the driver has objected, and how long it has ceased to.
	objectedFor, contentFor float64
	ceiling                 float64 // m/s
}

// Update takes in the last step.
func (w *Willingness) Update(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		state := w.states.Of(t)
		// An objection to a short gap is overruled, since that gap is wanted. One to undertaking is met more gently.
		listens := t.Controlled() && !t.JustTaken()
		if !listens || w.safeSpeed.mindsOnlyTheGap(s, t) || w.undertaking.holdsBack(s, t.Member.Leader().Truck) {
			*state = willingnessState{}
		} else {
			state.update(t, s.StepLength)
		}
		gap, seen := t.Gap()
		if t.ReluctantFor += s.StepLength; !state.isInForce() && (!t.HeldBack || seen && isNear(t, gap)) {
			t.ReluctantFor = 0
		}
	}
}

func (w *Willingness) forget(t *snapshot.Truck) { w.states.Forget(t) }

// ceiling returns the most that a truck may drive. It is infinite unless SUMO's driver objects.
func (w *Willingness) ceiling(t *snapshot.Truck) float64 {
	if state := w.states.Of(t); state.isInForce() {
		return max(state.ceiling, closedSpeed)
	}
	return math.Inf(1)
}

func (w *willingnessState) isInForce() bool { return w.objectedFor >= objectionTime }

func (w *willingnessState) update(t *snapshot.Truck, step float64) {
	own := &t.OwnDriver
	dawdling := own.Dawdling * step
	if own.Speed+dawdling >= min(t.Speed, t.AllowedSpeed)-objection {
		// Below the ceiling, silence says nothing.
		if !w.isInForce() || t.Speed >= w.ceiling-objection {
			w.contentFor += step
		}
		if w.contentFor >= contentTime {
			*w = willingnessState{}
		}
		return
	}
	w.objectedFor += step
	w.contentFor = 0
	if t.OwnAccel < -own.Decel+snapshot.AccelTolerance {
		// It brakes as hard as it does, so the willing speed lies further down than one step shows.
		const lower = 1.0 // m/s
		w.ceiling = min(own.Speed, t.Speed-lower)
		return
	}
	// The willing speed is at most one step's dawdling above the driven one. The ceiling moves no more than that needs.
	lowest := own.Speed + dawdling + 3*objection
	w.ceiling = min(max(w.ceiling, lowest), lowest+dawdling)
}
