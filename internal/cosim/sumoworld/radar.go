package sumoworld

import (
	"context"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/traci"
)

// radar subscribes to the speed of a vehicle that is no truck, for as long as a truck drives behind it.
type radar struct{ targets []*agent }

type radarTrack struct {
	subscription *traci.Subscription
	speed        float64 // as SUMO delivers it
	reading      world.RadarReading
	// wanted says that a command has named the target since the last step.
	wanted bool
}

func (r *radar) track(conn *traci.Conn, target *agent) {
	if target.track == nil {
		target.track = &radarTrack{speed: target.Speed}
		target.track.subscription = conn.Subscribe(target.ID, traci.VehicleSpeed.Into(&target.track.speed))
		r.targets = append(r.targets, target)
	}
	target.track.wanted = true
}

// acquire reads the vehicles that have just appeared ahead of a commanded truck. Their last sample may be a second old,
// and one that cuts in and brakes leaves no time to wait for the next step.
func (r *radar) acquire(ctx context.Context, c *client, vehicles *registry) error {
	known := len(r.targets)
	for _, truck := range vehicles.trucks {
		ahead := truck.Leader.Vehicle
		if !truck.speedIsSet || ahead == nil || ahead.IsTruck || truck.Leader.Gap > world.SensorRange {
			continue
		}
		if target := vehicles.of(ahead); target.track == nil {
			r.track(c.Conn, target)
			c.Get(target.ID, traci.VehicleAcceleration.Into(&target.track.reading.Accel))
		}
	}
	if len(r.targets) == known {
		return nil
	}
	if err := c.flush(ctx); err != nil {
		return err
	}
	for _, target := range r.targets[known:] {
		track := target.track
		track.reading.Speed, track.wanted = track.speed, false
		target.Radar = &track.reading
	}
	return nil
}

// dropUntracked ends the subscriptions that no command asked for.
// In a shared SUMO they last until the vehicle leaves, because cancelling one would end another client's too.
func (r *radar) dropUntracked(shared bool) {
	r.targets = slices.DeleteFunc(r.targets, func(target *agent) bool {
		if target.track.wanted || shared && !target.gone {
			return false
		}
		target.untrack()
		return true
	})
}

// drop ends the subscription to a vehicle, if there is one.
func (r *radar) drop(target *agent) {
	if i := slices.Index(r.targets, target); i >= 0 {
		target.untrack()
		r.targets = slices.Delete(r.targets, i, i+1)
	}
}

func (a *agent) untrack() {
	a.track.subscription.Cancel()
	a.track, a.Radar = nil, nil
}

// read takes the speeds that a step of some seconds has delivered.
func (r *radar) read(step float64) {
	for _, target := range r.targets {
		track := target.track
		if target.Radar != nil {
			track.reading.Accel = (track.speed - track.reading.Speed) / step
		}
		track.reading.Speed = track.speed
		track.wanted = false
		target.Radar = &track.reading
	}
}
