package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
)

// overrideWarning is the share of the controlled time from which SUMO's
// overrides are worth a word.
const overrideWarning = 0.02

// arrivalWarning is the share by which arrivals may differ from those under cruise without a word.
const arrivalWarning = 0.02

// unpairedWarning is the share of vehicles without a twin from which pairing is worth a word.
const unpairedWarning = 0.05

// slowerWarning is the per cent of extra travel time from which a saving is not at equal time.
const slowerWarning = 1

// Warnings says what happened in the runs that bears on the results.
func (r *Results) Warnings() []string {
	warnings := r.countWarnings()
	for _, strategy := range r.Study.Strategies {
		warnings = append(warnings, r.strategyWarnings(strategy)...)
	}
	if slices.ContainsFunc(r.Study.Strategies, func(strategy string) bool { return r.Total(strategy).SlopesClipped }) {
		warnings = append(warnings, fmt.Sprintf(
			"Even smoothed (road.smoothing), the network has slopes steeper than %g %%, which were cut to that. If they are noise, fuel is overstated.", netgeom.MaxGrade/units.Percent))
	}
	if share := r.CutShort(); share > 0 {
		warnings = append(warnings, fmt.Sprintf("Up to %.0f %% of the trucks had not finished by the end, and count with what they drove. That can flatter: "+
			"a truck that has slowed has yet to pay for speeding up. Give a later --end.", share/units.Percent))
	}
	if r.electricTrucks {
		warnings = append(warnings, "Some trucks use no fuel by SUMO's emission model, as electric ones do. Here they are diesel trucks like the rest; to leave them to SUMO, name the others in trucks.types.")
	}
	if f := r.findings; f.ProfileLength > 0 {
		warnings = append(warnings, fmt.Sprintf("The profile is %.0f m long, and the edges under it %.0f m. It starts with the first edge; what is left of it is not driven, and what is left of them is level.",
			f.ProfileLength, f.EdgesLength))
	}
	if r.Total(r.Study.Strategies[0]).DiscardsUnseen {
		warnings = append(warnings, "SUMO's max-depart-delay is below one step, so vehicles may be discarded uncounted. Compare the throughput, or raise it.")
	}
	if r.unpaired > unpairedWarning*r.paired {
		warnings = append(warnings, fmt.Sprintf("Of the vehicles, %.0f %% have no twin in the baseline that was due at the same time, as when a calibrator or a script adds them. "+
			"Intervals still hold, but the cars that met a truck are then not quite the same cars.", r.unpaired/(r.paired+r.unpaired)/units.Percent))
	}
	return warnings
}

// CutShort returns the largest share of the trucks that a strategy left unfinished, if that is notable, and else zero.
func (r *Results) CutShort() (largest float64) {
	const notable = 0.2
	for _, strategy := range r.Study.Strategies {
		unfinished, _ := r.Find(Key{strategy, "", spec.ScopeTrip, GroupTrucks, MetricUnfinished})
		trucks, _ := r.Find(Key{strategy, "", spec.ScopeTrip, GroupTrucks, MetricVehicles})
		if share := unfinished.Mean / trucks.Mean; share >= notable {
			largest = max(largest, share)
		}
	}
	return largest
}

