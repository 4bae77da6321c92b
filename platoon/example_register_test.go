package platoon_test

import (
	"fmt"
	"log"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// linear feeds back the errors of gap and speed.
type linear struct{ gain float64 }

func (c linear) Follow(o *platoon.Observation) (float64, error) {
	return o.Ahead.Accel + c.gain*o.GapError + 0.6*(o.Ahead.Speed-o.Speed), nil
}

func ExampleRegister() {
	err := platoon.Register(platoon.Registration{
		Name:        "linear",
		Description: "Linear feedback on gap and speed",
		Params:      []platoon.Param{{Name: "gain", Unit: "1/s²", Description: "Gain on the gap error", Default: 0.1}},
		New:         func(s platoon.Setup) (platoon.Controller, error) { return linear{s.Param("gain")}, nil },
	})
	if err != nil {
		log.Fatal(err)
	}

	settings := platoon.DefaultSettings()
	settings.Following.Law = "linear"
	if err := settings.SetParam("linear", "gain", 0.05); err != nil {
		log.Fatal(err)
	}
	truck, err := vehicle.Preset(vehicle.DefaultPreset)
	if err != nil {
		log.Fatal(err)
	}
	driver, err := platoon.NewDriver(truck, settings, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	partner := platoon.Ahead{Gap: 26, Speed: 22, Linked: true} // 2 m more than the wanted gap
	command := driver.Drive(platoon.Situation{Speed: 22, SetSpeed: 25, Ahead: &partner})
	fmt.Printf("%s at %.2f m/s²\n", command.Mode, command.Accel)
	// Output: follow at 0.10 m/s²
}
