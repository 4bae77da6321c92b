package optimizer_test

import (
	"fmt"
	"log"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func ExampleSlowdown() {
	truck, err := vehicle.Preset("johansson2017")
	if err != nil {
		log.Fatal(err)
	}
	profile, err := optimizer.Slowdown{Truck: truck, From: 90 / 3.6, To: 60 / 3.6, Distance: 1000, MaxDecel: 5}.Solve()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f kg in %.1f s\n", profile.End().Fuel, profile.End().Time)
	fmt.Println("coasting half way:", profile.At(500).Coasting)
	// Output:
	// 0.0251 kg in 42.6 s
	// coasting half way: true
}
