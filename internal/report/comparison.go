package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
)

// speedTolerance, in m/s, is how far a plan may miss a speed that was asked for without a warning.
const speedTolerance = 0.05

// finalOutcome returns that of the best planner, which comes last. Cruise control comes first.
func finalOutcome(c *track.Comparison) *track.Outcome { return &c.Outcomes[len(c.Outcomes)-1] }

func meanSpeed(c *track.Comparison) float64 {
	end := finalOutcome(c).Profile.End()
	return end.Position / end.Time
}

func keepsMeanSpeed(c *track.Comparison) bool {
	return math.Abs(meanSpeed(c)-c.Speed) <= speedTolerance
}

// PrintComparison prints a plan for a road beside cruise control.
func PrintComparison(w io.Writer, c *track.Comparison) {
	length := finalOutcome(c).Profile.End().Position
	fmt.Fprintf(w, "%.5g km at a mean of %.2f km/h.", length/units.KM, meanSpeed(c)/units.KMH)
	if c.TimeWeight > 0 && keepsMeanSpeed(c) {
		fmt.Fprintf(w, " A second is worth %.3g g of fuel.", c.TimeWeight/units.Gram)
	}
	fmt.Fprint(w, "\n\n")

	fuel := comparisonFuelTable(c, length)
	fuel.print(w)
	if c.Trucks[0].HasGears() {
		comparisonGearTable(c).print(w)
	}
	comparisonEnergyTable(c).print(w)
	printList(w, "Warnings", ComparisonWarnings(c))

	var notes sentences
	notes.add("Cruise control is set to %.2f km/h, to come as near the plan's time as it can, and rolls downhill "+
		"up to %.4g km/h. In the changes, kinetic energy gained by the end counts as fuel not yet used.",
		c.SetSpeed/units.KMH, c.Max/units.KMH)
	if len(c.Trucks) > 1 {
		notes.add("lac plans for the first truck alone, clac for all at once, and alac for each in turn. " +
			"The trucks drive as a platoon under cruise too, so the changes leave out what drafting saves.")
	}
	if slices.ContainsFunc(fuel.Rows, func(row []string) bool { return row[len(row)-1] == "" }) {
		notes.add("A change is left out where cruise control gains more in speed than it burns.")
	}
	printList(w, "Notes", notes)
}

// driveLabels returns the first two cells of the row of one truck under one control.
func driveLabels(c *track.Comparison, control string, truck int) []string {
	if truck > 0 {
		control = ""
	}
	return []string{control, fmt.Sprintf("%d, %g t", truck+1, c.Trucks[truck].Mass/units.Tonne)}
}

