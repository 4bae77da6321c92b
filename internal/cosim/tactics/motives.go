package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// As for SUMO's drivers of the usual eagerness, a truck pulls out once the share of its speed that it would gain
	// has added up to passThreshold, in s. It moves back once the slow lane has suited it for outerDelay, in s.
	passThreshold, outerDelay = 0.2, 5.0
	// A truck that has found no room in the slow lane for signalAfter, in s, makes room. After partAfter a platoon parts.
	signalAfter, partAfter = 8.0, 16.0
	// Only after insistAfter, in s, does it signal to a vehicle that comes up faster, and would have to brake for it.
	insistAfter = 30.0
	// mostTimeLost, in s, is how much time a platoon loses behind a vehicle that it cannot pass as one, before it parts.
	mostTimeLost = 2.0
	// For dwellTime, in s, after a change a truck pulls out only for a gain of over pressing, as a share of its pace.
	dwellTime, pressing = 20.0, 0.15
	// oncomingSight, in m, is how far a two-way road must be clear for a truck to come up at speed for a pass.
	oncomingSight = 600.0
)

// Motives turns the outlook into wishes to pass and to return to the slow lane, and knows how long they have waited.
// They are the same for a lone truck and for a platoon, whose followers share those of their leader.
type Motives struct {
	speeds  *speeds
	outlook *Outlook
	states  snapshot.PerTruck[motive]
}

type motive struct {
	// lane is the one in which the motive has built up.
	lane *sumo.Lane
	// dwellUntil, in s, is when its last change of lane has ceased to count.
	dwellUntil float64
	// urges, in s, holds the gain that has added up for each of [world.Sides].
	urges [2]float64
	// suitedFor, in s, is how long the next outer lane has been as good as its own, and doubtedFor how long not.
	suitedFor, doubtedFor float64
	// passes and returns are the wishes that follow from those.
	passes  [2]bool
	returns bool
	// While a wish finds no room, timeLost adds up for passing, and keptOutFor for returning. Both are in s.
	timeLost, keptOutFor float64
	// passesOpposite says that it wants to overtake on the lane of the other direction.
	passesOpposite bool
	// atSpeed says that it comes up fast for that, and sees nobody coming.
	atSpeed bool
}

// Update is called once in each survey, after the outlook's.
func (m *Motives) Update(s *snapshot.Snapshot, desiresInner func(*snapshot.Truck) bool) {
	for _, t := range s.Trucks {
		if t.Member.Linked() {
			continue
		}
		own, view := m.states.Of(t), m.outlook.view(t)
		if view.lane == nil || own.lane == nil {
			*own = motive{}
		} else if hasLeft(t, own.lane) {
			*own = motive{dwellUntil: s.Now + dwellTime}
		}
		if own.lane = view.lane; view.lane != nil {
			m.build(s, t, own, view)
			m.considerOpposite(t, own, view, desiresInner(t))
		}
	}
}

// build goes by the most eager driver of a platoon, which has to part if another never makes such a change.
func (m *Motives) build(s *snapshot.Snapshot, t *snapshot.Truck, own *motive, view *laneView) {
	var passing, keepingOuter float64
	for member := range t.Member.Platoon() {
		habits := m.outlook.habits(member.Truck)
		passing, keepingOuter = max(passing, habits.Passing), max(keepingOuter, habits.KeepingOuter)
	}
	for i, side := range world.Sides {
		urge := view.urge(side)
		if s.Now < own.dwellUntil && urge < pressing {
			urge = 0
		}
		if own.urges[i] += urge * SurveyPeriod; urge == 0 {
			own.urges[i] = 0
		}
		own.passes[i] = own.urges[i]*passing > passThreshold
	}
	if own.passes == [2]bool{} {
		own.timeLost = 0
	}

	// The speeds in a dense lane vary, so a truck that waits for room does not give up at the first survey against it.
	const doubtTime = 3.0 // s
	if view.suits(world.Outer) && !view.isJammed(world.Outer) && !view.gains(world.Inner) {
		own.suitedFor, own.doubtedFor = own.suitedFor+SurveyPeriod, 0
	} else if own.doubtedFor += SurveyPeriod; own.doubtedFor >= doubtTime || !own.returns {
		own.suitedFor, own.keptOutFor = 0, 0
	}
	own.returns = own.suitedFor*keepingOuter >= outerDelay
}

