package scaffold

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/sumo"
)

// maxLevelRange, in m, is the range of heights below which a network counts as level.
const maxLevelRange = 1.0

func (s *survey) writeRoads(p *yamlWriter) {
	p.section("The road")
	s.writeHeights(p)
	if len(s.roads.open) == 0 {
		p.warn("No lane of the network is open to the trucks' class. Check the lanes' allow and disallow.")
		return
	}
	s.writeLimits(p)

	zone := s.roads.zone()
	var ids []string
	for _, edge := range zone {
		ids = append(ids, edge.ID)
	}
	p.note("A zone gets results of its own. List its edges in driving order. "+
		"These are %.1f km of the main road, which is %.1f km long.",
		length(zone...)/units.KM, length(s.roads.main...)/units.KM)
	p.example("zones:")
	p.example("  - {name: main-road, edges: [%s]}", quoteAll(ids))
}

func (s *survey) writeHeights(p *yamlWriter) {
	const remedy = "so the road is level, and look-ahead plans for limits and queues only. " +
		"To give it slopes, set road.profile and road.edges: see docs/hills.md."
	switch low, high := heightRange(s.network); {
	case !s.network.HasHeights:
		p.note("The network has no heights, %s", remedy)
	case high-low < maxLevelRange:
		p.note("The network's heights are all alike, %s", remedy)
	default:
		p.note("The network has heights, from %d to %d m. Heights from maps are noisy, so they are smoothed over %s m. "+
			"Surveyed ones need less.",
			int(math.Round(low)), int(math.Round(high)), number(s.defaults.Road.Smoothing))
		p.example("road: {smoothing: 100}")
	}
}

func heightRange(network *sumo.Network) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, lane := range network.Lanes {
		for _, height := range lane.Heights {
			low = min(low, height.Altitude)
			high = max(high, height.Altitude)
		}
	}
	return low, high
}

func (s *survey) writeLimits(p *yamlWriter) {
	r := s.roads
	minLimit := number(s.control.MinLimit / units.KMH)
	if len(r.fast) > 0 {
		p.note("Slipstream drives trucks where the limit is %s km/h or more: "+
			"on %.1f of the %.1f km that are open to them. SUMO drives them elsewhere.",
			minLimit, length(r.fast...)/units.KM, length(r.open...)/units.KM)
		if !slices.ContainsFunc(r.main, r.isFast) {
			p.warn("The trucks' busiest routes keep to roads below %s km/h, where SUMO drives them under every strategy. "+
				"See control.min_limit_kmh.", minLimit)
		}
		return
	}
	var fastest float64
	for _, edge := range r.open {
		fastest = max(fastest, r.speed[edge])
	}
	p.warn("No road is fast enough to be controlled: that takes a limit of %s km/h, and the highest is %.0f. "+
		"SUMO would drive the trucks under every strategy, unless you lower control.min_limit_kmh.", minLimit,
		fastest/units.KMH)
	p.example("control: {min_limit_kmh: %.0f}", math.Floor((fastest+netgeom.LimitRounding/2)/units.KMH))
}
