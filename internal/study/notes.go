package study

import (
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// longStep, in s, is the step from which results depend noticeably on it.
const longStep = 0.5

// mostlyControlled is the percentage of the trucks' time below which SUMO's part is worth a word.
const mostlyControlled = 98

// Notes says how to read the results.
func (r *Results) Notes() []string {
	var notes []string
	add := func(applies bool, note string) {
		if applies {
			notes = append(notes, note)
		}
	}
	s := r.Study
	add(slices.Contains(s.Strategies, spec.StrategySUMO) && len(s.Strategies) > 1,
		"Savings against sumo are inflated. SUMO's driver imperfection (sigma) makes a truck's speed jitter, a force-based fuel model "+
			"charges for every wobble, and so any smooth controller seems to save. The fair baseline is cruise.")
	add(!slices.Contains(s.Strategies, spec.StrategyCruise), "The fair baseline, cruise, was not among the strategies.")
	distance, _ := r.Find(Key{Strategy: s.Strategies[0], Scope: spec.ScopeTrip, Group: GroupTrucks, Metric: MetricDistance})
	trucks, _ := r.Find(Key{Strategy: s.Strategies[0], Scope: spec.ScopeTrip, Group: GroupTrucks, Metric: MetricVehicles})
	add(true, fmt.Sprintf("A whole trip is the part that was driven within the scenario and its time, on average %.1f km for a truck. "+
		"What is saved at one place is a smaller share of a longer journey.", distance.Mean/trucks.Mean))
	add(r.findings.Level, "The network has no heights, so the road is taken to be level. To give it slopes, see road.profile.")
	if time, found := r.Find(Key{Strategy: spec.StrategyCruise, Scope: spec.ScopeTrip, Group: GroupTrucks, Metric: MetricControlled}); found && time.Mean < mostlyControlled {
		add(true, fmt.Sprintf("Even under cruise, SUMO drove the trucks for %.0f %% of their time, on slow roads and before junctions. "+
			"There they jitter and may exceed their engine's power, which raises the fuel of every strategy.", 100-time.Mean))
	}
	add(len(s.Zones) > 0, "A saving in a zone holds for that stretch alone. It is no saving for the trip.")
	add(slices.ContainsFunc(s.Strategies, func(name string) bool { return s.Strategy(name).FormsPlatoons() }),
		"Leaders and followers are the trucks that spent most of their controlled time in that role. "+
			"They differ from one strategy to the next, and a change compares them with the same trucks in the baseline, so it need not match the rows above it.")
	add(slices.ContainsFunc(s.Strategies, func(name string) bool { return r.Total(name).MaxPlatoonSize > 0 }),
		"The drag that trucks save in a line comes from fits to wind-tunnel data, by which a close follower saves nearly twice the fuel that track tests measured. "+
			"So the gain from platooning is likely overstated. To see by how much, set truck.drafting_loss to 0.5.")
	add(true, "SUMO's own emission model tends to show smaller savings. It does not know drafting, and its curves are fitted to average driving, "+
		"so it charges a gently coasting truck nearly the fuel of a steady one.")
	step := r.Total(s.Strategies[0]).StepLength
	add(step >= longStep, fmt.Sprintf("At steps of %g s, safe gaps are long and SUMO's drivers jitter more, which bears on every figure. "+
		"Check the result with --step-length 0.1 before you publish it.", step))
	add(len(r.Seeds) > 1 && len(s.Strategies) > 1, "No detectable change means that the interval spans zero: the change may be anywhere within it. "+
		"Where nothing changes, one interval in twenty still misses zero, so decide beforehand which figures count.")
	add(len(r.Seeds) == 1, "One seed gives no interval. Use --seeds 5 or more for figures to publish.")
	return notes
}
