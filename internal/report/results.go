package report

import (
	"fmt"
	"io"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// PrintStudy prints a study's results, and last the answer.
func PrintStudy(w io.Writer, o *resultdir.Outcome) {
	r, tables := lastPoint(o).Results, sweepTables(o)
	if len(o.Study.Sweep) == 0 {
		fmt.Fprintln(w, caption(r))
	} else {
		fmt.Fprintln(w, seedsCaption(r))
	}
	if len(o.Seeds) > 1 {
		fmt.Fprintf(w, "%smarks no detectable change: the interval spans zero.\n", undetected)
	}
	fmt.Fprintln(w)
	if len(o.Study.Sweep) == 0 {
		for _, scope := range r.Study.Scopes() {
			tables = append(tables, scopeTable(r, scope, baselinesOf(r)...))
		}
		tables = slices.Concat(tables, impactTables(r, analysis.GroupCars, analysis.GroupCarsMet), []table{platoonTable(r), gearTable(r), energyTable(r), emissionsTable(r), runsTable(r)})
	}
	for _, t := range filled(tables...) {
		t.print(w)
	}
	printList(w, "Notes", Notes(o))
	printList(w, "Warnings", Warnings(o))
	printList(w, "In short", answer(o))
	fmt.Fprintf(w, "Results are in %s\n", o.Dir)
}

// lastPoint is the point whose details are given: that with the last value of every swept key.
func lastPoint(o *resultdir.Outcome) *resultdir.Point { return o.Points[len(o.Points)-1] }

func caption(r *analysis.Results) string {
	facts := r.Total(r.Study.Strategies[0])
	return fmt.Sprintf("%s %s, steps of %g s, truck %s at %g t.", seedsCaption(r), facts.SUMOVersion, facts.StepLength, r.Study.Truck.Preset, r.Study.Truck.Mass)
}

func seedsCaption(r *analysis.Results) string {
	if len(r.Seeds) == 1 {
		return "One seed."
	}
	return fmt.Sprintf("Means of %d seeds; changes are paired, ± their 95 %% interval.", len(r.Seeds))
}

func baselinesOf(r *analysis.Results) []string {
	return slices.DeleteFunc(slices.Clone(spec.Baselines), func(name string) bool {
		return !slices.Contains(r.Study.Strategies, name) || len(r.Study.Strategies) == 1
	})
}

func filled(tables ...table) []table {
	return slices.DeleteFunc(tables, func(t table) bool { return t.Rows == nil })
}