// considerOpposite leaves the pass itself to SUMO's driver, who knows when the road is clear for long enough.
func (m *Motives) considerOpposite(t *snapshot.Truck, own *motive, view *laneView, desired bool) {
	const fast = 3.0 // m/s more than the slowest vehicle ahead
	habits, lane := m.outlook.habits(t), view.lane
	may := lane.Opposite != nil && lane.Opposite.Allows(t.Class) && lane.AllowsChange(t.Class, true) &&
		habits.Passing > 0 && habits.PassingOpposite > 0
	if !may || !view.isHindered() || view.own.soon >= view.free {
		own.passesOpposite, own.atSpeed = false, false
		return
	}
	committed := own.atSpeed || !m.outlook.traffic.hasOncoming(t, lane, oncomingSight)
	own.atSpeed = committed && t.Speed > view.own.slowest+fast
	own.passesOpposite = own.passesOpposite || own.atSpeed || desired
}

// mayGainSpeed reports whether a driver's wish to change lane for speed is to be granted.
func (m *Motives) mayGainSpeed(t *snapshot.Truck) bool {
	own, view := m.states.Of(t), m.outlook.view(t)
	return own.urges != [2]float64{} || view.isHindered() && (view.lane.Opposite != nil || m.speeds.inJam(t))
}

// mayKeepOuter reports whether a driver's wish to move towards the slow lane for no gain is to be granted.
func (m *Motives) mayKeepOuter(t *snapshot.Truck) bool {
	view := m.outlook.view(t)
	return view.at(world.Outer) == prospect{} || view.suits(world.Outer) || m.speeds.inJam(t)
}

// share gives the followers of a truck its motive, which they keep if the platoon parts.
func (m *Motives) share(t *snapshot.Truck) {
	for back := t.Member.Back(); back.Linked(); back = back.Back() {
		own := m.states.Of(back.Truck)
		*own = *m.states.Of(t)
		_, own.lane = back.Truck.LegAndLane()
	}
}

func (m *Motives) forget(t *snapshot.Truck) { m.states.Forget(t) }

func (m *Motives) of(t *snapshot.Truck) *motive { return m.states.Of(t) }

// wait notes that a truck has found no room on a side, for one more survey.
func (m *Motives) wait(t *snapshot.Truck, side world.Side) {
	own, view := m.states.Of(t), m.outlook.view(t)
	if own.passes[sideIndex(side)] && view.lane != nil {
		own.timeLost += max(1-t.Speed/view.pace, 0) * SurveyPeriod
	}
	if side == world.Outer && own.returns {
		own.keptOutFor += SurveyPeriod
	}
}

// drop ends the wishes for a side that a truck must not take.
func (m *Motives) drop(t *snapshot.Truck, side world.Side) {
	own := m.states.Of(t)
	own.urges[sideIndex(side)], own.passes[sideIndex(side)] = 0, false
	if side == world.Outer {
		own.suitedFor, own.keptOutFor, own.returns = 0, 0, false
	}
}

// needsToBeAlone reports whether a truck gets the lane that it wants only without a platoon.
func (m *Motives) needsToBeAlone(t *snapshot.Truck) bool {
	own := m.states.Of(t)
	return own.timeLost > mostTimeLost || own.keptOutFor >= partAfter || own.passesOpposite
}

// makesRoom reports whether a truck has waited long enough for the slow lane to signal, and to ease off.
func (m *Motives) makesRoom(t *snapshot.Truck) bool {
	own := m.states.Of(t)
	return own.returns && own.keptOutFor >= signalAfter && !t.Member.Linked()
}

// hasLeft reports whether a truck has changed lane since it was in a normal lane, at most a survey ago.
func hasLeft(t *snapshot.Truck, lane *sumo.Lane) bool {
	const linksInASurvey = 4
	_, now := t.LegAndLane()
	return !netgeom.LeadsTo(lane, now, linksInASurvey)
}
