package road_test

import (
	"fmt"
	"log"

	"github.com/slipstream-sim/slipstream/road"
)

// A hill from a file, under a road whose limit drops on the way down.
func Example() {
	hill, err := road.ReadProfile("testdata/hill.csv", road.DefaultSmoothing)
	if err != nil {
		log.Fatal(err)
	}
	level, err := road.New(road.Segment{Length: 2500, Limit: 25}, road.Segment{Length: 1500, Limit: 16.7})
	if err != nil {
		log.Fatal(err)
	}
	r := level.Over(hill)

	fmt.Printf("%.0f m long, and %.0f m high at the top\n", hill.Length(), hill.Altitude(2000))
	start, limit := r.LowestLimit(0, r.Length())
	fmt.Printf("%.1f m/s from %.0f m, at a grade of %.1f %%\n", limit, start, 100*r.MeanGrade(start, start+100))
	// Output:
	// 4000 m long, and 30 m high at the top
	// 16.7 m/s from 2500 m, at a grade of -1.5 %
}
