package cosim

import (
	"slices"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// LimitRounding is in m/s, and lets a network's 16.66 m/s pass for 60 km/h.
	LimitRounding = 0.05
	// worthTaking is the least distance, in m, for which a truck is taken from SUMO.
	worthTaking = 100.0
	// settleTime, in s, is how long a truck stays with SUMO once the reason has passed.
	settleTime = 3.0
)

// takeAndReleaseTrucks gives us the trucks that have fast, open road ahead, and SUMO the others.
func (r *run) takeAndReleaseTrucks() error {
	for _, t := range r.trucks {
		if t.lane == nil {
			r.release(t, "off the road")
			continue
		}
		t.obstacle = r.nextObstacle(t)
		if slices.Contains(t.steering.wishes[:], traci.NeedsLane) {
			// SUMO's driver finds a gap by changing speed, which it cannot while that is set.
			r.leaveToSUMO(t, reasonMustChange)
		}
		switch open := t.obstacle.position - t.position - r.Control.HandoverDistance; {
		case open < 0:
			r.release(t, t.obstacle.reason)
		case r.now() < t.leftAloneUntil:
		case t.lane.Edge.Internal:
		case r.isSlow(t.lane):
			r.release(t, reasonSlowRoad)
		case t.driver == nil && open > worthTaking:
			if err := r.take(t); err != nil {
				return err
			}
		}
	}
	return nil
}

// leaveToSUMO hands a truck over for the next few seconds.
func (r *run) leaveToSUMO(t *truck, reason string) {
	t.leftAloneUntil = r.now() + settleTime
	r.release(t, reason)
}

// isSlow goes by the network, so that a sign which slows a motorway does not end control.
func (r *run) isSlow(lane *sumo.Lane) bool { return lane.Speed+LimitRounding < r.Control.MinLimit }

// isSlowEdge goes by the fastest lane, which is worth seeking only if some lane is slow.
func (r *run) isSlowEdge(edge *sumo.Edge, class string) bool {
	return slices.ContainsFunc(edge.Lanes, r.isSlow) && r.isSlow(r.fastestLane(edge, class))
}

func (r *run) nextObstacle(t *truck) obstacle {
	leg, lane := t.place()
	next := t.route.legs[leg].lanes[lane.Index].obstacle
	for i := leg; lane != nil && t.route.legs[i].start < min(next.position, t.position+r.rules.LeaveDistance); i, lane = i+1, t.route.legs[i].lanes[lane.Index].next {
		if r.signs.limit(lane, t.class) <= closedSpeed {
			next = obstacle{t.route.legs[i].start, reasonClosed}
		}
	}
	if len(t.stops) == 0 {
		return next
	}
	stop, at := t.stops[0], r.Network.Lanes[t.stops[0].Lane]
	for i := t.routeIndex; at != nil && i < len(t.route.legs); i++ {
		// A truck may come to stand a little past its stop; on a loop the stop may be a lap ahead.
		const overshoot = 5
		if l := &t.route.legs[i]; l.edge == at.Edge && l.start+stop.End > t.position-overshoot && l.start+stop.Start < next.position {
			return obstacle{l.start + stop.Start, reasonStop}
		}
	}
	return next
}

// platoonObstacle also counts a slow road. A lone truck is driven right up to
// one, but a platoon's gaps must have opened by then.
func (r *run) platoonObstacle(t *truck) obstacle {
	for _, l := range t.route.legs[t.routeIndex+1:] {
		if l.start > min(t.obstacle.position, t.position+r.rules.LeaveDistance+r.rules.MinShared) {
			break
		}
		if r.isSlowEdge(l.edge, t.class) {
			return obstacle{l.start, reasonSlowRoad}
		}
	}
	return t.obstacle
}

// askStops is repeated, as rerouters and other clients add stops on the way.
func (r *run) askStops() {
	for _, t := range r.trucks {
		r.conn.Get(t.id, traci.VehicleStops.Into(&t.stops))
	}
}

func (r *run) take(t *truck) (err error) {
	settings := r.Control.Settings
	settings.MinGap = max(settings.MinGap, t.minGap) // any closer is a collision to SUMO
	settings.Noise.Seed = draw(t.id, r.Run.Seed) + uint64(r.steps)
	if !t.account.Equipped {
		settings.Following.Law, settings.Lookahead.Enabled = "", false
	}
	if t.driver, err = platoon.NewDriver(t.physics, settings, r.step); err != nil {
		return err
	}
	r.log("take-over", t, "")
	return nil
}

// release gives SUMO the wheel. [run.borrow] then gives back the settings.
func (r *run) release(t *truck, reason string) {
	if t.driver == nil {
		return
	}
	r.rules.Leave(&t.member, reason)
	t.driver, t.command, t.lifted, t.steering, t.merging = nil, platoon.Command{}, false, steering{}, merging{}
	r.conn.Set(t.id, traci.VehicleSpeed.To(-1))
	r.log("hand-over", t, reason)
}
