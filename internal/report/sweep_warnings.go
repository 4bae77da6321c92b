package report

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// sweepWarnings names the swept keys that changed nothing. Identical rows would look like a robust result.
func sweepWarnings(o *resultdir.Outcome) (warnings sentences) {
	for i, axis := range o.Study.Sweep {
		if text := o.Study.UnusedController(axis); text != "" {
			warnings = append(warnings, text)
		} else if !changesResults(o, i) {
			warnings.add("Every value of the swept key %s gave exactly the same results. "+
				"Check that the strategies and their controllers use it, and that the scenario calls for it.", axis.Key)
		}
	}
	return warnings
}

func changesResults(o *resultdir.Outcome, axis int) bool {
	sameMean := func(a, b analysis.Row) bool { return a.Key == b.Key && a.Mean == b.Mean }
	for i, p := range o.Points {
		atFirstValue := o.Study.Sweep.Indices(i)
		atFirstValue[axis] = 0
		if !slices.EqualFunc(p.Summary, o.Points[o.Study.Sweep.Point(atFirstValue)].Summary, sameMean) {
			return true
		}
	}
	return false
}
