package study

import (
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// Results is what a study found. Later releases may add fields to it, and rows to its tables.
type Results struct {
	// Dir is the result folder. It holds report.html, the tables as CSV files, and the files of each run.
	Dir string
	// Summary has the rows of summary.csv: the mean of each metric over the seeds.
	Summary []Row
	// Changes has the rows of changes.csv: each metric's change in per cent, paired by seed, against each of
	// the baselines "cruise" and "sumo" that the study has. The fair baseline is "cruise".
	Changes []Row
	// Warnings says what happened that affects the results, such as collisions or a platoon that never formed.
	// Read them before you quote a number.
	Warnings []string
	// Text is what the command prints: tables, notes, the warnings, and the findings in a few sentences.
	// Like the warnings, it is for people, and its wording may change.
	Text string
}

// Row is one result with its 95 % confidence interval. The numbers are not rounded as those in the files are.
type Row struct {
	Strategy string
	Baseline string // the strategy that a change is against; empty in a summary
	Scope    string // "trip" for whole trips, or the name of a zone
	Group    string // of vehicles, such as "trucks", "followers" or "cars"
	Metric   string // such as "fuel" or "travel_time"
	// Sweep gives the value of each swept key, as in {"trucks.share": "0.5"}. It is nil without a sweep.
	Sweep map[string]string

	Unit      string // such as "kg/km"; "%" for a change
	Mean      float64
	Low, High float64 // the ends of the interval; NaN if Seeds is 1
	Seeds     int     // that gave a value; a seed in which the group was empty gives none
}

// Read returns the results of a finished study from its result folder, whether the command or a program ran it.
// It needs neither SUMO nor the scenario, and writes nothing. A controller that the study names must be registered.
func Read(dir string) (*Results, error) {
	outcome, err := resultdir.Read(dir, false)
	if err != nil {
		return nil, err
	}
	return newResults(outcome), nil
}

func newResults(o *resultdir.Outcome) *Results {
	var text strings.Builder
	report.PrintStudy(&text, o)
	results := &Results{Dir: o.Dir, Warnings: report.Warnings(o), Text: text.String()}
	keys := o.Study.Sweep.Keys()
	for i, point := range o.Points {
		values := o.Study.Sweep.LabelsAt(i)
		for _, row := range point.Summary {
			results.Summary = append(results.Summary, newRow(row, keys, values))
		}
		for _, row := range point.Changes {
			results.Changes = append(results.Changes, newRow(row, keys, values))
		}
	}
	return results
}

func newRow(r analysis.Row, sweptKeys, sweptValues []string) Row {
	row := Row{
		Strategy: r.Strategy, Baseline: r.Baseline, Scope: r.Scope, Group: string(r.Group), Metric: string(r.Metric),
		Unit: r.Unit, Mean: r.Mean, Low: r.Low, High: r.High, Seeds: r.Seeds,
	}
	if len(sweptKeys) > 0 {
		row.Sweep = map[string]string{}
	}
	for i, key := range sweptKeys {
		row.Sweep[key] = sweptValues[i]
	}
	return row
}
