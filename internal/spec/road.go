package spec

import (
	"cmp"
	"errors"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/motorway"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/road"
)

// EarlierSlopesFile is the file of a result folder that holds the estimated slopes which the study started from.
const EarlierSlopesFile = "earlier-slopes.json"

// Road says where the slopes come from.
type Road struct {
	Profile   string
	Edges     Names
	Smoothing float64

	SlopeStore       string
	UpdateSlopeStore bool
}

func (r *Road) keys() config.Section {
	return section([]config.Key{
		{Name: "profile", Value: config.Path{To: &r.Profile},
			Doc: "A [profile file](profiles.md)"},
		{Name: "edges", Value: identifiers(&r.Edges),
			Doc: "The scenario's edges that the profile lies on, in driving order"},
		{Name: "smoothing",
			Value: config.Number{To: &r.Smoothing, Unit: metres, Default: road.DefaultSmoothing, Range: notNegative.AtMost(1e4)},
			Doc:   "The distance over which heights are smoothed, the network's and a profile's"},
		{Name: "slope_store", Value: config.Path{To: &r.SlopeStore}, Fixed: true,
			Doc: "The file of estimated slopes. It is made if it does not exist"},
		{Name: "update_slope_store", Value: config.Flag{To: &r.UpdateSlopeStore, Default: true}, Fixed: true,
			Doc: "Whether the study adds its estimates to that file"},
	})
}

// motorwayKeys describe the scenario that is built for a profile, if the study names none.
// The motorway's builder checks that the traffic fits on the road.
func motorwayKeys(m *motorway.Spec) config.Section {
	return section([]config.Key{
		{Name: "lanes", Value: config.Whole{To: &m.Lanes, Default: 2, Range: bounds.AtLeast(1)},
			Doc: "Of the motorway that is built"},
		{Name: "limit_kmh", Value: config.Number{To: &m.Limit, Unit: kmh, Default: 120, Range: positive},
			Doc: "The general speed limit"},
		{Name: "truck_limit_kmh", Value: config.Number{To: &m.TruckLimit, Unit: kmh, Default: 90, Range: positive},
			Doc: "The trucks' speed limit; at most the general one"},
		{Name: "truck_speed_kmh", Value: config.Number{To: &m.TruckSpeed, Unit: kmh, Default: 80, Range: positive},
			Doc: "The trucks' desired speed"},
		{Name: "cars_per_hour", Value: config.Number{To: &m.Cars, Unit: perHour, Default: 600, Range: notNegative},
			Doc: "The flow of cars"},
		{Name: "trucks_per_hour", Value: config.Number{To: &m.Trucks, Unit: perHour, Default: 120, Range: positive},
			Doc: "The flow of trucks"},
		{Name: "trucks_together", Value: config.Whole{To: &m.Together, Default: 2, Range: bounds.AtLeast(1)},
			Doc: "The number of trucks that enter as a group"},
		{Name: "duration", Value: config.Number{To: &m.Duration, Unit: seconds, Default: 300, Range: positive},
			Doc: "The time for which trucks enter"},
	})
}

// validateRoad checks that the study has one road: a scenario, a profile, or a profile that lies on a scenario.
func (s *Study) validateRoad() error {
	r, m := &s.Road, &s.Motorway
	hasScenario, hasProfile, hasEdges := s.Scenario != "", r.Profile != "", len(r.Edges) > 0
	var defaultMotorway motorway.Spec
	motorwayKeys(&defaultMotorway).SetDefaults()
	if hasScenario && *m != defaultMotorway {
		return errors.New("motorway: it describes a road to be built, and the study has a scenario; leave out one of the two")
	}
	return cmp.Or(
		refuseIf(!hasScenario && !hasProfile, &s.Scenario, "it is missing; name a SUMO configuration, "+
			`as in "scenario: my.sumocfg", or a road.profile to build a motorway for`),
		refuseIf(hasEdges && !hasProfile, &r.Edges, "they say where a profile lies, and there is no road.profile"),
		refuseIf(hasEdges && !hasScenario, &r.Edges,
			"they are edges of a scenario, and there is none; name one, or leave them out to get a motorway built"),
		refuseIf(!hasEdges && hasScenario && hasProfile, &r.Edges,
			"they are missing; list the scenario's edges that the profile lies on, in driving order"),
		refuseIf(m.TruckLimit > m.Limit, &m.TruckLimit,
			"%.12g is above motorway.limit_kmh, %.12g; lower it", m.TruckLimit/units.KMH, m.Limit/units.KMH),
	)
}
