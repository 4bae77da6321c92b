package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// trafficSight, in m, is how far ahead a driver judges the lanes.
	trafficSight = 600.0
	// A lane is judged by the mean speed that it allows over two times, in s. The short one says when to pull out:
	// 5 s before adaptive cruise control would slow down. The long one says whether that is worth it.
	shortTerm, longTerm = 15.0, 45.0
	// A truck changes lane to gain more than passGain of its speed, and gives up at most outerLoss of it
	// to drive in the slow lane. The difference keeps it from weaving.
	passGain, outerLoss = 0.04, 0.03
)

// Outlook judges, in each survey, how fast a truck could drive in its own lane and in those beside it.
//
// SUMO's driver does that too, but for a truck of the type's speed and unlimited power that brakes late.
// It would pull out after adaptive cruise control has slowed down, or for a vehicle that the truck cannot pass.
type Outlook struct {
	setup   *Setup
	speeds  *speeds
	traffic traffic
	drivers snapshot.PerTruck[laneDriver]
	views   snapshot.PerTruck[laneView]
}

// laneDriver is what the scenario says of a truck's driver, as read when the truck had a type.
type laneDriver struct {
	world.LaneHabits
	vehicleType string
}

// laneView is what a truck, with any that are linked behind it, can expect of the lanes.
type laneView struct {
	// lane is the one that it was in, or nil if the truck has no view.
	lane *sumo.Lane
	// pace, in m/s, is what it would drive on an empty road, and free the same with the limits in sight.
	pace, free float64
	own        prospect
	// beside holds the prospects for each of [world.Sides]. They are zero where the truck may not go.
	beside [2]prospect
}

// prospect holds the mean speeds, in m/s, that a lane allows over the short and the long term.
// The slowest is that of any vehicle in sight.
type prospect struct{ soon, later, slowest float64 }

// Survey asks for the habits of the drivers that are new.
func (o *Outlook) Survey(s *snapshot.Snapshot) *world.Survey {
	survey := &world.Survey{}
	for _, t := range s.Trucks {
		if t.OnRoute && o.drivers.Of(t).vehicleType != t.Type {
			survey.Habits = append(survey.Habits, world.HabitsQuestion{Of: t.Vehicle})
		}
	}
	return survey
}

// Learn takes the answers to [Outlook.Survey], and judges the lanes.
func (o *Outlook) Learn(s *snapshot.Snapshot, answered *world.Survey) {
	for _, q := range answered.Habits {
		*o.drivers.Of(s.TruckOf(q.Of)) = laneDriver{q.Habits, q.Of.Type}
	}
	o.traffic.fill(s)
	for _, t := range s.Trucks {
		view := o.views.Of(t)
		if *view = (laneView{}); t.OnRoute && !t.Member.Linked() {
			*view = o.judge(s, t)
		}
	}
}

func (o *Outlook) forget(t *snapshot.Truck) {
	o.drivers.Forget(t)
	o.views.Forget(t)
}

func (o *Outlook) habits(t *snapshot.Truck) *world.LaneHabits { return &o.drivers.Of(t).LaneHabits }

func (o *Outlook) view(t *snapshot.Truck) *laneView { return o.views.Of(t) }

func (o *Outlook) judge(s *snapshot.Snapshot, t *snapshot.Truck) laneView {
	_, lane := t.LegAndLane()
	v := laneView{lane: lane, pace: o.pace(t, lane), free: o.freeSpeed(t, lane)}
	v.own = o.prospect(s, t, lane)
	for i, side := range world.Sides {
		next := neighborLane(t, lane, side)
		if next == nil {
			continue
		}
		v.beside[i] = o.prospect(s, t, next)
		// A lane that is no worse is also the way to a better one beyond it.
		beyond := neighborLane(t, next, side)
		if side == world.Inner && beyond != nil && v.beside[i].later >= v.own.later-outerLoss*v.pace {
			if far := o.prospect(s, t, beyond); far.later > v.beside[i].later {
				v.beside[i] = far
			}
		}
	}
	return v
}

// pace returns the speed that a truck and those linked behind it would drive in an empty lane, on the present slope.
func (o *Outlook) pace(t *snapshot.Truck, lane *sumo.Lane) float64 {
	pace := o.speeds.desired(t, lane)
	for m := range t.Member.Platoon() {
		pace = attainable(m.Truck, min(pace, o.speeds.maxInPlatoon(m.Truck, lane)))
	}
	return pace
}

// attainable returns as much of a speed as a truck has, or can reach in the short term on the present slope.
func attainable(t *snapshot.Truck, speed float64) float64 {
	if t.Speed >= speed {
		return speed
	}
	accel := t.Physics.MaxAccel(t.Speed, vehicle.Conditions{Grade: t.Grade(), DragReduction: t.DragReduction})
	return min(speed, max(t.Speed+max(accel, 0)*shortTerm, closedSpeed))
}

