package sumoworld

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// settings is all that we change of a truck in SUMO, besides its speed and lane.
// Setting anything of its type, such as tau, would rename that type to "type@id".
// Whatever the scenario keys on the type, such as a probe or a routing preference, would then miss the truck.
type settings struct {
	speedMode      traci.SpeedMode
	laneChangeMode traci.LaneChangeMode
	color          color.NRGBA // in sumo-gui only, and never given back
}

// with returns a truck's own settings as a command needs them.
func (s settings) with(c *world.Command, needsCheck bool) settings {
	o := &c.Overrides
	if o.Unchecked && !needsCheck {
		s.speedMode &^= traci.SpeedModeSafeSpeed
	}
	if o.OwnBraking {
		// The cap on acceleration includes the top speed, which a change of type can lower at once.
		s.speedMode &^= traci.SpeedModeMaxDecel | traci.SpeedModeMaxAccel
	} else if c.Controlled {
		// Without this cap, SUMO would force its safe speed on the truck within one step, however low that is.
		s.speedMode |= traci.SpeedModeMaxDecel
	}
	if o.HoldLane {
		s.laneChangeMode &^= traci.LaneChangeToHelp | traci.LaneChangeForSpeed | traci.LaneChangeToKeepOuter
		// At a short gap, SUMO's driver would also leave for its route kilometres early, as it sees a gain in speed.
		s.laneChangeMode &^= traci.LaneChangeForRoute
		// By the type's own time gap, SUMO would see the platoon's other trucks as being in the way.
		s.laneChangeMode = s.laneChangeMode&^traci.LaneChangeRespect | traci.LaneChangeAvoidOverlap
	}
	if o.NoOvertaking {
		s.laneChangeMode &^= traci.LaneChangeForSpeed
	}
	if o.NoKeepingOuter {
		s.laneChangeMode &^= traci.LaneChangeToKeepOuter
	}
	return s
}

// command queues what it takes for a truck to carry out a command in a step of some seconds.
func (a *agent) command(conn *traci.Conn, c *world.Command, step float64, colored bool) {
	if a.speedIsSet && !c.Controlled {
		conn.Set(a.ID, traci.VehicleSpeed.To(-1)) // A speed holds until a negative one is set.
	}
	a.speedIsSet = c.Controlled
	if c.MoveSideways != 0 {
		conn.Set(a.ID, traci.MoveSideways(c.MoveSideways))
	}
	wanted := a.own.with(c, a.needsCheck)
	if colored {
		wanted.color = c.Color
	}
	a.apply(conn, wanted)
	if c.Controlled {
		conn.Set(a.ID, traci.VehicleSpeed.To(c.Speed))
	}
	if c.ChangeTo != nil {
		// It holds for one step only, since a lane's index means another lane, or none, on the next edge.
		conn.Set(a.ID, traci.ChangeLane(c.ChangeTo.Index, step))
	}
}

// apply queues the settings that differ from those in force.
func (a *agent) apply(conn *traci.Conn, wanted settings) {
	now := a.applied
	a.applied = wanted
	if wanted.speedMode != now.speedMode {
		conn.Set(a.ID, traci.VehicleSpeedMode.To(wanted.speedMode))
	}
	if wanted.laneChangeMode != now.laneChangeMode {
		conn.Set(a.ID, traci.VehicleLaneChangeMode.To(wanted.laneChangeMode))
	}
	if wanted.color != now.color {
		conn.Set(a.ID, traci.VehicleColor.To(wanted.color))
	}
}

// askFollowSpeed queues the question that a command may have about the vehicle ahead.
func (r *registry) askFollowSpeed(c *world.Command) {
	a := r.of(c.Truck)
	a.OwnDriver.FollowSpeed = 0
	if !c.AskFollowSpeed || a.Leader.Vehicle == nil || a.needsCheck {
		return
	}
	ahead := r.of(a.Leader.Vehicle)
	speed := ahead.Speed
	if !ahead.IsTruck {
		if ahead.Radar == nil {
			return
		}
		speed = ahead.Radar.Speed
	}
	question := traci.VehicleFollowSpeed(a.Speed, a.leader, speed, ahead.apparentDecel)
	r.client.Get(a.ID, question.Into(&a.OwnDriver.FollowSpeed))
}
