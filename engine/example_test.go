package engine_test

import (
	"fmt"

	"github.com/slipstream-sim/slipstream/engine"
)

func ExampleGeneric() {
	const speed, gramsPerKWh = 1200 * engine.RPM, 1e3 * 3.6e6
	diesel := engine.Generic()
	for _, load := range []float64{0.1, 0.5, 1} {
		torque := load * diesel.FullLoad(speed)
		fmt.Printf("%.0f N·m: %.0f g/kWh\n", torque, gramsPerKWh*diesel.Fuel(speed, torque)/(speed*torque))
	}
	// Output:
	// 213 N·m: 261 g/kWh
	// 1067 N·m: 184 g/kWh
	// 2134 N·m: 190 g/kWh
}
