package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/slipstream-sim/slipstream/study"
)

// This sweeps the time gap of platoons, and prints what each value does to the trucks' fuel.
func Example() {
	s, err := study.Load("lane-drop", "strategies=cruise,platoon", "sweep.platoon.time_gap=0.8,1.2")
	if err != nil {
		log.Fatal(err)
	}
	results, err := s.Run(context.Background(), study.Options{Out: "time-gaps"})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range results.Changes {
		if c.Baseline == "cruise" && c.Scope == "trip" && c.Group == "trucks" && c.Metric == "fuel" {
			fmt.Printf("%s s: %+.1f %% (%+.1f to %+.1f)\n", c.Sweep["platoon.time_gap"], c.Mean, c.Low, c.High)
		}
	}
	for _, warning := range results.Warnings {
		fmt.Println("Warning:", warning)
	}
}
