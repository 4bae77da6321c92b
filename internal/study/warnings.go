package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
)

// overrideWarning is the share of the controlled time from which SUMO's
// overrides are worth a word.
const overrideWarning = 0.02

// Warnings says what happened in the runs that bears on the results.
func (r *Results) Warnings() []string {
	warnings := r.countWarnings()
	for _, strategy := range r.Study.Strategies {
		warnings = append(warnings, r.strategyWarnings(strategy)...)
	}
	if slices.ContainsFunc(r.Study.Strategies, func(strategy string) bool { return r.Total(strategy).SlopesClipped }) {
		warnings = append(warnings, fmt.Sprintf(
			"The network has slopes steeper than %g %%, which were cut to that. Its heights are probably noisy, and then fuel is overstated.", cosim.MaxGrade/units.Percent))
	}
	if r.Study.origin.encodingGuessed {
		warnings = append(warnings, "The study file is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.")
	}
	return warnings
}

// countWarnings gives a line for each thing that should not happen, with its count by strategy.
func (r *Results) countWarnings() (warnings []string) {
	for _, w := range []struct {
		message string
		count   func(cosim.Facts) int
	}{
		{"Collisions with a controlled truck, over all seeds (see sumo.log)", func(f cosim.Facts) int { return f.ControlledCollisions }},
		{"Controlled trucks that SUMO teleported", func(f cosim.Facts) int { return f.ControlledTeleports }},
		{"Steps in which SUMO braked a controlled truck harder than its brakes allow", func(f cosim.Facts) int { return f.BeyondBrakes }},
		{"Vehicles that found no room to enter by the end, and are in no figure", func(f cosim.Facts) int { return f.WaitingToEnter }},
		{"Per cent of the controlled time in which SUMO gave less speed than commanded (fuel is counted on the real speed)", func(f cosim.Facts) int {
			if f.Overridden <= overrideWarning*f.Controlled {
				return 0
			}
			return int(math.Round(f.Overridden / f.Controlled / units.Percent))
		}},
	} {
		var parts []string
		for _, strategy := range r.Study.Strategies {
			if count := w.count(r.Total(strategy)); count > 0 {
				parts = append(parts, fmt.Sprintf("%s %d", strategy, count))
			}
		}
		if parts != nil {
			warnings = append(warnings, fmt.Sprintf("%s: %s.", w.message, strings.Join(parts, ", ")))
		}
	}
	return warnings
}

// strategyWarnings says where a strategy could not do what it was set to.
func (r *Results) strategyWarnings(name string) (warnings []string) {
	s, total := r.Study.strategy(name), r.Total(name)
	add := func(applies bool, message string, args ...any) {
		if applies {
			warnings = append(warnings, fmt.Sprintf(message, args...))
		}
	}
	if s.Base != StrategySUMO && total.Controlled == 0 {
		add(true, "No truck was controlled under %s. That takes a road with a limit of %g km/h or more (control.min_limit_kmh), "+
			"and over %g m without a signal, a stop or a junction where it must yield (control.handover_distance).", name, s.Control.MinLimit, s.Control.HandoverDistance)
		return warnings
	}
	add(s.formsPlatoons() && total.MaxPlatoonSize == 0,
		"No platoon formed under %s. That takes two equipped trucks (trucks.share is %g) within %g m of each other (platoon.search_range), "+
			"with %g m of open road in common (platoon.min_shared_route); see events.csv.", name, r.Study.Trucks.Share, s.Platoon.SearchRange, s.Platoon.MinSharedRoute)
	add(s.Base == StrategyLookahead && total.Planned == 0,
		"No truck made a plan under %s, as none had a lower limit or a queue within %g m (lookahead.range). Its results are those of platooning alone.", name, s.Lookahead.Range)
	if total.Widened > 0 {
		add(true, "Under %s, a time gap of %g s cannot be safe, and was widened to %.2g s at most. %s", name, s.Platoon.TimeGap, total.WidestTimeGap, r.narrowingAdvice(s, total))
	}
	if missing := r.neverSeen[name]; len(missing) > 0 {
		add(true, "Under %s, platoon.declared names trucks that never entered in the measured time: %q.", name, missing)
	}
	return warnings
}

func (r *Results) narrowingAdvice(s Strategy, total cosim.Facts) string {
	budget := s.Platoon.TimeGap - platoon.GapReserve
	if budget <= 0 {
		return fmt.Sprintf("No setting allows %g s or less.", platoon.GapReserve)
	}
	return fmt.Sprintf("To allow it, truck.actuator_lag (%g s) and the longer of --step-length (%g s) and link.delay (%g s) must add up to %.2g s or less, "+
		"and less still where the brakes ahead are better (truck.max_decel, control.ahead_decel).", r.Study.Truck.ActuatorLag, total.StepLength, s.Link.Delay, budget)
}

// noteDeclared strikes the ids that a run's trucks match off a strategy's list of those not yet seen.
func (r *Results) noteDeclared(strategy string, seed int, run *cosim.Result) {
	s := r.Study.strategy(strategy)
	if seed == 1 && s.formsPlatoons() {
		r.neverSeen[strategy] = slices.Concat(s.Platoon.Declared...)
	}
	r.neverSeen[strategy] = slices.DeleteFunc(r.neverSeen[strategy], func(pattern string) bool {
		return slices.ContainsFunc(run.Vehicles, func(v cosim.Vehicle) bool {
			_, matches := formation.Match(pattern, v.ID)
			return matches && v.Group == cosim.GroupTruck
		})
	})
}
