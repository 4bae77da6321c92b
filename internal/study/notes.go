package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// overrideWarning is the share of the controlled time from which SUMO's
// overrides are worth a word.
const overrideWarning = 0.02

// Notes says how to read the results.
func (r *Results) Notes() []string {
	var notes []string
	add := func(applies bool, note string) {
		if applies {
			notes = append(notes, note)
		}
	}
	s := r.Study
	add(slices.Contains(s.Strategies, StrategySUMO) && len(s.Strategies) > 1,
		"Savings against sumo are inflated. SUMO's driver imperfection (sigma) makes a truck's speed jitter, a force-based fuel model "+
			"charges for every wobble, and so any smooth controller seems to save. The fair baseline is cruise.")
	add(!slices.Contains(s.Strategies, StrategyCruise), "The fair baseline, cruise, was not among the strategies.")
	distance, _ := r.Find(Key{Strategy: s.Strategies[0], Scope: ScopeTrip, Group: GroupTrucks, Metric: MetricDistance})
	trucks, _ := r.Find(Key{Strategy: s.Strategies[0], Scope: ScopeTrip, Group: GroupTrucks, Metric: MetricVehicles})
	add(true, fmt.Sprintf("A whole trip is the part within the scenario, on average %.1f km for a truck. "+
		"What is saved at one place is a smaller share of a longer journey.", distance.Mean/trucks.Mean))
	add(len(s.Zones) > 0, "A saving in a zone holds for that stretch alone. It is no saving for the trip.")
	add(slices.ContainsFunc(s.Strategies, func(name string) bool { return s.strategy(name).formsPlatoons() }),
		"Leaders and followers are the trucks that spent most of their controlled time in that role. A change compares them with the same trucks in the baseline.")
	add(true, "SUMO's own emission model does not know drafting, so its fuel and CO2 cannot show what a platoon saves.")
	add(s.Seeds == 1, "One seed gives no interval. Use --seeds 5 or more for figures to publish.")
	return notes
}

// Warnings says what happened in the runs that bears on the results.
func (r *Results) Warnings() []string {
	var warnings []string
	add := func(message string, value func(strategy string, sum cosim.Facts) string) {
		var parts []string
		for _, strategy := range r.Study.Strategies {
			if text := value(strategy, r.Total(strategy)); text != "" {
				parts = append(parts, strategy+" "+text)
			}
		}
		if parts != nil {
			warnings = append(warnings, fmt.Sprintf("%s: %s.", message, strings.Join(parts, ", ")))
		}
	}
	count := func(message string, value func(cosim.Facts) int) {
		add(message, func(_ string, sum cosim.Facts) string { return when(value(sum) > 0, "%d", value(sum)) })
	}
	count("Collisions with a controlled truck, over all seeds (see sumo.log)", func(f cosim.Facts) int { return f.ControlledCollisions })
	count("Controlled trucks that SUMO teleported", func(f cosim.Facts) int { return f.ControlledTeleports })
	count("Steps in which SUMO braked a controlled truck harder than its brakes allow", func(f cosim.Facts) int { return f.BeyondBrakes })
	count("Vehicles that found no room to enter by the end, and are in no figure", func(f cosim.Facts) int { return f.WaitingToEnter })
	add("Share of the controlled time in which SUMO gave less speed than commanded (fuel is counted on the real speed)", func(_ string, sum cosim.Facts) string {
		return when(sum.Overridden > overrideWarning*sum.Controlled, "%.0f %%", sum.Overridden/sum.Controlled/units.Percent)
	})
	add("No truck was controlled, as none drove on a road fast enough", func(strategy string, sum cosim.Facts) string {
		s := r.Study.strategy(strategy)
		return when(s.Base != StrategySUMO && sum.Controlled == 0, "(control.min_limit_kmh is %g)", s.Control.MinLimit)
	})
	add("No platoon formed", func(strategy string, sum cosim.Facts) string {
		return when(r.Study.strategy(strategy).formsPlatoons() && sum.MaxPlatoonSize == 0, "(trucks.share is %g)", r.Study.Trucks.Share)
	})
	if slices.ContainsFunc(r.Study.Strategies, func(strategy string) bool { return r.Total(strategy).SlopesClipped }) {
		warnings = append(warnings, fmt.Sprintf(
			"The network has slopes steeper than %g %%, which were cut to that. Its heights are probably noisy, and then fuel is overstated.", cosim.MaxGrade/units.Percent))
	}
	if r.Study.origin.encodingGuessed {
		warnings = append(warnings, "The study file is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.")
	}
	return warnings
}

func when(applies bool, message string, args ...any) string {
	if !applies {
		return ""
	}
	return fmt.Sprintf(message, args...)
}

// Total returns the facts of a strategy's runs taken together.
func (r *Results) Total(strategy string) cosim.Facts {
	var sum cosim.Facts
	for _, f := range r.Facts[strategy] {
		sum.SUMOVersion, sum.StepLength = f.SUMOVersion, f.StepLength
		sum.Collisions += f.Collisions
		sum.ControlledCollisions += f.ControlledCollisions
		sum.CausedCollisions += f.CausedCollisions
		sum.Stranded += f.Stranded
		sum.Arrived += f.Arrived
		sum.Planned += f.Planned
		sum.Widened += f.Widened
		sum.WidestTimeGap = max(sum.WidestTimeGap, f.WidestTimeGap)
		sum.Teleports += f.Teleports
		sum.ControlledTeleports += f.ControlledTeleports
		sum.WaitingToEnter += f.WaitingToEnter
		sum.Controlled += f.Controlled
		sum.Overridden += f.Overridden
		sum.BeyondBrakes += f.BeyondBrakes
		sum.MaxPlatoonSize = max(sum.MaxPlatoonSize, f.MaxPlatoonSize)
		sum.SlopesClipped = sum.SlopesClipped || f.SlopesClipped
	}
	return sum
}
