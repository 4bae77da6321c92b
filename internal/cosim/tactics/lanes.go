package tactics

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/platoon"
)

// longestHold, in s, is how long a leader in a jam is kept from a lane that its driver wants.
const longestHold = 20.0

// ReasonLaneBlocked is why a platoon parts when it cannot change lane as one, in the words of events.csv.
const ReasonLaneBlocked = "lane blocked"

// These are the reasons for a lane change, in the words of events.csv.
const (
	reasonRoute   = "route"
	reasonPartner = "partner"
	reasonTraffic = "traffic"
)

// Lanes makes the lane changes that the motives of trucks ask for. It chooses all lanes of platoons, which change
// as one, and of trucks that catch up. SUMO's driver may change the lane of any other truck too.
type Lanes struct {
	setup     *Setup
	speeds    *speeds
	obstacles *Obstacles
	outlook   *Outlook
	motives   *Motives
	partners  *Partners
	steering  snapshot.PerTruck[steering]
}

// steering is a truck's part in its platoon's lane changes.
type steering struct {
	// desires holds those of SUMO's own driver, for each of [world.Sides].
	desires [2]world.LaneDesire
	// heldFor, in s, is how long it has crawled in a lane that this driver wants to leave, or beside a faster one.
	heldFor float64

	maneuver

	// dropsBehind is a vehicle in the slow lane that is in its way, or nil.
	dropsBehind *platoon.Ahead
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

// Learn takes the answers to [Lanes.Survey], after the outlook has taken its own, and brings the motives up to date.
func (l *Lanes) Learn(s *snapshot.Snapshot, answered *world.Survey) {
	for _, t := range s.Trucks {
		own := l.steering.Of(t)
		own.desires, own.dropsBehind = [2]world.LaneDesire{}, nil
		// SUMO's driver may have begun a change, which must end before we begin one.
		if lane := l.motives.of(t).lane; lane != nil && t.OnRoute && hasLeft(t, lane) {
			own.until = max(own.until, s.Now+moveTime/2)
		}
	}
	for _, q := range answered.Desires {
		l.steering.Of(s.TruckOf(q.Of)).desires[sideIndex(q.Side)] = q.Desire
	}
	l.motives.Update(s, func(t *snapshot.Truck) bool { return l.desires(t, world.Inner) })
}

func (l *Lanes) forget(t *snapshot.Truck) { l.steering.Forget(t) }

// desires reports whether SUMO's driver of a truck wants the lane on a side.
func (l *Lanes) desires(t *snapshot.Truck, side world.Side) bool {
	return l.steering.Of(t).desires[sideIndex(side)] != world.KeepsLane
}

// mustChange reports whether a truck has to change lane soon, to keep to its route.
func (l *Lanes) mustChange(t *snapshot.Truck) bool {
	return slices.Contains(l.steering.Of(t).desires[:], world.NeedsLane)
}

// holds reports whether we alone choose the truck's lane, and not SUMO.
func (l *Lanes) holds(t *snapshot.Truck) bool {
	return t.Member.Belongs() || t.Member.Back().Belongs() || l.seeksPartner(t)
}

// seeksPartner reports whether a truck has a partner whose lane it should take.
func (l *Lanes) seeksPartner(t *snapshot.Truck) bool {
	if t.Partner() == nil {
		return false
	}
	view := l.partners.view(t)
	return t.Member.Belongs() || view.Obstacle != reasonCutIn && view.Gap <= world.SensorRange && !l.speeds.inJam(t)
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
	own, view := l.steering.Of(t), l.outlook.view(t)
	own.heldFor += SurveyPeriod
	wants := own.desires != [2]world.LaneDesire{} || view.gains(world.Outer) || view.gains(world.Inner)
	if !l.speeds.inJam(t) || !wants {
		own.heldFor = 0
	}
}

// IsBlocked reports whether a truck should leave its platoon, since it gets the lane that it wants only alone.
func (l *Lanes) IsBlocked(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	if t.Member.Linked() && l.outlook.passesOnlyAlone(s, t) {
		return true
	}
	tied := t.Partner() != nil || t.Member.Back() != nil
	return tied && l.motives.needsToBeAlone(t) || l.leads(t) && l.steering.Of(t).heldFor > longestHold
}

// Propose adds the lane change that a truck wants for itself and any that are linked behind it, if it wants one.
func (l *Lanes) Propose(s *snapshot.Snapshot, first *snapshot.Truck, proposals *Proposals) {
	if !first.Controlled() || first.Member.Linked() {
		return
	}
	var trucks []*snapshot.Truck
	for m := range first.Member.Platoon() {
		if m.Truck.Lane.Edge.Internal || s.Now < l.steering.Of(m.Truck).until {
			return
		}
		trucks = append(trucks, m.Truck)
	}
	// The route comes first. Between two lanes that are both faster, a truck takes the one on the passing side.
	sides := [2]world.Side{world.Inner, world.Outer}
	if l.needsLane(trucks, world.Outer) {
		sides = world.Sides
	}
	for _, side := range sides {
		if reason := l.reasonToMove(s, trucks, side); reason != "" {
			change := laneChange{side: side, reason: reason, trucks: trucks, delay: SurveyPeriod}
			if l.setup.Sublanes {
				change.delay += moveTime / 3
				change.unchecked = l.holds(first)
			}
			change.possible = !slices.ContainsFunc(trucks, func(t *snapshot.Truck) bool { return !l.can(t, change) })
			proposals.add(change)
			return
		}
	}
}

// needsLane reports whether the route of any truck of a platoon takes it to a side. A lone truck leaves that to SUMO.
func (l *Lanes) needsLane(trucks []*snapshot.Truck, side world.Side) bool {
	pushed := func(t *snapshot.Truck) bool { return l.obstacles.pushTo(t, side, l.notice()) }
	return l.holds(trucks[0]) && slices.ContainsFunc(trucks, pushed)
}

// notice returns how far ahead, in m, a truck's route affects its choice of lane.
func (l *Lanes) notice() float64 { return l.setup.Control.Formation.LeaveDistance + laneNotice }

// reasonToMove is empty if a truck or platoon should not move to a side.
func (l *Lanes) reasonToMove(s *snapshot.Snapshot, trucks []*snapshot.Truck, side world.Side) string {
	first := trucks[0]
	if neighborLane(first, first.Lane, side) == nil {
		l.motives.drop(first, side)
		return ""
	}
	if l.needsLane(trucks, side) {
		return reasonRoute
	}
	if l.losesRoad(first, side) {
		l.motives.drop(first, side)
		return ""
	}

	motive, view := l.motives.of(first), l.outlook.view(first)
	switch {
	case motive.passes[sideIndex(side)], side == world.Outer && motive.returns && !first.Member.Belongs():
		return reasonTraffic
	case !l.holds(first) || l.speeds.inJam(first):
	case l.seeksPartner(first):
		if l.movesToPartner(s, first, side) {
			return reasonPartner
		}
	case l.desires(first, side) && (motive.urges[sideIndex(side)] > 0 || side == world.Outer && view.suits(side)):
		return reasonTraffic
	}
	return ""
}

// movesToPartner reports whether a truck should change to a side to get behind its partner.
// It does not take the passing lane for one that it only catches up with, or for one that is about to leave it.
func (l *Lanes) movesToPartner(s *snapshot.Snapshot, t *snapshot.Truck, side world.Side) bool {
	partner, view := t.Partner(), l.outlook.view(t)
	if l.partners.lanesToPartner(t)*int(side) <= 0 || s.Now < l.steering.Of(partner).until {
		return false
	}
	bound := t.Member.Belongs() || l.partners.view(t).Declared
	if side == world.Inner && (!bound || l.motives.of(partner).returns) {
		return false
	}
	return view.lane == nil || view.suits(side)
}

// losesRoad reports whether the lane on a side would soon take a truck off its route, or away from its stop.
func (l *Lanes) losesRoad(t *snapshot.Truck, side world.Side) bool {
	next := l.obstacles.of(t)
	if next.Reason == reasonStop && next.Position-t.Position < laneNotice && side == world.Inner {
		return true
	}
	return openRoad(t, beside(t, t.Lane, side)) < min(l.notice(), openRoad(t, t.Lane))
}

// can reports whether the road and its driver let a truck take part in a change now.
func (l *Lanes) can(t *snapshot.Truck, change laneChange) bool {
	target, habits := neighborLane(t, t.Lane, change.side), l.outlook.habits(t)
	if target == nil {
		return false
	}
	// In a jam a sideways move takes long, and others are between lanes or come up fast. Only SUMO's driver sees those.
	if l.setup.Sublanes && t.Speed < mergeSpeed {
		return false
	}
	if change.reason != reasonRoute {
		willing := habits.Passing > 0
		if change.side == world.Outer && !l.outlook.view(change.trucks[0]).gains(world.Outer) {
			willing = habits.KeepingOuter > 0
		}
		if l.losesRoad(t, change.side) || l.meetsLowerLimit(t, change) || !willing && !change.trucks[0].Member.Belongs() {
			return false
		}
	}
	// Where lanes fork, merge or end, SUMO stops a truck dead that arrives in the middle of a gradual change.
	if l.setup.Sublanes || habits.ChangeTime > 0 {
		return t.Route.RunsParallel(t.RouteIndex, t.Position+t.Speed*max(moveTime, habits.ChangeTime+SurveyPeriod))
	}
	return t.Route.RunsBeside(t.RouteIndex, t.Lane, target, t.Position+t.Speed*2*SurveyPeriod)
}

// meetsLowerLimit reports whether a follower would find a limit in the new lane that its leader has already passed.
func (l *Lanes) meetsLowerLimit(t *snapshot.Truck, change laneChange) bool {
	const notable = 1.0 // m/s
	first := change.trucks[0]
	expected := min(l.outlook.freeSpeed(t, t.Lane), l.outlook.freeSpeed(first, beside(first, first.Lane, change.side)))
	return t != first && l.outlook.freeSpeed(t, beside(t, t.Lane, change.side)) < expected-notable
}

// Start begins the proposed changes for which the answered survey shows room. The other trucks wait, or make room.
func (l *Lanes) Start(s *snapshot.Snapshot, proposals *Proposals) {
	isChanging := func(t *snapshot.Truck) bool { return s.Now < l.steering.Of(t).until }
	for _, change := range proposals.changes {
		switch first := change.trucks[0]; {
		case change.reason == reasonTraffic && proposals.isVetoed(change):
			l.motives.drop(first, change.side)
		case change.possible && proposals.hasRoom(change) && !proposals.isContested(change, isChanging):
			l.begin(s, proposals, change)
		case change.side == world.Inner || !proposals.isPassing(change, outerLoss*l.outlook.view(first).pace):
			l.motives.wait(first, change.side)
			l.makeRoom(s, proposals, change)
		}
	}
	for _, t := range s.Trucks {
		if !t.Member.Linked() {
			l.motives.share(t)
		}
	}
}

func (l *Lanes) begin(s *snapshot.Snapshot, proposals *Proposals, change laneChange) {
	for i, t := range change.trucks {
		m := maneuver{until: s.Now + max(moveTime, l.outlook.habits(t).ChangeTime+SurveyPeriod)}
		switch {
		case !l.setup.Sublanes:
			m.ask(s, t, change.side)
		case l.holds(t):
			m.moveSideways(t, change.side, proposals.offset(change, i))
		default:
			// Unlike a move sideways, SUMO checks this in every step, so it may last.
			m.ask(s, t, change.side)
			m.askUntil = m.until
		}
		*l.steering.Of(t) = steering{maneuver: m}
	}
	l.motives.drop(change.trucks[0], change.side)
	if first := change.trucks[0]; l.holds(first) {
		l.setup.Log(first.Event("lane-change", change.reason))
	}
}

// makeRoom has a truck that is kept out of the slow lane drop behind a vehicle there that does not pull away.
// A lone truck also signals. SUMO then has the vehicle behind let it in, and changes lane once the gap is safe.
// Easing off would not do for that vehicle, which must not undertake and so slows down too.
func (l *Lanes) makeRoom(s *snapshot.Snapshot, proposals *Proposals, change laneChange) {
	const pullsAway = 1.0 // m/s
	first := change.trucks[0]
	if change.side != world.Outer || !change.possible || !l.motives.makesRoom(first) {
		return
	}
	own := l.steering.Of(first)
	// SUMO judges the room by its own driver's time gap, which may be longer than that of cruise control.
	const reserve = 0.2 // s
	extra := first.Speed * max(first.OwnDriver.TimeGap+reserve-l.setup.Control.Settings.Cruise.TimeGap, 0)
	ahead, behind := proposals.inTheWay(change, 0)
	for _, n := range ahead {
		gap := n.Gap - extra
		if n.Speed < l.outlook.view(first).pace+pullsAway && (own.dropsBehind == nil || gap < own.dropsBehind.Gap) {
			own.dropsBehind = &platoon.Ahead{Gap: gap, Speed: n.Speed}
		}
	}
	comesUp := func(n world.Neighbor) bool { return n.Speed > first.Speed+pullsAway }
	waits := slices.ContainsFunc(behind, comesUp) && l.motives.of(first).keptOutFor < insistAfter
	if len(ahead) == 0 && !waits && !l.holds(first) {
		own.ask(s, first, change.side)
	}
}

// steer moves a change that is under way on by one step, and adds that step to the truck's command.
func (l *Lanes) steer(s *snapshot.Snapshot, t *snapshot.Truck, command *world.Command) {
	own := l.steering.Of(t)
	if other := own.dropsBehind; other != nil {
		other.Gap += (other.Speed - t.Speed) * s.StepLength
	}
	own.advance(s, t, l.holds(t), command)
}
