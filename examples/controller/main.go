// This program runs a study with a controller of its own, at two values of the controller's gain.
package main

import (
	"context"
	"log"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/study"
)

type linear struct{ gain float64 }

func (c linear) Follow(o *platoon.Observation) (float64, error) {
	return o.Ahead.Accel + c.gain*o.GapError + 0.6*(o.Ahead.Speed-o.Speed), nil
}

func main() {
	err := platoon.Register(platoon.Registration{
		Name:        "linear",
		Description: "Linear feedback on the errors of gap and speed",
		Params:      []platoon.Param{{Name: "gain", Unit: "1/s²", Description: "Gain on the gap error", Default: 0.1}},
		New:         func(s platoon.Setup) (platoon.Controller, error) { return linear{s.Param("gain")}, nil },
	})
	if err != nil {
		log.Fatal(err)
	}
	s, err := study.Load("congestion-ahead", "strategies=cruise,platoon", "seeds=2", "end=200", "warmup=0",
		"platoon.time_gap=1.5", "platoon.enter_closed_up=false",
		"platoon.controller=linear", "sweep.linear.gain=0.02,0.2")
	if err != nil {
		log.Fatal(err)
	}
	results, err := s.Run(context.Background(), study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	log.Print("\n", results.Text)
}
