package spec

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/slipstream-sim/slipstream/platoon"
)

// validate starts each error with the key at fault.
func (d Driving) validate() error {
	p := d.Platoon
	return cmp.Or(
		notNegative("control.min_limit_kmh", d.Control.MinLimit),
		notNegative("control.handover_distance", d.Control.HandoverDistance),
		notNegative("cruise.speed_kmh", d.Cruise.Speed),
		notNegative("cruise.overspeed_kmh", d.Cruise.Overspeed),
		notNegative("lookahead.underspeed_kmh", d.Lookahead.Underspeed),
		notNegative("nominal.mass_t", d.Nominal.Mass),
		require(d.Nominal.Mass <= heaviest, "nominal.mass_t: it is in tonnes, and no truck weighs %g of them", d.Nominal.Mass),
		require(d.Lookahead.Slopes == SlopesFromMap || d.Lookahead.Slopes == SlopesEstimated, "lookahead.slopes: it must be %s or %s, not %q", SlopesFromMap, SlopesEstimated, d.Lookahead.Slopes),
		require(p.SpaceGap <= 0 || p.GapPolicy == string(platoon.PolicySpace), "platoon.space_gap: it has no effect unless platoon.gap_policy is space; set that, or make it 0"),
		require(p.PassageGap <= 0 || p.GapPolicy == string(platoon.PolicyTime), "platoon.passage_gap: it has no effect unless platoon.gap_policy is time; set that, or make it 0"),
		notNegative("platoon.search_range", p.SearchRange),
		notNegative("platoon.min_shared_route", p.MinSharedRoute),
		notNegative("platoon.max_speed_difference_kmh", p.MaxSpeedDifference),
		notNegative("platoon.catch_up_kmh", p.CatchUp),
		notNegative("platoon.rejoin_time", p.RejoinTime),
		notNegative("lookahead.delay", d.Lookahead.Delay),
		require(d.Lookahead.Period >= 1, "lookahead.period: it must be 1 s or more, as cars are sampled once a second, not %g", d.Lookahead.Period),
		notNegative("platoon.leave_distance", p.LeaveDistance),
		require(p.LeaveDistance >= d.Control.HandoverDistance,
			"platoon.leave_distance, %g m, is less than control.handover_distance, %g m; a platoon must part before SUMO takes its trucks", p.LeaveDistance, d.Control.HandoverDistance),
		require(p.MaxSize >= 1, "platoon.max_size: it must be 1 or more, not %d", p.MaxSize),
		require(p.Controller != "", `platoon.controller: it is empty; name one, such as "cacc"`),
		require(d.PATH.Damping >= 1, "path.damping: it must be 1 or more, not %g", d.PATH.Damping),
		d.validateDeclared(),
		blame(d, defaultDriving(), func(d Driving) error { return d.inSI().Settings.Validate() }),
	)
}

func (d Driving) validateDeclared() error {
	seen := map[string]bool{}
	for _, ids := range d.Platoon.Declared {
		if len(ids) < 2 {
			return fmt.Errorf("platoon.declared: %q is no platoon; write a list of lists, such as [[a, b], [c, d]]", ids)
		}
		if len(ids) > d.Platoon.MaxSize {
			return fmt.Errorf("platoon.declared: %q has %d trucks; raise platoon.max_size, which is %d", ids, len(ids), d.Platoon.MaxSize)
		}
		for _, id := range ids {
			if stars := strings.Count(id, "*"); stars > 1 || stars != strings.Count(ids[0], "*") {
				return fmt.Errorf("platoon.declared: in %q, either every id has one * or none has", ids)
			}
			if seen[id] {
				return fmt.Errorf("platoon.declared: %q is listed twice; keep one", id)
			}
			seen[id] = true
		}
	}
	return nil
}
