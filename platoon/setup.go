package platoon

import (
	"cmp"
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// Setup is what [Registration.New] is told of the truck that its [Controller] will drive.
type Setup struct {
	// Truck is the truck as it is, and Model as it is believed to be; see [Nominal].
	Truck, Model vehicle.Truck
	Settings     Settings
	Step         float64 // s from one call to the next; see [ControlStep]
	// Seed is for the controller's random numbers. It is [Noise.Seed], which in a study
	// differs from truck to truck and from run to run.
	Seed uint64

	name     string
	paramErr *error
	driver   *Driver // for the built-in controllers that share the driver's models and plans
}

// Param returns the value of one of the controller's own parameters. For a name that
// the [Registration] does not declare it returns NaN, and [NewDriver] fails.
func (s Setup) Param(name string) float64 {
	value, err := s.Settings.Param(s.name, name)
	if err == nil {
		return value
	}
	if s.paramErr != nil {
		*s.paramErr = err
	}
	return math.NaN()
}

// newController makes the controller that the driver's settings name.
func (d *Driver) newController() (Controller, error) {
	r, err := LookupController(cmp.Or(d.settings.Following.Law, DefaultController))
	if err != nil {
		return nil, err
	}
	var paramErr error
	controller, err := r.New(Setup{
		Truck: d.truck, Model: d.model, Settings: d.settings, Step: d.controlStep, Seed: d.settings.Noise.Seed,
		name: r.Name, paramErr: &paramErr, driver: d,
	})
	_, estimatesSlopes := controller.(SlopeEstimator)
	switch {
	case paramErr != nil:
		return nil, paramErr
	case err != nil:
		return nil, fmt.Errorf("the controller %s could not start: %w", r.Name, err)
	case controller == nil:
		return nil, fmt.Errorf("the controller %s could not start: its New returned nil", r.Name)
	case estimatesSlopes != r.EstimatesSlopes:
		return nil, fmt.Errorf("the controller %s must set EstimatesSlopes if and only if it is a SlopeEstimator", r.Name)
	}
	return controller, nil
}
