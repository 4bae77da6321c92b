package optimizer

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// DefaultMaxDecel is a comfortable braking limit for a truck, in m/s².
const DefaultMaxDecel = 1.5

// ErrInfeasible is wrapped by the error for a well-formed problem that the
// truck cannot drive.
var ErrInfeasible = errors.New("no such drive is possible")

// Slowdown asks for the cheapest way to reach a given speed at a given place
// (Eq. 15 and 16). The plan keeps to the road's limits, and never goes slower
// than the lower of From and To, so that the truck holds nobody up.
type Slowdown struct {
	Truck vehicle.Truck
	// Road gives slopes and limits. Nil is a level road whose limit is From.
	Road *road.Road

	Start    float64 // m along the road
	Distance float64 // m
	From, To float64 // m/s

	// MaxDecel is the braking limit in m/s², positive. Zero is [DefaultMaxDecel].
	MaxDecel float64
	// The cost is FuelWeight·kg + TimeWeight·s (σ and λ of Eq. 14).
	// If both are zero, it is the fuel alone.
	FuelWeight, TimeWeight float64

	Grid Grid
}

// Grid sets the resolution of a plan. The zero value suits any problem.
type Grid struct {
	Stage     float64 // m, the longest stage; zero is 10 m, or less to give 100 stages
	SpeedStep float64 // m/s; zero is 0.1
	// NodesOnly confines the speed to the grid, as a textbook DP does. Coasting
	// then cannot be expressed, and the result depends heavily on the grid.
	NodesOnly bool
}

// Solve returns the cheapest profile.
func (p Slowdown) Solve() (Profile, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	if err := p.fillDefaults(); err != nil {
		return nil, err
	}
	stages, err := p.layOutStages()
	if err != nil {
		return nil, err
	}
	p.fillCostToGo(stages)
	return p.rollOut(stages)
}

func (p *Slowdown) validate() error {
	for _, field := range []struct {
		name  string
		value float64
	}{
		{"distance", p.Distance}, {"start speed", p.From}, {"end speed", p.To}, {"braking limit", p.MaxDecel},
		{"fuel weight", p.FuelWeight}, {"time weight", p.TimeWeight},
		{"stage length", p.Grid.Stage}, {"speed step", p.Grid.SpeedStep}, {"start position", math.Abs(p.Start)},
	} {
		if !(field.value >= 0) || math.IsInf(field.value, 0) {
			return fmt.Errorf("the %s must be a finite number and not negative", field.name)
		}
	}
	switch {
	case p.Distance == 0:
		return errors.New("the distance must be above zero")
	case p.Road == nil && p.From == 0:
		return errors.New("the start speed must be above zero")
	}
	if err := p.Truck.Validate(); err != nil {
		return err
	}
	if p.MaxDecel > p.Truck.MaxDecel {
		return fmt.Errorf("the braking limit of %g m/s² is more than the %g m/s² that this truck's brakes give", p.MaxDecel, p.Truck.MaxDecel)
	}
	return nil
}

func (p *Slowdown) fillDefaults() (err error) {
	p.MaxDecel = cmp.Or(p.MaxDecel, min(DefaultMaxDecel, p.Truck.MaxDecel))
	p.Grid.Stage = cmp.Or(p.Grid.Stage, min(10, p.Distance/100))
	p.Grid.SpeedStep = cmp.Or(p.Grid.SpeedStep, 0.1)
	if p.FuelWeight == 0 && p.TimeWeight == 0 {
		p.FuelWeight = 1
	}
	if p.Road == nil {
		p.Road, err = road.New(road.Segment{Length: p.Distance, Limit: p.From})
	}
	return err
}
