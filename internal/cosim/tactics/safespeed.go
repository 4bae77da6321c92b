package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/platoon"
)

// contentTime, in s, is how long SUMO's driver must accept a gap before SUMO checks it again.
// A driver with an action step decides only about once a second.
const contentTime = 1.5

// SafeSpeed decides when SUMO holds a truck to its own driver's safe speed, and when that check is off.
//
// The check is the type's car-following model with the speed limit. It is on wherever it can be, as a second guard.
// It cannot be while a truck follows closer, drives faster or brakes harder than that driver would.
// The truck's own safety filter is then the only guard. But the check also holds all else that SUMO's driver slows
// for, such as a speed of arrival. So it is switched on again as soon as the gap does not explain that driver's speed.
type SafeSpeed struct {
	speeds   *speeds
	partners *Partners
	sublanes bool
	states   snapshot.PerTruck[safeSpeedState]
}

type safeSpeedState struct {
	// closeUntil, in s, is how long the truck counts as following closer than SUMO's driver would.
	closeUntil float64
	// otherReasonUntil, in s, is how long that driver counts as slowing for something else than the vehicle ahead.
	otherReasonUntil float64
}

func (c *SafeSpeed) forget(t *snapshot.Truck) { c.states.Forget(t) }

// isClose reports whether a truck follows, or has just followed, closer than SUMO's driver would.
func (c *SafeSpeed) isClose(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	return s.Now < c.states.Of(t).closeUntil
}

// mindsOnlyTheGap reports whether a truck is close, and SUMO's driver has no other reason to slow down.
func (c *SafeSpeed) mindsOnlyTheGap(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	return c.isClose(s, t) && s.Now >= c.states.Of(t).otherReasonUntil
}

// Update takes in the last step. It must come before the trucks' drivers decide the next.
func (c *SafeSpeed) Update(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		own := &t.OwnDriver
		explained := min(own.FollowSpeed, t.Command.Speed, t.AllowedSpeed)
		if t.Controlled() && own.Speed+own.Dawdling*s.StepLength < explained-objection {
			c.states.Of(t).otherReasonUntil = s.Now + contentTime
		}
	}
}

// decide puts the speed that a truck's driver wants into its command, and says there whether the check is off.
func (c *SafeSpeed) decide(s *snapshot.Snapshot, t *snapshot.Truck, command *world.Command) {
	state := c.states.Of(t)
	// After a split the check stays off until the gap has opened. SUMO would brake hard to open it.
	if _, seen := t.Gap(); c.followsClosely(t) || seen && c.isClose(s, t) && ownDriverIsSlower(t) {
		state.closeUntil = s.Now + contentTime
	}
	// With sublanes, the radar misses a vehicle that is only partly in the lane. SUMO has to check
	// where one fits into the gap, and in a jam, where some stand between two lanes.
	if gap, _ := t.Gap(); c.sublanes && (t.Speed < mergeSpeed || !isNear(t, gap)) {
		state.closeUntil = 0
	}
	speed := t.Command.Speed
	command.AskFollowSpeed = c.isClose(s, t)
	isClose := c.mindsOnlyTheGap(s, t)

	// At a long step, our filter may stop a crawling truck within one. The driver behind expects no more than the
	// type's deceleration, and would hit it.
	if !isClose && s.StepLength > longStep && canStopOrdinarily(t, s.StepLength) {
		speed = max(speed, t.Speed-t.OwnDriver.Decel*s.StepLength)
	}

	// With the check on, SUMO brakes a truck by its type's deceleration at most. An emergency needs more.
	// A lower limit is none, although some of SUMO's models would stop dead for it.
	ordinary := min(t.OwnDriver.Decel, t.Physics.MaxDecel)
	emergency := !isClose && t.OwnAccel < min(-ordinary, t.Accel)-snapshot.AccelTolerance &&
		t.Speed <= t.AllowedSpeed+speedRounding
	if emergency {
		// SUMO's driver never tells of more speed than was commanded, so only braking a little less shows if it goes on.
		accel := max(t.OwnAccel+2*snapshot.AccelTolerance, -t.Physics.MaxDecel)
		speed = min(speed, max(t.Speed+accel*s.StepLength, 0))
	}

	brakesHard := speed < t.Speed-t.OwnDriver.Decel*s.StepLength
	weakBrakes := t.Physics.MaxDecel < t.OwnDriver.Decel
	// Between its own driver's speed and the legal limit, a truck is catching up or rolling, and comes down gently.
	overspeeds := max(speed, t.Speed) > t.AllowedSpeed+speedRounding &&
		speed <= c.speeds.maxInPlatoon(t, t.Lane)+overshoot
	command.Speed = speed
	command.Overrides.OwnBraking = brakesHard || weakBrakes && speed <= t.Speed
	command.Overrides.Unchecked = isClose || emergency || brakesHard || weakBrakes || overspeeds
}

const (
	// speedRounding, in m/s, is the error of a speed that has passed through SUMO.
	speedRounding = 1e-6
	// longStep, in s, is about a real truck's reaction. A longer step makes the safety filter brake harder.
	longStep = 0.6
	// overshoot, in m/s, is how far the actuators' lag can carry a truck beyond its highest speed.
	overshoot = 0.5
)

// followsClosely reports whether SUMO's check would hold a truck further back than its controller wants.
func (c *SafeSpeed) followsClosely(t *snapshot.Truck) bool {
	gap, seen := t.Gap()
	if !seen {
		return false
	}
	if partner := t.Partner(); partner != nil {
		obstacle := c.partners.view(t).Obstacle
		if obstacle == "" || t.Member.Belongs() && obstacle == reasonOtherLane {
			return true
		}
	}
	// The Intelligent Driver Model holds a truck back at any gap, so trucks on cruise control would drift apart.
	if ahead := t.TruckAhead; ahead != nil && ahead.Controlled() && t.HeldBack && t.Speed <= t.AllowedSpeed {
		return true
	}
	return isNear(t, gap) && t.Driver.TimeGap(t.Speed, platoon.Ahead{}) <= t.OwnDriver.TimeGap
}

// canStopOrdinarily reports whether a truck is slow, and its type's deceleration would stop it within its gap.
func canStopOrdinarily(t *snapshot.Truck, step float64) bool {
	decel := t.OwnDriver.Decel
	// Each step is driven at the speed that it ends with, so the distance is at most this.
	lessHalfAStep := t.Speed - decel*step/2
	distance := lessHalfAStep * lessHalfAStep / (2 * decel)
	gap, seen := t.Gap()
	braking := t.Accel < -decel-snapshot.AccelTolerance
	return t.Speed < mergeSpeed && t.Physics.MaxDecel >= decel && !braking && seen && distance < gap-t.MinGap
}

// isNear reports whether a gap is short enough to affect SUMO's driver behind a vehicle of like speed.
func isNear(t *snapshot.Truck, gap float64) bool {
	return gap <= t.MinGap+2*t.OwnDriver.TimeGap*t.Speed
}

// ownDriverIsSlower reports whether SUMO's driver would have driven the last step slower, other than by dawdling.
func ownDriverIsSlower(t *snapshot.Truck) bool {
	return t.OwnAccel+t.OwnDriver.Dawdling < t.Accel-snapshot.AccelTolerance
}
