package main

import (
	"log"

	"github.com/slipstream-sim/slipstream/platoon"
)

// linear feeds back the errors of gap and speed, on top of the acceleration of the truck ahead.
type linear struct{ gain float64 }

func (c linear) Follow(o *platoon.Observation) (float64, error) {
	return o.Ahead.Accel + c.gain*o.GapError + 0.6*(o.Ahead.Speed-o.Speed), nil
}

func registerLinear() {
	err := platoon.Register(platoon.Registration{
		Name:        "linear",
		Description: "Linear feedback on the errors of gap and speed",
		Params:      []platoon.Param{{Name: "gain", Unit: "1/s²", Description: "Gain on the gap error", Default: 0.1}},
		New:         func(s platoon.Setup) (platoon.Controller, error) { return linear{s.Param("gain")}, nil },
	})
	if err != nil {
		log.Fatal(err)
	}
}
