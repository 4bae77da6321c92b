package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// congested, in m/s, is the speed below which SUMO's drivers may pass on the slow side.
	congested = 60 * units.KMH
	// A truck plans to slow down by coasting, at about coastDecel, and else by braking at [platoon.Courtesy].
	// It passes a vehicle that it could stay behind only with more than lateDecel. These are in m/s².
	coastDecel, lateDecel = 0.15, 2.0
	// closingTime, in s, is the time constant with which the last of the room is used up.
	closingTime = 8.0
)

// Undertaking keeps trucks from passing on the slow side where SUMO's drivers would not.
// Those drivers slow down for a vehicle ahead in the next inner lane, but not while their speed is set.
type Undertaking struct {
	control *Control
	outlook *Outlook
	states  snapshot.PerTruck[innerTraffic]
}

// innerTraffic holds the vehicles that a truck in a lane must not pass, as of a time and a reading of its odometer.
type innerTraffic struct {
	vehicles       []sighting
	lane           *sumo.Lane
	time, odometer float64
}

// Update is called once in each survey, after the outlook's.
func (u *Undertaking) Update(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		state := u.states.Of(t)
		*state = innerTraffic{vehicles: state.vehicles[:0], time: s.Now, odometer: t.Odometer}
		if !t.Controlled() || !t.OnRoute {
			continue
		}
		_, state.lane = t.LegAndLane()
		inner := u.outlook.laneNotToUndertake(t, state.lane)
		if inner == nil {
			continue
		}
		for other := range u.outlook.traffic.ahead(t, inner, world.SensorRange) {
			truck := s.TruckOf(other.vehicle)
			inPlatoon := truck != nil && truck.Member.Head() == t.Member.Head()
			if !inPlatoon && speedBehind(other.speed, other.gap+lengthOf(other.vehicle), lateDecel) >= t.Speed-1 {
				state.vehicles = append(state.vehicles, other)
			}
		}
	}
}

func (u *Undertaking) forget(t *snapshot.Truck) { u.states.Forget(t) }

// restrain lowers the speeds of a truck's situation. It never asks for much more than courteous braking.
func (u *Undertaking) restrain(s *snapshot.Snapshot, t *snapshot.Truck, situation *platoon.Situation) {
	pace, most := u.speeds(s, t)
	if t.Member.Linked() {
		// Its leader slows down for it. This only keeps it from closing a gap at the wrong moment.
		pace, most = math.Inf(1), max(most, t.Partner().Speed)
	}
	if pace < situation.MaxSpeed && (situation.Pace == 0 || pace < situation.Pace) {
		situation.Pace = pace
	}
	most = max(most, t.Speed-lateDecel/u.control.Settings.Cruise.Gain)
	situation.SetSpeed, situation.MaxSpeed = min(situation.SetSpeed, most), min(situation.MaxSpeed, most)
}

// holdsBack reports whether a truck is at or near the speed that keeps it from undertaking.
func (u *Undertaking) holdsBack(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	const near = 1.0 // m/s
	pace, _ := u.speeds(s, t)
	return pace < t.Speed+near
}

// speeds returns the speed that a truck should coast down to, and the one that it must brake to.
// Both may be infinite. A leader keeps to them for all that are linked behind it.
func (u *Undertaking) speeds(s *snapshot.Snapshot, first *snapshot.Truck) (pace, most float64) {
	pace, most = math.Inf(1), math.Inf(1)
	for m := range first.Member.Platoon() {
		t, state := m.Truck, u.states.Of(m.Truck)
		if len(state.vehicles) == 0 || hasLeft(t, state.lane) || first.Member.Linked() && t != first {
			continue
		}
		for _, other := range state.vehicles {
			gap := other.gap + other.speed*(s.Now-state.time) - (t.Odometer - state.odometer)
			if gap < -lengthOf(other.vehicle) {
				continue
			}
			// It stays far enough back for the other to move over.
			room := gap - t.MinGap - other.speed*u.control.Settings.Cruise.TimeGap
			pace = min(pace, approachSpeed(other.speed, room, coastDecel))
			// Cruise control brakes in proportion to the excess speed, and so needs a lead.
			// Towards a vehicle that it will pass, it also covers ground while the last of that excess fades.
			lead := (max(t.Speed-other.speed, 0) + max(congested-other.speed, 0)) / u.control.Settings.Cruise.Gain
			most = min(most, speedBehind(other.speed, gap-t.MinGap-other.speed-lead, platoon.Courtesy))
		}
	}
	return pace, most
}

// speedBehind returns the highest speed from which a deceleration keeps a truck from undertaking a vehicle.
// Within some metres of room it must be down to that vehicle's speed, or to that of congested traffic.
func speedBehind(speed, room, decel float64) float64 {
	passing := max(congested-speed, 0)
	return speed + math.Sqrt(passing*passing+2*decel*max(room, 0))
}

// approachSpeed is [speedBehind] with a smooth end.
func approachSpeed(speed, room, decel float64) float64 {
	return min(speedBehind(speed, room, decel), max(speed, congested)+max(room, 0)/closingTime)
}
