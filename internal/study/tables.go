package study

import (
	"path/filepath"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/text"
)

const (
	summaryFile     = "summary.csv"
	changesFile     = "changes.csv"
	differencesFile = "differences.csv"
	indexFile       = "runs.csv"
)

// write gives each table a column for each swept key. The summary comes last, and marks the study as finished.
func (o *Outcome) write() error {
	sweep := o.Study.Sweep
	table := func(columns ...string) *cell.Table {
		columns = append(columns, asText(sweep.Keys()...)...)
		return cell.NewTable(columns...)
	}
	index := table("strategy", "seed", "folder")
	differences := table("strategy", "baseline", "scope", "group", "metric", "unit", "baseline_mean", "difference", "ci_low", "ci_high", "seeds", "verdict")
	changes := table("strategy", "baseline", "scope", "group", "metric", "change_pct", "ci_low", "ci_high", "seeds", "verdict")
	summary := table("strategy", "scope", "group", "metric", "unit", "mean", "ci_low", "ci_high", "seeds")
	for i, r := range o.Points {
		point := asText(sweep.LabelsAt(i)...)
		for _, strategy := range r.Study.Strategies {
			for _, seed := range r.Seeds {
				index.Add(slices.Concat(asText(strategy, strconv.Itoa(seed), placeOfRun(r.places[strategy], seed)), point)...)
			}
		}
		for _, row := range r.Differences {
			differences.Add(slices.Concat(row.names(), []string{row.Unit, cell.Number(row.Base, record.FuelDecimals)}, row.cells(record.FuelDecimals), []string{string(row.Verdict())}, point)...)
		}
		for _, row := range r.Changes {
			changes.Add(slices.Concat(row.names(), row.cells(4), []string{string(row.Verdict())}, point)...)
		}
		for _, row := range r.Summary {
			summary.Add(slices.Concat(row.names(), []string{row.Unit}, row.cells(record.FuelDecimals), point)...)
		}
	}
	for _, file := range []struct {
		name string
		*cell.Table
	}{{indexFile, index}, {differencesFile, differences}, {changesFile, changes}, {summaryFile, summary}} {
		if err := text.WriteFile(filepath.Join(o.Dir, file.name), file.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

func asText(texts ...string) (cells []string) {
	for _, text := range texts {
		cells = append(cells, cell.Text(text))
	}
	return cells
}

func (k Key) names() []string {
	if k.Baseline == "" {
		return asText(k.Strategy, k.Scope, string(k.Group), string(k.Metric))
	}
	return asText(k.Strategy, k.Baseline, k.Scope, string(k.Group), string(k.Metric))
}

func (e Estimate) cells(decimals int) []string {
	return []string{cell.Number(e.Mean, decimals), cell.Number(e.Low, decimals), cell.Number(e.High, decimals), strconv.Itoa(e.Seeds)}
}
