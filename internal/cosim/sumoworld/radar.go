package sumoworld

import (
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

// dropUntracked ends the subscriptions that no command asked for.
// In a shared SUMO they last until the vehicle leaves, because cancelling one would end another client's too.
func (r *radar) dropUntracked(shared bool) {
	r.targets = slices.DeleteFunc(r.targets, func(target *agent) bool {
		if target.track.wanted || shared && !target.gone {
			return false
		}
		target.track.subscription.Cancel()
		target.track, target.Radar = nil, nil
		return true
	})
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
