package tactics

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// moveTime, in s, is how long a lane change may take. With sublanes it takes about four.
	moveTime = 6.0
	// longestHold, in s, is how long a leader in a jam is kept from a lane that its driver wants.
	longestHold = 20.0
)

// ReasonLaneBlocked is why a leader leaves its platoon when it has been held too long, in the words of events.csv.
const ReasonLaneBlocked = "lane blocked"

// Lanes chooses the lanes of platoons, which change lane as one, and of trucks that catch up.
// SUMO chooses those of all other trucks.
type Lanes struct {
	setup     *Setup
	speeds    *speeds
	obstacles *Obstacles
	partners  *Partners
	steering  snapshot.PerTruck[steering]
}

// steering is a truck's part in its platoon's lane changes.
type steering struct {
	// desires holds those of SUMO's own driver, for each of [world.Sides].
	desires [2]world.LaneDesire
	// heldFor, in s, is how long it has crawled in a lane that this driver wants to leave.
	heldFor float64

	// A change from lane to lane is under way while side is not zero.
	side world.Side
	from *sumo.Lane
	// sideways, in m, is a gradual move that has yet to be commanded.
	sideways float64
	// until, in s, is when the change must be over. No other starts sooner.
	until float64
}

// Survey asks which lane changes SUMO's own drivers would make.
func (l *Lanes) Survey(s *snapshot.Snapshot) *world.Survey {
	survey := &world.Survey{Desires: make([]world.DesireQuestion, 0, len(world.Sides)*len(s.Trucks))}
	for _, t := range s.Trucks {
		if t.OnRoute {
			for _, side := range world.Sides {
				survey.Desires = append(survey.Desires, world.DesireQuestion{Of: t.Vehicle, Side: side})
			}
		}
	}
	return survey
}

// Learn takes the answers to [Lanes.Survey].
func (l *Lanes) Learn(s *snapshot.Snapshot, answered *world.Survey) {
	for _, t := range s.Trucks {
		l.steering.Of(t).desires = [2]world.LaneDesire{}
	}
	for _, q := range answered.Desires {
		l.steering.Of(s.TruckOf(q.Of)).desires[slices.Index(world.Sides[:], q.Side)] = q.Desire
	}
}

func (l *Lanes) forget(t *snapshot.Truck) { l.steering.Forget(t) }

// mustChange reports whether a truck has to change lane soon, to keep to its route.
func (l *Lanes) mustChange(t *snapshot.Truck) bool {
	return slices.Contains(l.steering.Of(t).desires[:], world.NeedsLane)
}

// holds reports whether we choose the truck's lane, and not SUMO.
func (l *Lanes) holds(t *snapshot.Truck) bool {
	if t.Member.Belongs() || t.Member.Back().Belongs() {
		return true
	}
	return t.Partner() != nil && l.partners.view(t).Obstacle != reasonCutIn && !l.speeds.inJam(t)
}

// leads reports whether we choose a lane for a truck and for any that are linked behind it.
func (l *Lanes) leads(t *snapshot.Truck) bool {
	return t.Controlled() && !t.Member.Linked() && l.holds(t)
}

// CountHold is called once in each survey. It counts the time for which a leader in a jam is kept from a lane.
func (l *Lanes) CountHold(t *snapshot.Truck) {
	if !l.leads(t) {
		return
	}
	own := l.steering.Of(t)
	own.heldFor += SurveyPeriod
	if !l.speeds.inJam(t) || own.desires == [2]world.LaneDesire{} {
		own.heldFor = 0
	}
}

// IsBlocked reports whether a leader has been kept from its lane for so long that it should leave its platoon.
func (l *Lanes) IsBlocked(t *snapshot.Truck) bool {
	return l.leads(t) && l.steering.Of(t).heldFor > longestHold
}

