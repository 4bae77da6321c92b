package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// scopeTable sets each change in fuel beside its change in travel time.
func scopeTable(r *analysis.Results, scope string, baselines ...string) table {
	t := table{Title: "Zone " + scope, Labels: 2, Header: []string{"group", "strategy"}}
	if scope == spec.ScopeTrip {
		t.Title = "Whole trip"
	}
	metrics := []struct {
		analysis.Metric
		title    string
		decimals int
	}{{analysis.MetricFuel, "fuel kg/km", 4}, {analysis.MetricTravelTime, "time s/km", 1}}
	for _, m := range metrics {
		t.Header = append(t.Header, m.title)
		for _, baseline := range baselines {
			t.Header = append(t.Header, "% vs "+baseline)
		}
	}
	t.addRows(r, scope, []analysis.Group{analysis.GroupTrucks, analysis.GroupLeaders, analysis.GroupFollowers, analysis.GroupCars}, func(key analysis.Key) (cells []string) {
		for _, m := range metrics {
			cells = append(cells, mean(r, key, m.Metric, m.decimals))
			for _, baseline := range baselines {
				cells = append(cells, change(r, key, m.Metric, baseline))
			}
		}
		return cells
	})
	return t
}

func platoonTable(r *analysis.Results) table {
	t := table{Title: "Platoons", Labels: 1, Header: []string{"strategy", "trucks", "ever in one", "% of distance", "mean size", "largest"}}
	for _, strategy := range r.Study.Strategies {
		key := analysis.Key{Strategy: strategy, Scope: spec.ScopeTrip, Group: analysis.GroupTrucks}
		if largest := r.Total(strategy).MaxPlatoonSize; largest > 0 {
			t.Rows = append(t.Rows, []string{
				strategy, mean(r, key, analysis.MetricVehicles, 1), mean(r, key, analysis.MetricMembers, 1),
				mean(r, key, analysis.MetricPlatoonShare, 1), mean(r, key, analysis.MetricPlatoonSize, 2), strconv.Itoa(largest),
			})
		}
	}
	return t
}

// gearTable is empty if no truck ever shifted.
func gearTable(r *analysis.Results) table {
	t := table{Title: "Gears", Labels: 2, Header: []string{"group", "strategy", "shifts in 100 km", "% of time in neutral"}}
	if slices.ContainsFunc(r.Summary, func(row analysis.Row) bool { return row.Metric == analysis.MetricShifts && row.Mean > 0 }) {
		t.addRows(r, spec.ScopeTrip, []analysis.Group{analysis.GroupTrucks, analysis.GroupLeaders, analysis.GroupFollowers}, func(key analysis.Key) []string {
			return []string{mean(r, key, analysis.MetricShifts, 1), mean(r, key, analysis.MetricNeutralShare, 1)}
		})
	}
	return t
}

// energyTable shows where a saving came from.
func energyTable(r *analysis.Results) table {
	t := table{Title: "Whole trip, the engine's work and where it went, MJ/km", Labels: 2, Header: append([]string{"group", "strategy"}, energyHeader()...)}
	t.addRows(r, spec.ScopeTrip, []analysis.Group{analysis.GroupTrucks}, func(key analysis.Key) (cells []string) {
		for _, metric := range analysis.EnergyMetrics {
			cells = append(cells, mean(r, key, metric, 3))
		}
		return cells
	})
	return t
}

func energyHeader() (names []string) {
	for _, term := range record.EnergyTerms {
		names = append(names, strings.ReplaceAll(term.Name, "_", " "))
	}
	return names
}

func emissionsTable(r *analysis.Results) table {
	t := table{
		Title: "Whole trip, beside SUMO's own emission model", Labels: 2,
		Header: []string{"group", "strategy", "vehicles", "finished", "fuel kg/km", "SUMO fuel kg/km", "SUMO CO2 kg/km"},
	}
	t.addRows(r, spec.ScopeTrip, []analysis.Group{analysis.GroupTrucks, analysis.GroupCars}, func(key analysis.Key) []string {
		return []string{
			mean(r, key, analysis.MetricVehicles, 1), mean(r, key, analysis.MetricFinished, 1),
			mean(r, key, analysis.MetricFuel, 4), mean(r, key, analysis.MetricSUMOFuel, 4), mean(r, key, analysis.MetricSUMOCO2, 4),
		}
	})
	return t
}

// addRows adds a row for each group and strategy that has a result.
func (t *table) addRows(r *analysis.Results, scope string, groups []analysis.Group, cells func(analysis.Key) []string) {
	for _, group := range groups {
		label := string(group)
		for _, strategy := range r.Study.Strategies {
			key := analysis.Key{Strategy: strategy, Scope: scope, Group: group, Metric: analysis.MetricTravelTime}
			if e, found := r.Find(key); found {
				if e.Seeds < len(r.Seeds) { // the group was empty in the others
					strategy += fmt.Sprintf(" (%d of %d seeds)", e.Seeds, len(r.Seeds))
				}
				t.Rows = append(t.Rows, append([]string{label, strategy}, cells(key)...))
				label = ""
			}
		}
	}
}

func runsTable(r *analysis.Results) table {
	t := table{
		Title: "All seeds together", Labels: 1,
		Header: []string{"strategy", "arrived", "collisions", "controlled", "teleports", "controlled", "trucks stranded"},
	}
	for _, strategy := range r.Study.Strategies {
		f, row := r.Total(strategy), []string{strategy}
		for _, count := range []int{f.Arrived, f.Collisions, f.ControlledCollisions, f.Teleports, f.ControlledTeleports, f.Stranded} {
			row = append(row, strconv.Itoa(count))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func mean(r *analysis.Results, key analysis.Key, metric analysis.Metric, decimals int) string {
	key.Metric = metric
	if e, found := r.Find(key); found {
		return fixed(e.Mean, decimals)
	}
	return ""
}

func change(r *analysis.Results, key analysis.Key, metric analysis.Metric, baseline string) string {
	key.Metric, key.Baseline = metric, baseline
	if e, found := r.Find(key); found {
		return plusMinus(e, 1, "")
	}
	return ""
}
