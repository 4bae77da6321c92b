package experiment

import (
	"fmt"
	"math"

	"github.com/slipstream-sim/slipstream/internal/motorway"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/sumo"
)

// motorwayStep, in s, is the longest step at which every controller runs as designed.
const motorwayStep = 0.2

// placedProfile is a study's road.profile, with the edges that it lies on. The zero value stands for no profile.
type placedProfile struct {
	*road.Profile
	path  string
	edges []string
	// motorwayConfig is the scenario that was built for the profile, if the study names none.
	motorwayConfig string
}

func (p placedProfile) files() []string {
	if p.Profile == nil {
		return nil
	}
	return []string{p.path}
}

// readProfile builds a motorway for the profile if the study has no scenario.
// It writes the full path of the profile into the study.
func readProfile(study *spec.Study, cache *scenarioCache) (p placedProfile, err error) {
	if study.Road.Profile == "" {
		return p, nil
	}
	p.path = cache.locate(study.Road.Profile)
	if p.Profile, err = road.ReadProfile(p.path, study.Road.Smoothing); err != nil {
		return p, fmt.Errorf("road.profile: %w", err)
	}
	if !cache.isGenerated(p.path) {
		study.Road.Profile = p.path
	}
	if study.Scenario != "" {
		p.edges = study.Road.Edges
		return p, nil
	}

	m := study.Motorway
	dir, err := cache.motorwayDir(fmt.Sprint(p.path, study.Road.Smoothing, m))
	if err != nil {
		return p, err
	}
	m.Profile = p.Profile
	m.Step = motorwayStep
	p.motorwayConfig, p.edges, err = motorway.Write(dir, m)
	if err != nil {
		return p, fmt.Errorf("motorway: %w", err)
	}
	return p, nil
}

// roadLayout is what a study lays over its network.
type roadLayout struct {
	zones   []netgeom.Zone
	ramps   netgeom.Ramps
	terrain netgeom.Terrain
	facts   resultdir.RoadFacts
}

func layOutRoad(study *spec.Study, network *sumo.Network, profile placedProfile) (l roadLayout, err error) {
	for _, z := range study.Zones {
		zone, err := netgeom.NewZone(network, z.Edges, z.Start, z.End)
		if err != nil {
			return l, fmt.Errorf("zone %q: %w", z.Name, err)
		}
		l.zones = append(l.zones, zone)
	}

	if len(study.Impact.OnRamps) == 0 {
		l.ramps = netgeom.FindRamps(network)
	} else if l.ramps, err = netgeom.NamedRamps(network, study.Impact.OnRamps); err != nil {
		return l, fmt.Errorf("impact.on_ramps: %w", err)
	}
	l.facts.OnRamps = l.ramps.IDs

	l.terrain.Smoothing = study.Road.Smoothing
	if profile.Profile == nil {
		l.facts.Level = !network.HasHeights
		return l, nil
	}
	edgesLength, err := l.terrain.Lay(profile.Profile, network, profile.edges)
	if err != nil {
		return l, fmt.Errorf("road.edges: %w", err)
	}
	const tolerance = 0.01 // of the length
	if math.Abs(edgesLength-profile.Length()) > tolerance*edgesLength {
		l.facts.ProfileLength = profile.Length()
		l.facts.EdgesLength = edgesLength
	}
	return l, nil
}
