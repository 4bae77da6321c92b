package report

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// sweepTables gives each strategy a table with a row for each point.
func sweepTables(o *resultdir.Outcome) (tables []table) {
	sweep, baseline, quantities := o.Study.Sweep, o.Study.Baseline(), withOverall(lastPoint(o).Results)
	if len(sweep) == 0 {
		return nil
	}
	for _, strategy := range o.Study.Compared() {
		t := table{Title: "Changes under " + strategy + ", % against " + baseline, Labels: len(sweep), Header: sweep.Keys()}
		if baseline == "" {
			t.Title = "Under " + strategy + ", in kg/km and s/km"
		}
		for _, q := range quantities {
			t.Header = append(t.Header, q.name)
		}
		for point, r := range o.Points {
			row := sweep.LabelsAt(point)
			for _, q := range quantities {
				if baseline == "" {
					row = append(row, mean(r.Results, q.key(strategy, ""), q.metric, 4))
				} else {
					row = append(row, change(r.Results, q.key(strategy, ""), q.metric, baseline))
				}
			}
			t.Rows = append(t.Rows, row)
		}
		tables = append(tables, t)
	}
	return tables
}

// sweepConductTables does the same for how the cars drove, in differences.
func sweepConductTables(o *resultdir.Outcome) (tables []table) {
	sweep, baseline := o.Study.Sweep, o.Study.Baseline()
	if len(sweep) == 0 || baseline == "" {
		return nil
	}
	for _, strategy := range o.Study.Compared() {
		for _, group := range []analysis.Group{analysis.GroupCars, analysis.GroupCarsMet} {
			t := table{Title: "Effect of " + strategy + " on " + groupNames[group] + ", as differences from " + baseline, Labels: len(sweep), Header: sweep.Keys()}
			for point := range o.Points {
				t.Rows = append(t.Rows, sweep.LabelsAt(point))
			}
			for _, m := range impactMetrics {
				key := quantity{group, m.metric, ""}.key(strategy, baseline)
				if !m.harm || !slices.ContainsFunc(o.Points, func(r *resultdir.Point) bool { _, found := r.Difference(key); return found }) {
					continue
				}
				t.Header = append(t.Header, m.name+", "+m.unit)
				for point, r := range o.Points {
					text := ""
					if row, found := r.Difference(key); found {
						text = plusMinus(row.Estimate, m.decimals, "")
					}
					t.Rows[point] = append(t.Rows[point], text)
				}
			}
			if len(t.Header) > len(sweep) {
				tables = append(tables, t)
			}
		}
	}
	return tables
}
