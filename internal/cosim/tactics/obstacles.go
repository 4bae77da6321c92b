package tactics

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
)

// These obstacles add to those of the network, in the words of events.csv.
const (
	reasonStop     = "stop"
	reasonSlowRoad = "slow road"
)

const (
	// laneNotice is how far, in m, before an obstacle would force it a truck looks for a better lane.
	laneNotice = 700.0
	// worthTaking is the least distance, in m, for which a truck is taken from SUMO, or another lane is better.
	worthTaking = 100.0
)

// Obstacles knows, for each truck, the next place where SUMO has to drive.
type Obstacles struct {
	control *Control
	limits  *Limits
	next    snapshot.PerTruck[netgeom.Obstacle]
}

// Survey asks for every truck's next stop, since rerouters and other clients add stops on the way.
// The answers appear in the snapshot.
func (o *Obstacles) Survey(s *snapshot.Snapshot) *world.Survey {
	survey := &world.Survey{Stops: make([]*world.Vehicle, len(s.Trucks))}
	for i, t := range s.Trucks {
		survey.Stops[i] = t.Vehicle
	}
	return survey
}

// Update finds each truck's next obstacle, if it keeps to its lane.
func (o *Obstacles) Update(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		if t.OnRoute {
			*o.next.Of(t) = orStop(t, o.inLane(t))
		}
	}
}

func (o *Obstacles) inLane(t *snapshot.Truck) netgeom.Obstacle {
	legs := t.Route.Legs
	i, lane := t.LegAndLane()
	next := legs[i].Lanes[lane.Index].Obstacle
	for ; lane != nil && legs[i].Start < min(next.Position, t.Position+o.control.Formation.LeaveDistance); i++ {
		if o.limits.of(lane, t.Class) <= closedSpeed {
			return netgeom.Obstacle{Position: legs[i].Start, Reason: netgeom.ReasonClosed}
		}
		lane = legs[i].Lanes[lane.Index].Next
	}
	return next
}

// orStop returns the truck's next stop if that comes before an obstacle.
func orStop(t *snapshot.Truck, next netgeom.Obstacle) netgeom.Obstacle {
	// A truck may come to stand 5 m past its stop. A waypoint hides the stop after it until the truck's rear has passed.
	overshoot := 5 + t.Length
	stop := t.NextStop
	// On a loop, the stop may be a lap ahead. Otherwise one that the truck has overrun is still for SUMO to make.
	position := next.Position
	for i := t.RouteIndex; stop.Lane != nil && i < len(t.Route.Legs); i++ {
		if leg := &t.Route.Legs[i]; leg.Edge == stop.Lane.Edge {
			if position = leg.Start + stop.Start; leg.Start+stop.End > t.Position-overshoot {
				break
			}
		}
	}
	if position < next.Position {
		return netgeom.Obstacle{Position: position, Reason: reasonStop}
	}
	return next
}

func (o *Obstacles) forget(t *snapshot.Truck) { o.next.Forget(t) }

// of returns a truck's next obstacle as of the last update.
func (o *Obstacles) of(t *snapshot.Truck) netgeom.Obstacle { return *o.next.Of(t) }

// distance returns the metres to it.
func (o *Obstacles) distance(t *snapshot.Truck) float64 { return o.next.Of(t).Position - t.Position }

// forPlatoon also counts a slow road. A lone truck is driven right up to one,
// but a platoon's gaps must have opened by then.
func (o *Obstacles) forPlatoon(t *snapshot.Truck) netgeom.Obstacle {
	next, rules := o.of(t), &o.control.Formation
	horizon := min(next.Position, t.Position+rules.LeaveDistance+rules.MinShared)
	for i := t.RouteIndex + 1; i < len(t.Route.Legs) && t.Route.Legs[i].Start <= horizon; i++ {
		leg := &t.Route.Legs[i]
		// An edge is slow if its fastest lane is. The first check only spares the search for that lane.
		if slices.ContainsFunc(leg.Edge.Lanes, o.isSlow) && o.isSlow(o.limits.fastestLane(leg.Edge, t.Class)) {
			return netgeom.Obstacle{Position: leg.Start, Reason: reasonSlowRoad}
		}
	}
	return next
}

// isSlow goes by the network, so that a sign which slows a motorway does not end control.
func (o *Obstacles) isSlow(lane *sumo.Lane) bool {
	return lane.Speed+netgeom.LimitRounding < o.control.MinLimit
}

// pushTo reports whether an obstacle within some metres makes a truck move to a side.
func (o *Obstacles) pushTo(t *snapshot.Truck, side world.Side, within float64) bool {
	if o.distance(t) >= within {
		return false
	}
	for lane := beside(t, t.Lane, side); lane != nil; lane = beside(t, lane, side) {
		if openRoad(t, lane) > openRoad(t, t.Lane)+worthTaking {
			return true
		}
	}
	return false
}

// openRoad returns the distance that a truck could drive on in a lane of its edge, by the network alone.
func openRoad(t *snapshot.Truck, lane *sumo.Lane) float64 {
	return t.Leg().Lanes[lane.Index].Obstacle.Position - t.Position
}

// beside returns the lane next to another, or nil if the truck may not use one there.
func beside(t *snapshot.Truck, lane *sumo.Lane, side world.Side) *sumo.Lane {
	if next := netgeom.Beside(lane, int(side), netgeom.AnyClass); next != nil && t.Route.Allows(next) {
		return next
	}
	return nil
}
