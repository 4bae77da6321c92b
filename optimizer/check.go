package optimizer

import (
	"errors"
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// DefaultMaxDecel is a comfortable braking limit for a truck, in m/s².
const DefaultMaxDecel = 1.5

// ErrInfeasible is wrapped by the error for a well-formed problem that the
// truck cannot drive.
var ErrInfeasible = errors.New("no such drive is possible")

type field struct {
	name  string
	value float64
}

// checkFields checks the numbers that all problems have, and any more. All must be finite and not negative.
func checkFields(start, distance, from, to, maxDecel float64, grid Grid, more ...field) error {
	for _, f := range append([]field{
		{"distance", distance}, {"start speed", from}, {"end speed", to}, {"braking limit", maxDecel},
		{"stage length", grid.Stage}, {"speed step", grid.SpeedStep}, {"start position", math.Abs(start)},
	}, more...) {
		if !(f.value >= 0) || math.IsInf(f.value, 0) {
			return fmt.Errorf("the %s must be a finite number and not negative", f.name)
		}
	}
	if distance == 0 {
		return errors.New("the distance must be above zero")
	}
	return nil
}

func checkTruck(truck *vehicle.Truck, maxDecel float64) error {
	if err := truck.Validate(); err != nil {
		return err
	}
	if maxDecel > truck.MaxDecel {
		return fmt.Errorf("the braking limit of %g m/s² is more than the %g m/s² that this truck's brakes give",
			maxDecel, truck.MaxDecel)
	}
	return nil
}
