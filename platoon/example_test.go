package platoon_test

import (
	"fmt"
	"log"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// A follower closes up on a leader that drives 22 m/s.
func ExampleDriver() {
	truck, err := vehicle.Preset(vehicle.DefaultPreset)
	if err != nil {
		log.Fatal(err)
	}
	settings := platoon.DefaultSettings()
	settings.Following.Law = "cacc"
	const step = 0.1
	driver, err := platoon.NewDriver(truck, settings, step)
	if err != nil {
		log.Fatal(err)
	}

	speed, leader := 22.0, platoon.Ahead{Gap: 40, Speed: 22, Linked: true, MaxDecel: truck.MaxDecel}
	for range 600 {
		speed = driver.Drive(platoon.Situation{Speed: speed, SetSpeed: 25, Ahead: &leader}).Speed
		leader.Gap += (leader.Speed - speed) * step
	}
	fmt.Printf("%.1f m/s at a gap of %.1f m\n", speed, leader.Gap)
	// Output: 22.0 m/s at a gap of 24.0 m
}