func comparisonFuelTable(c *track.Comparison, length float64) table {
	t := table{
		Title: "Fuel", Labels: 2,
		Header: []string{"control", "truck", "time s", "end km/h", "fuel kg", "kg/km", "% vs cruise"},
	}
	for _, o := range c.Outcomes {
		var total, baseTotal float64
		for i, d := range o.Drives {
			own := d.FuelAtEqualSpeed(&c.Trucks[i])
			base := c.Outcomes[0].Drives[i].FuelAtEqualSpeed(&c.Trucks[i])
			total += own
			baseTotal += base
			t.Rows = append(t.Rows, append(driveLabels(c, o.Name, i),
				fixed(d.Time, 1), fixed(d.EndSpeed/units.KMH, 1),
				fixed(d.Fuel, 3), fixed(d.Fuel/(length/units.KM), 4), percentChange(own, base)))
		}
		if len(o.Drives) > 1 {
			row := []string{"", "all", "", "", fixed(track.Fuel(o.Drives), 3), "", percentChange(total, baseTotal)}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// percentChange is empty for a baseline that burns almost nothing, as on a road that only falls.
func percentChange(kg, baseKG float64) string {
	if baseKG < 1e-6 {
		return ""
	}
	return signed((kg/baseKG-1)/units.Percent, 1)
}

func comparisonGearTable(c *track.Comparison) table {
	t := table{Title: "Gears", Labels: 2, Header: []string{"control", "truck", "shifts", "% of time in neutral"}}
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			inNeutral := fixed(d.Gliding/d.Time/units.Percent, 1)
			t.Rows = append(t.Rows, append(driveLabels(c, o.Name, i), strconv.Itoa(d.Shifts), inNeutral))
		}
	}
	return t
}

func comparisonEnergyTable(c *track.Comparison) table {
	t := table{
		Title: "The engine's work and where it went, MJ", Labels: 2,
		Header: append([]string{"control", "truck"}, energyLabels()...),
	}
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			row := driveLabels(c, o.Name, i)
			for _, term := range record.EnergyTerms {
				row = append(row, fixed(*term.In(&d.Energy)/units.MJ, 2))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// ComparisonWarnings says where the plan could not do what was asked.
func ComparisonWarnings(c *track.Comparison) []string {
	var warnings sentences
	plan := finalOutcome(c).Profile
	slowest := slices.MinFunc(plan, func(a, b optimizer.Point) int { return cmp.Compare(a.Speed, b.Speed) })
	if slowest.Speed < c.Min-speedTolerance {
		warnings.add("A hill is too steep for the minimum speed. At full power the plan falls to %.1f km/h, at %.2f km.",
			slowest.Speed/units.KMH, slowest.Position/units.KM)
	}
	if !keepsMeanSpeed(c) {
		warnings.add("Within their power and the speeds allowed, the trucks cannot average %.4g km/h. "+
			"The plan comes as near as it can, whatever the fuel.", c.Speed/units.KMH)
	}
	if end := plan.End().Speed; math.Abs(end-c.Speed) > speedTolerance {
		warnings.add("The road ends on a hill, on which the trucks reach only %.1f km/h.", end/units.KMH)
	}
	if c.SafeGap > 0 {
		warnings.add("The gap cannot be safe below %.1f m. With --controller, and in a study, it is widened to that.",
			c.SafeGap)
	}

	const maxTimeChange, maxOverpower = 0.005, 0.01 // shares of the time under cruise, and of the engine's work
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			if base := c.Outcomes[0].Drives[i].Time; math.Abs(d.Time/base-1) > maxTimeChange {
				warnings.add("Truck %d takes %.1f s under %s and %.1f s under cruise, "+
					"so its change in fuel is not at equal time.", i+1, d.Time, o.Name, base)
			}
			if d.Overpower > maxOverpower*d.Energy.Traction {
				warnings.add("Under %s, truck %d keeps its gap only by exceeding its power, for %.0f %% of its work. "+
					"With --controller it falls behind instead.", o.Name, i+1, d.Overpower/d.Energy.Traction/units.Percent)
			}
		}
	}
	return warnings
}

type comparisonJSON struct {
	planJSON
	TimeWeight float64                `json:"time_weight_kg_s"`
	Controls   map[string][]driveJSON `json:"controls"`
}

type driveJSON struct {
	Mass     float64            `json:"mass_kg"`
	Fuel     float64            `json:"fuel_kg"`
	Time     float64            `json:"time_s"`
	EndSpeed float64            `json:"end_mps"`
	Shifts   int                `json:"shifts"`
	Gliding  float64            `json:"neutral_s"`
	Energy   map[string]float64 `json:"energy_mj"`
}

// PrintComparisonJSON prints every point of the plan, and each truck's account under each control.
func PrintComparisonJSON(w io.Writer, c *track.Comparison) error {
	final := finalOutcome(c)
	out := comparisonJSON{newPlanJSON(final.Profile), c.TimeWeight, map[string][]driveJSON{}}
	if c.Trucks[0].HasGears() { // such a plan holds the leader's fuel alone
		for _, follower := range final.Drives[1:] {
			out.Fuel += follower.Fuel
		}
	}
	for _, o := range c.Outcomes {
		for i, d := range o.Drives {
			drive := driveJSON{c.Trucks[i].Mass, d.Fuel, d.Time, d.EndSpeed, d.Shifts, d.Gliding, map[string]float64{}}
			for _, term := range record.EnergyTerms {
				drive.Energy[term.Name] = *term.In(&d.Energy) / units.MJ
			}
			out.Controls[o.Name] = append(out.Controls[o.Name], drive)
		}
	}
	return json.NewEncoder(w).Encode(out)
}
