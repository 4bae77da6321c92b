package sumo

import (
	"cmp"
	"math"
)

// A departureOrder finds what SUMO ignores because it comes too late in its file. SUMO reads a route file only a
// little ahead of the clock, and so wants it sorted.
type departureOrder struct {
	checked bool    // false for a file that SUMO reads at once
	latest  float64 // s
}

// orderFor returns the order at the start of a file that an option names.
func (s *Scenario) orderFor(option string) departureOrder {
	inSteps := timeOr(cmp.Or(s.options["route-steps"].value, "200"), 1) > 0
	return departureOrder{checked: inSteps && option == "route-files", latest: math.Inf(-1)}
}

// admits reports whether SUMO keeps a vehicle, person, container or flow with this first departure.
func (o *departureOrder) admits(e element, depart float64) bool {
	if o.checked && depart < o.latest {
		return false
	}
	if e.attr("line") == "" { // Public transport is read ahead, and sets no mark.
		o.latest = depart
	}
	return true
}
