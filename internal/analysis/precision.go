package analysis

import (
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// precisionName is how precision.metrics names a result over whole trips.
func precisionName(group Group, metric Metric) string { return string(group) + "." + string(metric) }

// CheckPrecisionMetrics refuses a name in precision.metrics that is no metric with a change in per cent.
func CheckPrecisionMetrics(study *spec.Study) error {
	var known []string
	for _, q := range quantities(1) {
		if q.metric.change != noChange {
			known = append(known, precisionName(q.group.name, q.metric.name))
		}
	}
	for _, name := range study.Precision.Metrics {
		if !slices.Contains(known, name) {
			return fmt.Errorf("precision.metrics: there is no %q; %s", name, config.Suggest(name, known, "they are"))
		}
	}
	return nil
}

// PrecisionMargins returns the half-width, in percentage points, of each interval that precision.metrics asks about.
func (r *Results) PrecisionMargins() (margins []float64) {
	baseline, compared := r.Study.Baseline(), r.Study.Compared()
	for _, row := range r.Changes {
		asked := row.Baseline == baseline && row.Scope == spec.ScopeTrip &&
			slices.Contains(compared, row.Strategy) &&
			slices.Contains(r.Study.Precision.Metrics, precisionName(row.Group, row.Metric))
		if asked && row.Seeds > 1 {
			margins = append(margins, row.Margin())
		}
	}
	return margins
}
