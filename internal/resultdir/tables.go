package resultdir

import (
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// tableRow is a row of any of the folder's four tables. Each table shows some of its fields.
type tableRow struct {
	analysis.Row
	verdict stats.Verdict
	seed    int      // of one run
	folder  string   // of one run
	swept   []string // the value of each swept key
}

type columns = []record.Column[tableRow]

// Means and differences have enough decimals for fuel in kg/km. Changes are in per cent.
const valueDecimals, changeDecimals = record.FuelDecimals, 4

var (
	strategyColumn = record.Text("strategy", func(r *tableRow) *string { return &r.Strategy })
	baselineColumn = record.Text("baseline", func(r *tableRow) *string { return &r.Baseline })
	scopeColumn    = record.Text("scope", func(r *tableRow) *string { return &r.Scope })
	groupColumn    = record.Text("group", func(r *tableRow) *analysis.Group { return &r.Group })
	metricColumn   = record.Text("metric", func(r *tableRow) *analysis.Metric { return &r.Metric })
	unitColumn     = record.Text("unit", func(r *tableRow) *string { return &r.Unit })
	verdictColumn  = record.Text("verdict", func(r *tableRow) *stats.Verdict { return &r.verdict })
)

func estimateColumns(name string, decimals int) columns {
	return columns{
		record.Number(name, decimals, func(r *tableRow) *float64 { return &r.Mean }),
		record.Number("ci_low", decimals, func(r *tableRow) *float64 { return &r.Low }),
		record.Number("ci_high", decimals, func(r *tableRow) *float64 { return &r.High }),
		record.Count("seeds", func(r *tableRow) *int { return &r.Seeds }),
	}
}

var summaryTable = record.Table[tableRow]{File: "summary.csv", Columns: slices.Concat(
	columns{strategyColumn, scopeColumn, groupColumn, metricColumn, unitColumn},
	estimateColumns("mean", valueDecimals),
)}

var changesTable = record.Table[tableRow]{File: "changes.csv", Columns: slices.Concat(
	columns{strategyColumn, baselineColumn, scopeColumn, groupColumn, metricColumn},
	estimateColumns("change_pct", changeDecimals),
	columns{verdictColumn},
)}

var differencesTable = record.Table[tableRow]{File: "differences.csv", Columns: slices.Concat(
	columns{strategyColumn, baselineColumn, scopeColumn, groupColumn, metricColumn, unitColumn},
	columns{record.Number("baseline_mean", valueDecimals, func(r *tableRow) *float64 { return &r.BaselineMean })},
	estimateColumns("difference", valueDecimals),
	columns{verdictColumn},
)}

var runsTable = record.Table[tableRow]{File: "runs.csv", Columns: columns{
	strategyColumn,
	record.Count("seed", func(r *tableRow) *int { return &r.seed }),
	record.Text("folder", func(r *tableRow) *string { return &r.folder }),
}}

// withSweptKeys returns a table with one more column for each swept key.
func withSweptKeys(table record.Table[tableRow], keys []string) record.Table[tableRow] {
	table.Columns = slices.Clone(table.Columns)
	for axis, key := range keys {
		table.Columns = append(table.Columns, record.Text(key, func(r *tableRow) *string { return &r.swept[axis] }))
	}
	return table
}

// writeTables writes the summary last, because that file marks the study as finished.
func writeTables(o *Outcome) error {
	sweep := o.Study.Sweep
	for _, file := range []struct {
		table record.Table[tableRow]
		rows  func(*Point) []tableRow
	}{
		{runsTable, runRows},
		{differencesTable, func(p *Point) []tableRow { return resultRows(p.Differences) }},
		{changesTable, func(p *Point) []tableRow { return resultRows(p.Changes) }},
		{summaryTable, func(p *Point) []tableRow { return resultRows(p.Summary) }},
	} {
		var rows []tableRow
		for i, point := range o.Points {
			swept := sweep.LabelsAt(i)
			for _, row := range file.rows(point) {
				row.swept = swept
				rows = append(rows, row)
			}
		}
		if err := withSweptKeys(file.table, sweep.Keys()).Write(o.Dir, rows); err != nil {
			return err
		}
	}
	return nil
}

// finishedSeeds returns the number of seeds that a folder's tables rest on, or 0 if the study is not finished.
func finishedSeeds(dir string) (seeds int) {
	err := runsTable.Read(dir, func(r *tableRow) { seeds = max(seeds, r.seed) })
	if err != nil || seeds > spec.MaxSeeds || !pathname.Exists(filepath.Join(dir, summaryTable.File)) {
		return 0
	}
	return seeds
}

func resultRows(results []analysis.Row) (rows []tableRow) {
	for _, result := range results {
		rows = append(rows, tableRow{Row: result, verdict: result.Verdict()})
	}
	return rows
}

func runRows(p *Point) (rows []tableRow) {
	for _, strategy := range p.Study.Strategies {
		for _, seed := range p.Seeds {
			row := tableRow{seed: seed, folder: p.places.ofRun(strategy, seed)}
			row.Strategy = strategy
			rows = append(rows, row)
		}
	}
	return rows
}
