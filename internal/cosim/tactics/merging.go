package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/platoon"
)

const (
	// mergeSpeed, in m/s, is the least speed at which a truck drops back for a vehicle.
	// In a jam, one that let everyone in would never move, so SUMO's driver takes turns instead.
	mergeSpeed = 10.0
	// A vehicle is let in if it is at most this much slower or faster, in m/s.
	// Others are passed, or get ahead by themselves.
	mergeSlower, mergeFaster = 8.0, 3.0
	// mergeOverlap, in m, is how far its rear may lie beside the truck's cab.
	mergeOverlap = 5.0
	// dropBack, in m/s, is how much slower the rear one of two trucks abreast gets.
	dropBack = 1.5
)

// Merging makes trucks drop back for a vehicle in the next lane.
// SUMO's drivers do that by themselves, but not while their speed is set.
type Merging struct {
	control   *Control
	speeds    *speeds
	obstacles *Obstacles
	lanes     *Lanes
	states    snapshot.PerTruck[mergingState]
}

type mergingState struct {
	// letIn is the vehicle that needs the truck's lane, if found is set.
	letIn platoon.Ahead
	found bool
	// abreast is a truck that it drops behind, or nil.
	abreast *snapshot.Truck
}

// Survey asks for the vehicles ahead of each truck in the lanes beside it.
func (m *Merging) Survey(s *snapshot.Snapshot) *world.Survey {
	survey := &world.Survey{}
	for _, t := range s.Trucks {
		if !t.Controlled() || !t.OnRoute || t.Lane.Edge.Internal || t.Member.Linked() && !m.control.OpenForMerging {
			continue
		}
		for _, side := range world.Sides {
			if netgeom.Beside(t.Lane, int(side), netgeom.AnyClass) != nil {
				question := world.NeighborQuestion{Of: t.Vehicle, Side: side, Ahead: true}
				survey.Neighbors = append(survey.Neighbors, question)
			}
		}
	}
	return survey
}

// Mergers holds the neighbours that trucks could let in, and the survey that shows which of them need that.
type Mergers struct {
	Survey     world.Survey
	candidates []merger
}

type merger struct {
	truck    *snapshot.Truck
	neighbor platoon.Ahead
	// question is its place in the survey, or -1 if it is known to need the truck's lane.
	question int
}

// Learn takes the answers to [Merging.Survey]. It notes which trucks drive abreast, and returns who might merge.
func (m *Merging) Learn(s *snapshot.Snapshot, answered *world.Survey) *Mergers {
	for _, t := range s.Trucks {
		*m.states.Of(t) = mergingState{}
	}
	mergers := &Mergers{}
	for _, q := range answered.Neighbors {
		t := s.TruckOf(q.Of)
		for _, n := range q.Found {
			if n.Vehicle == nil {
				continue
			}
			other := s.TruckOf(n.Vehicle)
			if other != nil && m.isAbreast(t, other, q.Side, n.Gap) {
				m.states.Of(t).abreast = other
			}
			c := merger{truck: t, neighbor: platoon.Ahead{ID: n.Vehicle.ID, Gap: n.Gap, Speed: n.Vehicle.Speed}}
			// SUMO reports the need for a lane too late to open a gap for a truck, so we go by that truck's route.
			early := other != nil && t.Speed >= mergeSpeed &&
				(m.soonNeeds(other, -q.Side) || q.Side == world.Inner && m.lanes.motives.makesRoom(other))
			switch {
			case early && couldLetIn(t, c.neighbor, other.Length):
				c.question = -1
			case couldLetIn(t, c.neighbor, mergeOverlap):
				c.question = len(mergers.Survey.Desires)
				question := world.DesireQuestion{Of: n.Vehicle, Side: -q.Side}
				mergers.Survey.Desires = append(mergers.Survey.Desires, question)
			default:
				continue
			}
			mergers.candidates = append(mergers.candidates, c)
		}
	}
	return mergers
}

