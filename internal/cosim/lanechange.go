package cosim

import (
	"context"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// laneNotice is how far, in m, before it would have to break up a platoon looks for a better lane.
	laneNotice = 700.0
	// moveTime, in s, is how long a lane change may take. With the sublane model it takes about four.
	moveTime = 6.0
	// offCentre, in m, marks a truck that is between lanes, and must settle before it changes.
	offCentre = 0.6
	// longestHold, in s, is how long a leader in a jam is kept from a lane that it wants.
	longestHold = 20.0
)

var sides = [2]traci.Side{traci.Outer, traci.Inner}

// steering is a truck's part in its platoon's lane changes.
type steering struct {
	lateral float64           // m from the middle of its lane
	wishes  [2]traci.LaneWish // of its own driver, for each of sides
	// heldFor, in s, is how long it has crawled in a lane that its driver wants to leave.
	heldFor float64

	side  traci.Side // of the change under way; zero if there is none
	from  *sumo.Lane
	until float64 // s; no other change starts sooner
}

// holdsLane reports whether we choose the truck's lane, and not SUMO.
func (r *run) holdsLane(t *truck) bool {
	m := &t.member
	return m.Belongs() || m.Back().Belongs() || m.Partner() != nil && t.pairing.view.Obstacle != reasonCutIn && r.flows(t)
}

func (r *run) askLaneWishes() {
	for _, t := range r.trucks {
		if t.steering.wishes = [2]traci.LaneWish{}; t.lane != nil {
			for i, side := range sides {
				r.conn.Get(t.id, traci.VehicleLaneWish(side).Into(&t.steering.wishes[i]))
			}
		}
	}
}

// laneChange is a platoon's proposal to move over, with what stands in its way.
type laneChange struct {
	side   traci.Side
	reason string
	trucks []*truck
	// For each truck: what makes the change unsafe ahead and behind, and what is nearest ahead.
	near [][3][]traci.Neighbor
}

// chooseLanes moves each platoon that wants to, and that has room for all its trucks.
func (r *run) chooseLanes(ctx context.Context) error {
	var proposals []*laneChange
	for _, t := range r.trucks {
		if t.driver == nil || t.member.Linked() || !r.holdsLane(t) {
			continue
		}
		if t.steering.heldFor += surveyPeriod; r.flows(t) || t.steering.wishes == [2]traci.LaneWish{} {
			t.steering.heldFor = 0
		} else if t.steering.heldFor > longestHold {
			r.rules.Leave(&t.member, "lane blocked")
			continue
		}
		if c := r.propose(t); c != nil {
			proposals, c.near = append(proposals, c), make([][3][]traci.Neighbor, len(c.trucks))
			for i, member := range c.trucks {
				r.conn.Get(member.id, traci.VehicleLateralPosition.Into(&member.steering.lateral))
				for k, which := range []traci.Neighbors{{Side: c.side, Ahead: true, Blocking: true}, {Side: c.side, Blocking: true}, {Side: c.side, Ahead: true}} {
					r.conn.Get(member.id, traci.VehicleNeighbors(which).Into(&c.near[i][k]))
				}
			}
		}
	}
	if proposals == nil {
		return nil
	}
	if err := r.flush(ctx); err != nil {
		return err
	}
	for _, c := range proposals {
		if c.isFree() {
			for _, t := range c.trucks {
				r.startChange(t, c.side)
			}
			r.log("lane-change", c.trucks[0], c.reason)
		}
	}
	return nil
}

func (r *run) startChange(t *truck, side traci.Side) {
	lateral := t.steering.lateral
	t.steering = steering{side: side, from: t.lane, until: r.now() + moveTime}
	if r.sublanes {
		// Asked for a lane, SUMO 1.15's sublane model stays put if the route needs that very lane.
		t.steering.side = 0
		r.conn.Set(t.id, traci.MoveSideways(float64(side)*(t.lane.Width+beside(t.lane, int(side), t.class).Width)/2-lateral))
	}
}

// propose returns the change that a truck and its followers should make, or nil.
func (r *run) propose(first *truck) *laneChange {
	var trucks []*truck
	for m := range first.member.Platoon() {
		if t := m.Truck; t.lane.Edge.Internal || r.now() < t.steering.until || !t.route.runsParallel(t.routeIndex, t.position+t.state.speed*moveTime) {
			return nil
		}
		trucks = append(trucks, m.Truck)
	}
	notice := r.rules.LeaveDistance + laneNotice
	for i, side := range sides {
		if slices.ContainsFunc(trucks, func(t *truck) bool { return beside(t.lane, int(side), t.class) == nil }) {
			continue
		}
		var reason string
		switch partner := first.member.Partner(); {
		case slices.ContainsFunc(trucks, func(t *truck) bool { return t.obstacle.position-t.position < notice && t.opensUp(side) }):
			reason = "route"
		case slices.ContainsFunc(trucks, func(t *truck) bool { return t.openIn(t.lane.Index+int(side)) < min(notice, t.openIn(t.lane.Index)) }):
		case !r.flows(first):
		case partner != nil && first.pairing.lanesTo(first, partner.Truck)*int(side) > 0 && r.now() >= partner.Truck.steering.until:
			reason = "partner"
		case partner == nil && first.steering.wishes[i] != traci.KeepsLane && (side == traci.Outer || r.couldPass(first)):
			reason = "traffic"
		}
		if reason != "" {
			return &laneChange{side: side, reason: reason, trucks: trucks}
		}
	}
	return nil
}

// openIn returns the distance that a truck could drive on in a lane of its edge.
func (t *truck) openIn(lane int) float64 {
	return t.route.legs[t.routeIndex].lanes[lane].position - t.position
}

// opensUp reports whether some lane to a side goes on further than the truck's own.
func (t *truck) opensUp(side traci.Side) bool {
	for lane := beside(t.lane, int(side), t.class); lane != nil; lane = beside(lane, int(side), t.class) {
		if t.openIn(lane.Index) > t.openIn(t.lane.Index)+worthTaking {
			return true
		}
	}
	return false
}

// isFree wants every truck to have a safe gap, and no vehicle to end up between two of them.
func (c *laneChange) isFree() bool {
	for i, t := range c.trucks {
		if len(c.near[i][0]) > 0 || len(c.near[i][1]) > 0 || math.Abs(t.steering.lateral) > offCentre {
			return false
		}
		if gap, _ := t.gap(); i > 0 && slices.ContainsFunc(c.near[i][2], func(n traci.Neighbor) bool { return n.Gap+t.minGap < gap+c.trucks[i-1].length }) {
			return false
		}
	}
	return true
}

// steer asks for a change one step at a time, since a lane's index means
// another lane, or none, on the next edge.
func (r *run) steer(t *truck) {
	s := &t.steering
	if s.side == 0 || t.lane.Edge.Internal {
		return
	}
	const linksInAStep = 4
	target := beside(t.lane, int(s.side), t.class)
	if target == nil || !leadsTo(s.from, t.lane, linksInAStep) || r.now() >= s.until || !r.holdsLane(t) {
		s.side = 0
		return
	}
	s.from = t.lane
	r.conn.Set(t.id, traci.ChangeLane(target.Index, r.step))
}
