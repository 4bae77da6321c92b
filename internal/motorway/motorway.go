// Package motorway writes a SUMO scenario for a road profile and a traffic
// flow: a straight one-way motorway on which distance is the profile's.
package motorway

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/road"
)

// Spec describes a motorway and its traffic.
type Spec struct {
	Profile           *road.Profile
	Lanes             int
	Limit, TruckLimit float64 // m/s
	TruckSpeed        float64 // m/s that trucks want
	Cars, Trucks      float64 // vehicles per second; Cars may be zero
	Together          int     // trucks that enter as a group, about 1.5 s apart; 1 is singly
	Duration          float64 // s for which trucks enter
	Step              float64 // s
}

const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

const configuration = declaration +
	`<!-- There is no end time: a run lasts until the road is empty, so every trip is whole. -->
<configuration>
    <input>
        <net-file value="motorway.net.xml"/>
        <route-files value="motorway.rou.xml"/>
    </input>
    <time>
        <step-length value="%.3f"/>
    </time>
</configuration>
`

// Write writes the scenario into a folder, which it makes if need be. It returns
// the path of the configuration, and the edges in driving order. The same spec
// gives the same bytes.
func Write(dir string, spec Spec) (config string, edges []string, err error) {
	if err := spec.validate(); err != nil {
		return "", nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", nil, err
	}
	config = filepath.Join(dir, "motorway.sumocfg")
	network, edges := spec.network()
	for _, file := range []struct {
		path    string
		content []byte
	}{
		{filepath.Join(dir, "motorway.net.xml"), network},
		{filepath.Join(dir, "motorway.rou.xml"), spec.routes(edges)},
		{config, fmt.Appendf(nil, configuration, spec.Step)},
	} {
		if err := os.WriteFile(file.path, file.content, 0o666); err != nil {
			return "", nil, err
		}
	}
	return config, edges, nil
}

const (
	minLength = 100.0 // m
	maxLanes  = 8
	maxTrucks = 1e6
	minSpeed  = 10 * units.KMH
	maxSpeed  = 300 * units.KMH
	// SUMO keeps speed factors within these.
	minFactor, maxFactor = 0.2, 2.0
)

func (s Spec) validate() error {
	within := func(x, low, high float64) bool { return x >= low && x <= high } // false for NaN
	switch {
	case s.Profile == nil:
		return errors.New("a motorway needs a profile")
	case s.Profile.Length() < minLength:
		return fmt.Errorf("the road is %.4g m long; a motorway needs at least %g m", s.Profile.Length(), minLength)
	case s.Lanes < 1 || s.Lanes > maxLanes:
		return fmt.Errorf("a motorway has 1 to %d lanes, not %d", maxLanes, s.Lanes)
	case !within(s.Limit, minSpeed, maxSpeed):
		return fmt.Errorf("the speed limit is %.4g km/h; it must be %.0f to %.0f km/h",
			s.Limit/units.KMH, minSpeed/units.KMH, maxSpeed/units.KMH)
	case !within(s.TruckLimit, minSpeed, s.Limit):
		return fmt.Errorf("the trucks' limit is %.4g km/h; it must be from %.0f km/h to the general limit of %.4g km/h",
			s.TruckLimit/units.KMH, minSpeed/units.KMH, s.Limit/units.KMH)
	case !within(s.TruckSpeed/s.TruckLimit, minFactor, maxFactor):
		return fmt.Errorf("the trucks' speed is %.4g km/h; it must be %g to %g times their limit of %.4g km/h",
			s.TruckSpeed/units.KMH, minFactor, maxFactor, s.TruckLimit/units.KMH)
	case !within(s.Step, 0.001, 1):
		return fmt.Errorf("the step length is %g s; it must be 0.001 to 1 s", s.Step)
	case s.Together < 1 || s.Together > maxTrucks:
		return fmt.Errorf("trucks enter in groups of %d; a group has 1 to %.0f", s.Together, maxTrucks)
	case !(s.Trucks > 0 && s.Trucks <= 1/s.headway()):
		return fmt.Errorf("the flow of trucks is %.6g an hour; it must be above 0, and at most %.0f fit into their lane",
			s.Trucks*units.Hour, math.Floor(units.Hour/s.headway()))
	case !within(s.Cars, 0, s.carCapacity()):
		return fmt.Errorf("the flow of cars is %.6g an hour; "+
			"0 to %.0f can enter beside the trucks, and more need another lane",
			s.Cars*units.Hour, math.Floor(s.carCapacity()*units.Hour))
	case !(s.Duration > 0 && s.Duration*s.Trucks <= maxTrucks):
		return fmt.Errorf("trucks enter for %g s; that must be above 0, and bring at most %.0f trucks", s.Duration, maxTrucks)
	}
	heights := s.Profile.Heights()
	for i, h := range heights[1:] {
		if from := heights[i].Position; math.Abs(s.Profile.MeanGrade(from, h.Position)) >= 1 {
			return fmt.Errorf("at %.0f m the road climbs or falls by more than its length; smooth the profile", from)
		}
	}
	return nil
}
