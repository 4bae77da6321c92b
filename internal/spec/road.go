package spec

import (
	"cmp"

	"github.com/slipstream-sim/slipstream/internal/units"
)

// EarlierSlopesFile, in a result folder, holds the estimates of the slope that the study started from.
const EarlierSlopesFile = "earlier-slopes.json"

// Road says where the slopes come from.
type Road struct {
	Profile   string  `yaml:"profile"`
	Edges     Names   `yaml:"edges,flow"`
	Smoothing float64 `yaml:"smoothing"`

	SlopeStore       string `yaml:"slope_store"`
	UpdateSlopeStore bool   `yaml:"update_slope_store"`
}

// Motorway describes the scenario that is built for a profile, if the study names none.
type Motorway struct {
	Lanes          int     `yaml:"lanes"`
	Limit          float64 `yaml:"limit_kmh"`
	TruckLimit     float64 `yaml:"truck_limit_kmh"`
	TruckSpeed     float64 `yaml:"truck_speed_kmh"`
	Cars           float64 `yaml:"cars_per_hour"`
	Trucks         float64 `yaml:"trucks_per_hour"`
	TrucksTogether int     `yaml:"trucks_together"`
	Duration       float64 `yaml:"duration"`
}

var defaultMotorway = Motorway{Lanes: 2, Limit: 120, TruckLimit: 90, TruckSpeed: 80, Cars: 600, Trucks: 120, TrucksTogether: 2, Duration: 300}

func (s *Study) validateRoad() error {
	r, built := s.Road, s.Scenario == ""
	return cmp.Or(
		require(!built || r.Profile != "", `scenario: it is missing; name a SUMO configuration, as in "scenario: my.sumocfg", or a road.profile to build a motorway for`),
		require(r.Smoothing >= 0 && r.Smoothing <= 10*units.KM, "road.smoothing: it must be from 0 to 10000 m, not %g", r.Smoothing),
		require(len(r.Edges) == 0 || r.Profile != "", "road.edges: they say where a profile lies, and there is no road.profile"),
		require(len(r.Edges) == 0 || !built, "road.edges: they are edges of a scenario, and there is none; name one, or leave them out to get a motorway built"),
		require(len(r.Edges) > 0 || built || r.Profile == "", "road.edges: they are missing; list the scenario's edges that the profile lies on, in driving order"),
		require(built || s.Motorway == defaultMotorway, "motorway: it describes a road to be built, and the study has a scenario; leave out one of the two"),
	)
}