// Propose adds the lane change that a leader wants for its platoon, if it wants any.
func (l *Lanes) Propose(s *snapshot.Snapshot, t *snapshot.Truck, proposals *Proposals) {
	if !l.leads(t) {
		return
	}
	if change, wanted := l.wantedChange(s, t); wanted {
		proposals.add(change)
	}
}

func (l *Lanes) wantedChange(s *snapshot.Snapshot, first *snapshot.Truck) (laneChange, bool) {
	var trucks []*snapshot.Truck
	for m := range first.Member.Platoon() {
		t := m.Truck
		if t.Lane.Edge.Internal || s.Now < l.steering.Of(t).until {
			return laneChange{}, false
		}
		// Where lanes fork, merge or end, SUMO stops a truck dead that arrives in the middle of a change.
		if !t.Route.RunsParallel(t.RouteIndex, t.Position+t.Speed*moveTime) {
			return laneChange{}, false
		}
		trucks = append(trucks, t)
	}
	for i, side := range world.Sides {
		if reason := l.reasonToMove(s, trucks, side, l.steering.Of(first).desires[i]); reason != "" {
			return laneChange{side: side, reason: reason, trucks: trucks}, true
		}
	}
	return laneChange{}, false
}

// reasonToMove is empty if a platoon should not move to a side. The desire is that of its first truck's driver.
func (l *Lanes) reasonToMove(
	s *snapshot.Snapshot, trucks []*snapshot.Truck, side world.Side, desire world.LaneDesire,
) string {
	notice := l.setup.Control.Formation.LeaveDistance + laneNotice
	hasNoLane := func(t *snapshot.Truck) bool { return beside(t, t.Lane, side) == nil }
	needsLane := func(t *snapshot.Truck) bool { return l.obstacles.pushTo(t, side, notice) }
	losesRoad := func(t *snapshot.Truck) bool {
		return openRoad(t, beside(t, t.Lane, side)) < min(notice, openRoad(t, t.Lane))
	}

	first := trucks[0]
	switch partner := first.Partner(); {
	case slices.ContainsFunc(trucks, hasNoLane):
	case slices.ContainsFunc(trucks, needsLane):
		return "route"
	case slices.ContainsFunc(trucks, losesRoad), l.speeds.inJam(first):
	case partner != nil:
		if l.partners.lanesToPartner(first)*int(side) > 0 && s.Now >= l.steering.Of(partner).until {
			return "partner"
		}
	case desire != world.KeepsLane && (side == world.Outer || l.speeds.couldPass(first)):
		return "traffic"
	}
	return ""
}

// Start begins the proposed changes for which the answered survey shows room.
func (l *Lanes) Start(s *snapshot.Snapshot, proposals *Proposals) {
	for _, change := range proposals.changes {
		if !proposals.hasRoom(change) {
			continue
		}
		for i, t := range change.trucks {
			own := steering{from: t.Lane, until: s.Now + moveTime}
			if l.setup.Sublanes {
				// Asked for a lane, SUMO 1.15's sublane model stays put if the route needs that very lane.
				across := float64(change.side) * (t.Lane.Width + beside(t, t.Lane, change.side).Width) / 2
				own.sideways = across - proposals.offset(change, i)
			} else {
				own.side = change.side
			}
			*l.steering.Of(t) = own
		}
		l.setup.Log(change.trucks[0].Event("lane-change", change.reason))
	}
}

// steer moves a change that is under way on by one step, and adds that step to the truck's command.
func (l *Lanes) steer(s *snapshot.Snapshot, t *snapshot.Truck, command *world.Command) {
	own := l.steering.Of(t)
	command.MoveSideways, own.sideways = own.sideways, 0
	if own.side == 0 || t.Lane.Edge.Internal {
		return
	}
	const linksInAStep = 4
	target := beside(t, t.Lane, own.side)
	arrived := !netgeom.LeadsTo(own.from, t.Lane, linksInAStep)
	if target == nil || arrived || s.Now >= own.until || !l.holds(t) {
		own.side = 0
		return
	}
	own.from = t.Lane
	command.ChangeTo = target
}
