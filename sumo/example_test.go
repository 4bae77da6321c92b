package sumo_test

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/slipstream-sim/slipstream/sumo"
)

func Example() {
	if err := runHill(context.Background()); err != nil {
		fmt.Println(err)
	}
	// Output:
	// lorries.0 arrived
	// lorries.1 arrived
	// lorries.2 arrived
}

func runHill(ctx context.Context) error {
	installation, err := sumo.Find("")
	if err != nil {
		return err
	}
	scenario, err := installation.Load(ctx, "testdata/hill/hill.sumocfg", []string{"--fcd-output", "fcd.xml"}, ".")
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "hill")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	process, err := installation.Start(ctx, scenario, sumo.Run{Dir: dir, Seed: 1})
	if err != nil {
		return err
	}
	for now := scenario.Begin; now < scenario.End && err == nil; now += scenario.StepLength {
		err = process.Conn().Step(ctx)
	}
	// If a step failed, Close has SUMO's reason.
	if err := errors.Join(process.Close(ctx), err); err != nil {
		return err
	}

	trips, err := process.Trips()
	for _, trip := range trips {
		if trip.Type == "lorry" && trip.Finished {
			fmt.Println(trip.ID, "arrived")
		}
	}
	return err
}

func ExampleReadNetwork() {
	network, err := sumo.ReadNetwork("testdata/hill/hill.net.xml")
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, lane := range network.Edges["up"].Lanes {
		fmt.Println(lane.ID, lane.Allows("truck"), lane.Limit("truck"), lane.Speed)
	}
	// Output:
	// up_0 true 22 30
	// up_1 false 22 30
}
