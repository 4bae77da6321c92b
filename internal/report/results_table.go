package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// cells formats the results of one group, under one strategy and in one scope. A missing result is an empty cell.
type cells struct {
	results  *analysis.Results
	strategy string
	scope    string
	group    analysis.Group
}

func (c cells) find(metric analysis.Metric, baseline string) (stats.Estimate, bool) {
	return c.results.Find(analysis.Key{
		Strategy: c.strategy, Baseline: baseline, Scope: c.scope, Group: c.group, Metric: metric,
	})
}

func (c cells) mean(metric analysis.Metric, decimals int) string {
	if e, found := c.find(metric, ""); found {
		return fixed(e.Mean, decimals)
	}
	return ""
}

func (c cells) change(metric analysis.Metric, baseline string) string {
	if e, found := c.find(metric, baseline); found {
		return plusMinus(e, 1, "")
	}
	return ""
}

// groupRows returns a row for each group and strategy that has a result: two labels, and then the numbers.
func groupRows(r *analysis.Results, scope string, groups []analysis.Group, numbers func(cells) []string) [][]string {
	var rows [][]string
	for _, group := range groups {
		groupLabel := string(group)
		for _, strategy := range r.Study.Strategies {
			c := cells{r, strategy, scope, group}
			e, found := c.find(analysis.MetricTravelTime, "")
			if !found {
				continue
			}
			label := strategy
			if e.Seeds < len(r.Seeds) { // the group was empty in the other seeds
				label += fmt.Sprintf(" (%d of %d seeds)", e.Seeds, len(r.Seeds))
			}
			rows = append(rows, append([]string{groupLabel, label}, numbers(c)...))
			groupLabel = ""
		}
	}
	return rows
}

var truckGroups = []analysis.Group{analysis.GroupTrucks, analysis.GroupLeaders, analysis.GroupFollowers}

// scopeTable sets each change in fuel beside its change in travel time.
func scopeTable(r *analysis.Results, scope string, baselines ...string) table {
	t := table{Title: "Zone " + scope, Labels: 2, Header: []string{"group", "strategy"}}
	if scope == spec.ScopeTrip {
		t.Title = "Whole trip"
	}
	columns := []struct {
		metric   analysis.Metric
		title    string
		decimals int
	}{{analysis.MetricFuel, "fuel kg/km", 4}, {analysis.MetricTravelTime, "time s/km", 1}}
	for _, column := range columns {
		t.Header = append(t.Header, column.title)
		for _, baseline := range baselines {
			t.Header = append(t.Header, "% vs "+baseline)
		}
	}
	groups := append(slices.Clone(truckGroups), analysis.GroupCars)
	t.Rows = groupRows(r, scope, groups, func(c cells) (row []string) {
		for _, column := range columns {
			row = append(row, c.mean(column.metric, column.decimals))
			for _, baseline := range baselines {
				row = append(row, c.change(column.metric, baseline))
			}
		}
		return row
	})
	return t
}

func platoonTable(r *analysis.Results) table {
	t := table{
		Title: "Platoons", Labels: 1,
		Header: []string{"strategy", "trucks", "ever in one", "% of distance", "mean size", "largest"},
	}
	for _, strategy := range r.Study.Strategies {
		largest := r.Total(strategy).MaxPlatoonSize
		if largest == 0 {
			continue
		}
		c := cells{r, strategy, spec.ScopeTrip, analysis.GroupTrucks}
		t.Rows = append(t.Rows, []string{
			strategy,
			c.mean(analysis.MetricVehicles, 1),
			c.mean(analysis.MetricMembers, 1),
			c.mean(analysis.MetricPlatoonShare, 1),
			c.mean(analysis.MetricPlatoonSize, 2),
			strconv.Itoa(largest),
		})
	}
	return t
}

// passingTable is empty if no truck ever drove in a passing lane.
func passingTable(r *analysis.Results) table {
	t := table{
		Title: "Trucks in passing lanes", Labels: 1,
		Header: []string{"strategy", "% of time", "longest stay in a run, s"},
	}
	const unknown = "not measured" // by the release that made the runs
	neverUsed := true
	for _, strategy := range r.Study.Strategies {
		c := cells{r, strategy, spec.ScopeTrip, analysis.GroupTrucks}
		share, found := c.find(analysis.MetricPassingShare, "")
		neverUsed = neverUsed && found && share.Mean == 0
		t.Rows = append(t.Rows, []string{
			strategy,
			cmp.Or(c.mean(analysis.MetricPassingShare, 1), unknown),
			cmp.Or(c.mean(analysis.MetricLongestPassing, 0), unknown),
		})
	}
	if neverUsed || !r.HasTrucks() {
		t.Rows = nil
	}
	return t
}

// gearTable is empty if no truck ever shifted.
func gearTable(r *analysis.Results) table {
	t := table{
		Title: "Gears", Labels: 2,
		Header: []string{"group", "strategy", "shifts in 100 km", "% of time in neutral"},
	}
	shifted := func(row analysis.Row) bool { return row.Metric == analysis.MetricShifts && row.Mean > 0 }
	if slices.ContainsFunc(r.Summary, shifted) {
		t.Rows = groupRows(r, spec.ScopeTrip, truckGroups, func(c cells) []string {
			return []string{c.mean(analysis.MetricShifts, 1), c.mean(analysis.MetricNeutralShare, 1)}
		})
	}
	return t
}

// energyTable shows where a saving came from.
func energyTable(r *analysis.Results) table {
	return table{
		Title: "Whole trip, the engine's work and where it went, MJ/km", Labels: 2,
		Header: append([]string{"group", "strategy"}, energyLabels()...),
		Rows: groupRows(r, spec.ScopeTrip, []analysis.Group{analysis.GroupTrucks}, func(c cells) (row []string) {
			for _, metric := range analysis.EnergyMetrics {
				row = append(row, c.mean(metric, 3))
			}
			return row
		}),
	}
}

// energyLabels names the terms of the energy account, in the order of [record.EnergyTerms].
func energyLabels() (labels []string) {
	for _, term := range record.EnergyTerms {
		labels = append(labels, strings.ReplaceAll(term.Name, "_", " "))
	}
	return labels
}

func emissionsTable(r *analysis.Results) table {
	groups := []analysis.Group{analysis.GroupTrucks, analysis.GroupCars}
	return table{
		Title: "Whole trip, beside SUMO's own emission model", Labels: 2,
		Header: []string{"group", "strategy", "vehicles", "finished", "fuel kg/km", "SUMO fuel kg/km", "SUMO CO2 kg/km"},
		Rows: groupRows(r, spec.ScopeTrip, groups, func(c cells) []string {
			return []string{
				c.mean(analysis.MetricVehicles, 1),
				c.mean(analysis.MetricFinished, 1),
				c.mean(analysis.MetricFuel, 4),
				c.mean(analysis.MetricSUMOFuel, 4),
				c.mean(analysis.MetricSUMOCO2, 4),
			}
		}),
	}
}

func runsTable(r *analysis.Results) table {
	t := table{
		Title: "All seeds together", Labels: 1,
		Header: []string{"strategy", "arrived", "collisions", "controlled", "teleports", "controlled", "trucks stranded"},
	}
	for _, strategy := range r.Study.Strategies {
		f := r.Total(strategy)
		counts := []int{f.Arrived, f.Collisions, f.ControlledCollisions, f.Teleports, f.ControlledTeleports, f.Stranded}
		row := []string{strategy}
		for _, count := range counts {
			row = append(row, strconv.Itoa(count))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
