package sumoworld

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// settings is all that we change of a truck in SUMO, besides its speed and lane.
type settings struct {
	tau, speedFactor, maxSpeed float64
	speedMode                  traci.SpeedMode
	laneChangeMode             traci.LaneChangeMode
	color                      color.NRGBA // in sumo-gui only, and never given back
}

// with returns a truck's own settings with some overrides.
func (s settings) with(o *world.Overrides) settings {
	s.tau, s.speedFactor, s.maxSpeed = o.TimeGap, o.SpeedFactor, o.MaxSpeed
	if o.UnlimitedBraking {
		s.speedMode &^= traci.SpeedModeMaxDecel
	}
	if o.NoGapCheck {
		s.speedMode &^= traci.SpeedModeSafeSpeed
	}
	if o.HoldLane {
		s.laneChangeMode &^= traci.LaneChangeToHelp | traci.LaneChangeForSpeed | traci.LaneChangeToKeepOuter
		s.laneChangeMode = s.laneChangeMode&^traci.LaneChangeRespect | traci.LaneChangeRespectGaps
	}
	if o.NoOvertaking {
		s.laneChangeMode &^= traci.LaneChangeForSpeed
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
	wanted := a.own.with(&c.Overrides)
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
	if wanted == now {
		return
	}
	a.applied = wanted

	// Setting tau or the top speed gives the truck a copy of its type, under another name.
	isCopy := func(s settings) bool { return s.tau != a.own.tau || s.maxSpeed != a.own.maxSpeed }
	if isCopy(now) && !isCopy(wanted) {
		conn.Set(a.ID, traci.VehicleType.To(a.Type))
	} else {
		if wanted.tau != now.tau {
			conn.Set(a.ID, traci.VehicleTau.To(wanted.tau))
		}
		if wanted.maxSpeed != now.maxSpeed {
			conn.Set(a.ID, traci.VehicleMaxSpeed.To(wanted.maxSpeed))
		}
	}
	// Since SUMO 1.21, a change of type, to the copy or back, may replace the speed factor with the type's.
	if wanted.speedFactor != now.speedFactor || isCopy(wanted) != isCopy(now) {
		conn.Set(a.ID, traci.VehicleSpeedFactor.To(wanted.speedFactor))
	}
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
