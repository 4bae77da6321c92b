package vehicle_test

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// These are the conditions of the track tests in docs/validation.md:
// a steady speed on the level, against driving alone.
func ExampleTruck_DragReduction() {
	for _, test := range []struct {
		trucks           int
		gap, kmh, tonnes float64
	}{{2, 11, 103, 29.5}, {3, 17.4, 105, 29.4}, {3, 43, 89, 29.4}, {3, 4, 105, 29.5}} {
		for _, fit := range []vehicle.Drafting{vehicle.Kemppainen, vehicle.Turri} {
			truck, _ := vehicle.Preset(vehicle.DefaultPreset)
			truck.Mass, truck.Drafting = 1000*test.tonnes, fit
			speed, sum := test.kmh/3.6, 0.0
			fmt.Printf("%g m, %s:", test.gap, fit)
			for position := range test.trucks {
				drafting := vehicle.Conditions{DragReduction: truck.DragReduction(position, test.gap)}
				saving := 100 - 100*truck.Fuel(speed, speed, 1, drafting)/truck.Fuel(speed, speed, 1, vehicle.Conditions{})
				sum += saving
				fmt.Printf(" %.1f", saving)
			}
			fmt.Printf(", together %.1f %%\n", sum/float64(test.trucks))
		}
	}
	// Output:
	// 11 m, kemppainen: 1.3 18.6, together 9.9 %
	// 11 m, turri: 0.0 19.1, together 9.5 %
	// 17.4 m, kemppainen: 0.0 17.6 21.6, together 13.1 %
	// 17.4 m, turri: 0.0 16.7 16.7, together 11.1 %
	// 43 m, kemppainen: 0.0 9.7 12.8, together 7.5 %
	// 43 m, turri: 0.0 8.7 8.7, together 5.8 %
	// 4 m, kemppainen: 4.6 20.6 24.8, together 16.7 %
	// 4 m, turri: 0.0 23.9 23.9, together 15.9 %
}