// Decide has each truck let in the nearest vehicle that needs its lane.
// It returns the trucks that are too slow for that, and should take turns under SUMO's driver.
func (m *Merging) Decide(answered *Mergers) (inJam []*snapshot.Truck) {
	for _, c := range answered.candidates {
		switch state := m.states.Of(c.truck); {
		case c.question >= 0 && answered.Survey.Desires[c.question].Desire != world.NeedsLane:
		case c.truck.Speed < mergeSpeed:
			inJam = append(inJam, c.truck)
		case !state.found || c.neighbor.Gap < state.letIn.Gap:
			state.letIn, state.found = c.neighbor, true
		}
	}
	return inJam
}

// Advance carries the gaps to the vehicles that are let in on to the next step. They are read only in surveys.
func (m *Merging) Advance(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		if state := m.states.Of(t); state.found {
			state.letIn.Gap += (state.letIn.Speed - t.Speed) * s.StepLength
		}
	}
}

func (m *Merging) forget(t *snapshot.Truck) { m.states.Forget(t) }

// letIn returns the vehicle that a truck lets in, or drops behind to reach the slow lane. Without one it is nil.
func (m *Merging) letIn(t *snapshot.Truck) *platoon.Ahead {
	if state := m.states.Of(t); state.found {
		return new(state.letIn)
	}
	return m.lanes.steering.Of(t).dropsBehind
}

// dropBackSpeed returns the speed at which a truck falls behind one abreast of it. Without one it is infinite.
func (m *Merging) dropBackSpeed(t *snapshot.Truck) float64 {
	if other := m.states.Of(t).abreast; other != nil {
		return other.Speed - dropBack
	}
	return math.Inf(1)
}

// soonNeeds reports whether a truck's route takes it to a side before long.
func (m *Merging) soonNeeds(t *snapshot.Truck, side world.Side) bool {
	return t.OnRoute && !t.Lane.Edge.Internal && m.obstacles.pushTo(t, side, m.control.HandoverDistance+laneNotice)
}

// couldLetIn reports whether a vehicle in the next lane is, or will soon be, too close for a truck,
// and is far enough ahead for the truck to stay behind it. The two may overlap by some metres.
func couldLetIn(t *snapshot.Truck, other platoon.Ahead, overlap float64) bool {
	closing := t.Speed - other.Speed
	if closing > mergeSlower || closing < -mergeFaster {
		return false
	}
	lost := max(closing, 0) * closing / (2 * platoon.Courtesy) // m of the gap, until their speeds match
	return other.Gap-lost >= -overlap && t.Driver.Surplus(t.Speed, other) < lost+mergeOverlap
}

// isAbreast reports whether a truck should drop behind another, which is a gap ahead on a side,
// so that the inner of the two can move over.
//
// SUMO's drivers part by chance, as their speeds jitter. Two trucks on cruise control at one speed would drive
// abreast for ever, without drafting, and hold up the cars. That would make every other strategy look better.
func (m *Merging) isAbreast(t, other *snapshot.Truck, side world.Side, gap float64) bool {
	if !other.Controlled() || !other.OnRoute || other.Lane.Edge != t.Lane.Edge || t.Partner() != nil {
		return false
	}
	inner, outer := t, other
	if side == world.Inner {
		inner, outer = other, t
	}
	notice := m.control.Formation.LeaveDistance + laneNotice
	mayMoveOver := openRoad(inner, outer.Lane) >= min(notice, openRoad(inner, inner.Lane))
	unhindered := other.Speed > m.speeds.desired(other, other.Lane)-dropBack
	evenlyMatched := !m.speeds.outpaces(t, other) && !m.speeds.outpaces(other, t)
	near := gap < t.Speed*m.control.Settings.Cruise.TimeGap
	return near && evenlyMatched && unhindered && mayMoveOver && !m.soonNeeds(t, side)
}