// countWarnings gives a line for each thing that should not happen, with its count by strategy.
func (r *Results) countWarnings() (warnings []string) {
	for _, w := range []struct {
		message string
		count   func(record.Facts) int
	}{
		{"Collisions with a controlled truck, over all seeds (see sumo.log)", func(f record.Facts) int { return f.ControlledCollisions }},
		{"Controlled trucks that SUMO teleported", func(f record.Facts) int { return f.ControlledTeleports }},
		{"Vehicles of any kind that SUMO teleported out of a jam or a wrong lane", func(f record.Facts) int { return f.Teleports }},
		{"Trucks that came to stand at a fork, in the wrong lane", func(f record.Facts) int { return f.Stranded }},
		{"Trucks that stalled on a slope too steep for truck.grip and truck.driven_axle_mass_t, which spoils every figure", func(f record.Facts) int { return f.Stalled }},
		{"Plans that could not be made, so that a truck drove on without look-ahead (no-plan in events.csv says why)", func(f record.Facts) int { return f.FailedPlans }},
		{"Seconds in which the MPC found no solution, and a plainer law drove", func(f record.Facts) int { return int(math.Ceil(f.Fallback)) }},
		{"Steps in which SUMO braked a controlled truck harder than its brakes allow", func(f record.Facts) int { return f.BeyondBrakes }},
		{"Vehicles that found no room to enter by the end (their wait is in journey_time, and they have no fuel)", func(f record.Facts) int { return f.WaitingToEnter }},
		{"Vehicles that SUMO discarded after its max-depart-delay, which shortens the queue", func(f record.Facts) int { return f.Discarded }},
		{"Per cent of the controlled time in which SUMO gave less speed than commanded (fuel is counted on the real speed)", func(f record.Facts) int {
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
	s, total := r.Study.Strategy(name), r.Total(name)
	add := func(applies bool, message string, args ...any) {
		if applies {
			warnings = append(warnings, fmt.Sprintf(message, args...))
		}
	}
	if s.Base != spec.StrategySUMO && total.Controlled == 0 {
		add(true, "No truck was controlled under %s. That takes a road with a limit of %g km/h or more (control.min_limit_kmh), "+
			"and over %g m without a signal, a stop or a junction where it must yield (control.handover_distance).", name, s.Control.MinLimit, s.Control.HandoverDistance)
		return warnings
	}
	if base := r.Total(spec.StrategyCruise).Arrived; base > 0 && s.Base != spec.StrategySUMO {
		add(math.Abs(float64(total.Arrived-base)) > max(arrivalWarning*float64(base), 2),
			"Under %s, %d vehicles arrived, and under cruise %d. The trips then differ, and so does fuel: a truck in a queue at the end has yet to pay for speeding up. "+
				"Look at the runs, or let them last until the road is empty.", name, total.Arrived, base)
	}
	fuel, _ := r.Find(Key{name, spec.StrategyCruise, spec.ScopeTrip, GroupTrucks, MetricFuel})
	time, _ := r.Find(Key{name, spec.StrategyCruise, spec.ScopeTrip, GroupTrucks, MetricTravelTime})
	add(fuel.Mean < 0 && time.Mean > slowerWarning && !(time.Low < 0),
		"Under %s, trucks take %.1f %% longer than under cruise, so part of the saving is bought with time. Quote the two together. "+
			"To see how much, lower cruise.speed_kmh in a copy of cruise until it takes as long.", name, time.Mean)
	if s.FormsPlatoons() && r.Study.Trucks.Share == 0 && len(s.Platoon.Declared) == 0 {
		add(true, "No truck is equipped, as trucks.share is 0, so %s is cruise.", name)
		return warnings
	}
	add(s.FormsPlatoons() && total.MaxPlatoonSize == 0,
		"No platoon formed under %s. That takes two equipped trucks (trucks.share is %g) within %g m of each other (platoon.search_range), "+
			"with %g m of open road in common (platoon.min_shared_route) and a link that works (link.loss is %g); see events.csv.",
		name, r.Study.Trucks.Share, s.Platoon.SearchRange, s.Platoon.MinSharedRoute, s.Link.Loss)
	add(s.Base == spec.StrategyLookahead && total.Planned == 0,
		"No truck made a plan under %s, as none knew of a slope, or had a lower limit or a queue within %g m (lookahead.range). Its results are those of platooning alone.", name, s.Lookahead.Range)
	if total.Widened > 0 {
		add(true, "Under %s, the gap that is set cannot be safe, and was widened to %.2g s at most. %s", name, total.WidestTimeGap, r.narrowingAdvice(s, total))
	}
	if observes := s.Platoon.Controller == "dob"; s.FormsPlatoons() {
		scale := r.Study.ControlFor(name).Settings.Observer.GainScale(total.StepLength)
		add(observes && scale < 1, "Under %s, the observer's gains were cut to %.0f %%, as they would not settle at steps of %g s. Give --step-length %.2g or less to keep them.",
			name, scale/units.Percent, total.StepLength, scale*total.StepLength)
		add(observes && s.Noise.Speed > 0 && s.Observer.Filter == 1,
			"Under %s, the observer filters none of noise.speed, and turns it into fuel and braking. Try dob.filter=0.1.", name)
		add(!observes && s.Lookahead.Slopes == spec.SlopesEstimated && !r.findings.EarlierSlopes,
			"Under %s, trucks go by estimated slopes and there are none, so they take the road for level. Estimates come from platoon.controller dob, or from road.slope_store.", name)
	}
	if missing := r.neverSeen[name]; len(missing) > 0 {
		add(true, "Under %s, platoon.declared names trucks that never entered in the measured time: %q.", name, missing)
	}
	return warnings
}

func (r *Results) narrowingAdvice(s spec.Strategy, total record.Facts) string {
	budget := s.Platoon.TimeGap - platoon.GapReserve
	if s.Platoon.GapPolicy != string(platoon.PolicyHeadway) {
		return "The least safe gap is control.min_gap and that time at the truck's speed. A shorter --step-length, link.delay or truck.actuator_lag lowers it."
	}
	if budget <= 0 {
		return fmt.Sprintf("No setting allows %g s or less.", platoon.GapReserve)
	}
	if total.StepLength+r.Study.Truck.ActuatorLag > budget && r.Study.Truck.ActuatorLag+s.Link.Delay <= budget {
		return fmt.Sprintf("To allow %g s, give --step-length %.2g or less.", s.Platoon.TimeGap, budget-r.Study.Truck.ActuatorLag)
	}
	return fmt.Sprintf("To allow it, truck.actuator_lag (%g s) and the longer of --step-length (%g s) and link.delay (%g s) must add up to %.2g s or less, "+
		"and less still where the brakes ahead are better (truck.max_decel, control.ahead_decel).", r.Study.Truck.ActuatorLag, total.StepLength, s.Link.Delay, budget)
}

// noteDeclared strikes the ids that a run's trucks match off a strategy's list of those not yet seen.
func (r *Results) noteDeclared(strategy string, seed int, run *Run) {
	s := r.Study.Strategy(strategy)
	if seed == r.Seeds[0] && s.FormsPlatoons() {
		r.neverSeen[strategy] = slices.Concat(s.Platoon.Declared...)
	}
	r.neverSeen[strategy] = slices.DeleteFunc(r.neverSeen[strategy], func(pattern string) bool {
		return slices.ContainsFunc(run.Vehicles, func(v record.Vehicle) bool {
			_, matches := formation.Match(pattern, v.ID)
			return matches && v.Group == record.GroupTruck && v.Entered() && run.measures(&v)
		})
	})
}