// freeSpeed counts the limits in sight, since a vehicle that slows down for one is no reason to change lane.
func (o *Outlook) freeSpeed(t *snapshot.Truck, lane *sumo.Lane) float64 {
	speed := o.pace(t, lane)
	for _, next := range lanesAhead(t, lane, sight) {
		speed = min(speed, o.speeds.desired(t, next))
	}
	return speed
}

func (o *Outlook) prospect(s *snapshot.Snapshot, t *snapshot.Truck, lane *sumo.Lane) prospect {
	free := o.freeSpeed(t, lane)
	p := prospect{free, free, free}
	o.heed(s, t, lane, 0, &p)
	if inner := o.laneNotToUndertake(t, lane); inner != nil {
		o.heed(s, t, inner, congested, &p)
	}
	return p
}

// heed lowers a prospect for the vehicles of a lane. The truck may pass any of them at a least speed.
func (o *Outlook) heed(s *snapshot.Snapshot, t *snapshot.Truck, lane *sumo.Lane, least float64, p *prospect) {
	timeGap := o.setup.Control.Settings.Cruise.TimeGap
	lengths, count := 0.0, 0.0 // of the vehicles in between, which will queue up behind a slower one
	for other := range o.traffic.ahead(t, lane, trafficSight) {
		if !o.keepsUp(t, s.TruckOf(other.vehicle)) {
			queue := lengths + count*(t.MinGap+other.speed*timeGap)
			room := max(other.gap-queue-t.MinGap-t.Speed*timeGap, 0)
			speed := max(other.speed, least)
			p.soon, p.later = min(p.soon, speed+room/shortTerm), min(p.later, speed+room/longTerm)
			p.slowest = min(p.slowest, speed)
		}
		lengths, count = lengths+lengthOf(other.vehicle), count+1
	}
}

// keepsUp reports whether a truck would only draw level with another, which may be nil.
// Whatever slows that one, such as a hill or a queue, will slow it too.
func (o *Outlook) keepsUp(t, other *snapshot.Truck) bool {
	const muchSlower = 3.0 // m/s
	if other == nil || !other.Controlled() {
		return false
	}
	gathersSpeed := other.Accel > snapshot.AccelTolerance && other.Speed < t.Speed-muchSlower
	return other.Member.Head() == t.Member.Head() || !gathersSpeed && !o.speeds.outpaces(t, other)
}

// passesOnlyAlone reports whether a follower could get past a hindrance in a lane that its leader may not use.
func (o *Outlook) passesOnlyAlone(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	view := o.view(t.Member.Leader().Truck)
	if view.lane == nil || view.lane != t.Lane || view.at(world.Inner) != (prospect{}) || view.own.soon >= view.free {
		return false
	}
	inner := neighborLane(t, t.Lane, world.Inner)
	return inner != nil && o.habits(t).Passing > 0 && o.prospect(s, t, inner).later-view.own.later > passGain*view.pace
}

// laneNotToUndertake returns the lane whose vehicles a truck must not pass from a given lane, or nil.
// SUMO's driver minds only a lane that it could change to.
func (o *Outlook) laneNotToUndertake(t *snapshot.Truck, lane *sumo.Lane) *sumo.Lane {
	// SUMO draws in each step whether to keep the rule. Its drivers get past only if they mostly break it.
	if o.habits(t).Undertaking > 0.5 {
		return nil
	}
	return neighborLane(t, lane, world.Inner)
}

func (v *laneView) at(side world.Side) prospect { return v.beside[sideIndex(side)] }

// gains reports whether the lane on a side is enough faster to be worth a change.
func (v *laneView) gains(side world.Side) bool { return v.at(side).later-v.own.later > passGain*v.pace }

// suits reports whether the lane on a side is about as fast as the truck's own, or faster.
func (v *laneView) suits(side world.Side) bool {
	return v.at(side).later > 0 && v.own.later-v.at(side).later <= outerLoss*v.pace
}

// isHindered reports whether the truck's own lane is enough slower than an empty one to be worth leaving.
func (v *laneView) isHindered() bool { return v.free-v.own.later > passGain*v.pace }

// isJammed reports whether traffic makes the lane on a side slow, whatever the truck's own speed.
func (v *laneView) isJammed(side world.Side) bool {
	return v.at(side).later < min(flowing*v.free, congested)
}

// urge returns the share of its pace that a truck would gain on a side, if it is time to change. Otherwise it is zero.
// The gain must make up a good part of the delay, since the lanes of a queue always differ a little.
func (v *laneView) urge(side world.Side) float64 {
	const goodPart = 0.3
	gain := v.at(side).later - v.own.later
	if !v.gains(side) || v.own.soon >= v.at(side).soon || gain < goodPart*(v.free-v.own.later) {
		return 0
	}
	return gain / v.pace
}

// neighborLane returns the lane that a truck may change to from a lane, or nil.
func neighborLane(t *snapshot.Truck, lane *sumo.Lane, side world.Side) *sumo.Lane {
	if !lane.AllowsChange(t.Class, side == world.Inner) {
		return nil
	}
	return beside(t, lane, side)
}

// sideIndex returns the place of a side in [world.Sides].
func sideIndex(side world.Side) int { return int(side+1) / 2 }
