package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
)

const slight = 0.05 // m/s

// PrintComparison prints a plan for a road beside cruise control.
func PrintComparison(w io.Writer, c *track.Comparison) {
	plan := c.Outcomes[len(c.Outcomes)-1].Profile
	fmt.Fprintf(w, "%.5g km at a mean of %.2f km/h.", plan.End().Position/units.KM, meanSpeed(c)/units.KMH)
	if c.TimeWeight > 0 && keepsMean(c) {
		fmt.Fprintf(w, " A second is worth %.3g g of fuel.", c.TimeWeight/units.Gram)
	}
	fmt.Fprint(w, "\n\n")

	fuel := table{Title: "Fuel", Labels: 2, Header: []string{"control", "truck", "time s", "end km/h", "fuel kg", "kg/km", "% vs cruise"}}
	energy := table{Title: "The engine's work and where it went, MJ", Labels: 2, Header: append([]string{"control", "truck"}, energyHeader()...)}
	gears := table{Title: "Gears", Labels: 2, Header: []string{"control", "truck", "shifts", "% of time in neutral"}}
	for _, o := range c.Outcomes {
		label, all, baseline := o.Name, 0.0, 0.0
		for i, d := range o.Drives {
			own, base := d.FuelAtEqualSpeed(&c.Trucks[i]), c.Outcomes[0].Drives[i].FuelAtEqualSpeed(&c.Trucks[i])
			all, baseline = all+own, baseline+base
			name := fmt.Sprintf("%d, %g t", i+1, c.Trucks[i].Mass/units.Tonne)
			fuel.Rows = append(fuel.Rows, []string{
				label, name, fixed(d.Time, 1), fixed(d.EndSpeed/units.KMH, 1), fixed(d.Fuel, 3), fixed(d.Fuel/(plan.End().Position/units.KM), 4), percentChange(own, base),
			})
			gears.Rows = append(gears.Rows, []string{label, name, strconv.Itoa(d.Shifts), fixed(d.Gliding/d.Time/units.Percent, 1)})
			row := []string{label, name}
			for _, term := range record.EnergyTerms {
				row = append(row, fixed(*term.In(&d.Energy)/units.MJ, 2))
			}
			energy.Rows, label = append(energy.Rows, row), ""
		}
		if kg := track.Fuel(o.Drives); len(o.Drives) > 1 {
			fuel.Rows = append(fuel.Rows, []string{"", "all", "", "", fixed(kg, 3), "", percentChange(all, baseline)})
		}
	}
	fuel.print(w)
	if c.Trucks[0].HasGears() {
		gears.print(w)
	}
	energy.print(w)
	printList(w, "Warnings", ComparisonWarnings(c))

	notes := []string{fmt.Sprintf("Cruise control is set to %.2f km/h, to come as near the plan's time as it can, and rolls downhill up to %.4g km/h. "+
		"In the changes, kinetic energy gained by the end counts as fuel not yet used.", c.SetSpeed/units.KMH, c.Max/units.KMH)}
	if len(c.Trucks) > 1 {
		notes = append(notes, "lac plans for the first truck alone, clac for all at once, and alac for each in turn. The trucks drive as a platoon under cruise too, so the changes leave out what drafting saves.")
	}
	if slices.ContainsFunc(fuel.Rows, func(row []string) bool { return row[len(row)-1] == "" }) {
		notes = append(notes, "A change is left out where cruise control gains more in speed than it burns.")
	}
	printList(w, "Notes", notes)
}

// percentChange is empty for a baseline that burns next to nothing, as on a road that only falls.
func percentChange(value, base float64) string {
	if base < 1e-6 {
		return ""
	}
	text := fixed((value/base-1)/units.Percent, 1)
	if value > base && text != "0.0" {
		return "+" + text
	}
	return text
}

func meanSpeed(c *track.Comparison) float64 {
	end := c.Outcomes[len(c.Outcomes)-1].Profile.End()
	return end.Position / end.Time
}

func keepsMean(c *track.Comparison) bool { return math.Abs(meanSpeed(c)-c.Speed) <= slight }

// ComparisonWarnings says where the plan could not do what was asked.
func ComparisonWarnings(c *track.Comparison) (warnings []string) {
	plan := c.Outcomes[len(c.Outcomes)-1].Profile
	slowest := plan[0]
	for _, p := range plan {
		if p.Speed < slowest.Speed {
			slowest = p
		}
	}
	if slowest.Speed < c.Min-slight {
		warnings = append(warnings, fmt.Sprintf("A hill is too steep for the minimum speed. At full power the plan falls to %.1f km/h, at %.2f km.", slowest.Speed/units.KMH, slowest.Position/units.KM))
	}
	if !keepsMean(c) {
		warnings = append(warnings, fmt.Sprintf("Within their power and the speeds allowed, the trucks cannot average %.4g km/h. The plan comes as near as it can, whatever the fuel.", c.Speed/units.KMH))
	}
	if end := plan.End().Speed; math.Abs(end-c.Speed) > slight {
		warnings = append(warnings, fmt.Sprintf("The road ends on a hill, on which the trucks reach only %.1f km/h.", end/units.KMH))
	}
	if c.SafeGap > 0 {
		warnings = append(warnings, fmt.Sprintf("The gap cannot be safe below %.1f m. With --controller, and in a study, it is widened to that.", c.SafeGap))
	}
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			if base := c.Outcomes[0].Drives[i].Time; math.Abs(d.Time/base-1) > 0.005 {
				warnings = append(warnings, fmt.Sprintf("Truck %d takes %.1f s under %s and %.1f s under cruise, so its change in fuel is not at equal time.", i+1, d.Time, o.Name, base))
			}
			if d.Overpower > 0.01*d.Energy.Traction {
				warnings = append(warnings, fmt.Sprintf("Under %s, truck %d keeps its gap only by exceeding its power, for %.0f %% of its work. With --controller it falls behind instead.",
					o.Name, i+1, d.Overpower/d.Energy.Traction/units.Percent))
			}
		}
	}
	return warnings
}

// PrintComparisonJSON prints every point of the plan, and each truck's account under each control.
func PrintComparisonJSON(w io.Writer, c *track.Comparison) error {
	type truck struct {
		Mass     float64            `json:"mass_kg"`
		Fuel     float64            `json:"fuel_kg"`
		Time     float64            `json:"time_s"`
		EndSpeed float64            `json:"end_mps"`
		Shifts   int                `json:"shifts"`
		Gliding  float64            `json:"neutral_s"`
		Energy   map[string]float64 `json:"energy_mj"`
	}
	out := struct {
		planJSON
		TimeWeight float64            `json:"time_weight_kg_s"`
		Controls   map[string][]truck `json:"controls"`
	}{newPlanJSON(c.Outcomes[len(c.Outcomes)-1].Profile), c.TimeWeight, map[string][]truck{}}
	for _, d := range c.Outcomes[len(c.Outcomes)-1].Drives[1:] {
		if c.Trucks[0].HasGears() { // such a plan holds the leader's fuel alone
			out.Fuel += d.Fuel
		}
	}
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			t := truck{c.Trucks[i].Mass, d.Fuel, d.Time, d.EndSpeed, d.Shifts, d.Gliding, map[string]float64{}}
			for _, term := range record.EnergyTerms {
				t.Energy[term.Name] = *term.In(&d.Energy) / units.MJ
			}
			out.Controls[o.Name] = append(out.Controls[o.Name], t)
		}
	}
	return json.NewEncoder(w).Encode(out)
}
