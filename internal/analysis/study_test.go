package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func TestIdenticalStrategiesDifferByExactlyZero(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 2, "penetration", "trucks.share=0.7", "end=330", "step_length=0.5", "seeds=2",
		"strategies=cruise,twin,lookahead,other", "link.loss=0.1", "noise.speed=0.02",
		"custom_strategies.twin.base=cruise", "custom_strategies.other.base=lookahead")
	compared := map[analysis.Metric]bool{}
	for _, row := range slices.Concat(s.Changes, s.Differences) {
		if row.Strategy == "twin" {
			zero := row.Mean == 0 && (row.Seeds == 1 || row.Low == 0 && row.High == 0)
			expect.Equal(t, fmt.Sprintf("the twin's %s %s is zero", row.Group, row.Metric), zero, true)
			compared[row.Metric] = true
		}
	}
	for _, metric := range []analysis.Metric{
		"co2", "journey_time", "time_loss", "stops", "hard_braking", "conflicts", "lane_changes",
		"arrived", "throughput", "ramp_delay", "entry_delay", "not_entered", "unfinished",
	} {
		expect.Equal(t, string(metric)+" was compared", compared[metric], true)
	}
	expect.Between(t, "largest platoon", float64(s.Total("other").MaxPlatoonSize), 2, 3)
	vehicles := func(strategy string) string { return studytest.Files(t, s.RunDir(strategy, 2))[record.VehiclesFile] }
	expect.Equal(t, "a copy of lookahead", vehicles("other"), vehicles("lookahead"))
}

func TestSummaryFollowsFromTheVehicleFiles(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 2, "congestion-ahead", "end=250", "warmup=60", "seeds=2", "strategies=cruise,lookahead")
	secondTrucks := func(strategy string, seed int) (kgPerKM float64) {
		var fuel, distance float64
		expect.NoError(t, cell.Read(filepath.Join(s.RunDir(strategy, seed), record.VehiclesFile), func(row *cell.Row) {
			if strings.HasPrefix(row.Text("id"), "second.") && row.Number("depart_s") >= 60 {
				fuel += row.Number("fuel_kg")
				distance += row.Number("distance_m")
			}
		}))
		return 1000 * fuel / distance
	}
	a, b := secondTrucks("lookahead", 1), secondTrucks("lookahead", 2)
	expect.Within(t, "mean", s.Trip("lookahead", "", analysis.GroupFollowers, analysis.MetricFuel), (a+b)/2, 1e-9)
	paired := 50*(a/secondTrucks("cruise", 1)+b/secondTrucks("cruise", 2)) - 100
	expect.Within(t, "change", s.Trip("lookahead", "cruise", analysis.GroupFollowers, analysis.MetricFuel), paired, 1e-9)
	expect.Equal(t, "trucks after the warm-up", s.Trucks("cruise", "", analysis.MetricVehicles), 8.0)
}

// Slow trucks drive less far by the end, so the total fuel over the total distance falls by more than theirs.
func TestTheOverallFuelLiesBetweenThatOfTrucksAndCars(t *testing.T) {
	t.Parallel()
	config := sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="3000" y="0"/>`,
		Edges: `<edge id="e" from="a" to="b" numLanes="2" speed="33"/>`,
		Routes: `<vType id="truck" vClass="trailer" maxSpeed="23"/><route id="r" edges="e"/>
			<flow id="trucks" type="truck" route="r" end="60" period="8" departSpeed="0"/>
			<flow id="cars" route="r" end="60" period="3" departSpeed="desired" departLane="1"/>`,
	}.Write(t)
	s := studytest.Run(t, 1, config, "end=60", "seeds=2", "strategies=cruise,slow",
		"custom_strategies.slow={base: cruise, cruise: {speed_kmh: 8}}")
	fuel := func(strategy, baseline string, group analysis.Group) float64 {
		return s.Trip(strategy, baseline, group, analysis.MetricFuel)
	}
	trucks, cars := fuel("slow", "cruise", analysis.GroupTrucks), fuel("slow", "cruise", analysis.GroupCars)
	ofTotals := 100*fuel("slow", "", analysis.GroupAll)/fuel("cruise", "", analysis.GroupAll) - 100
	expect.Between(t, "the change of the plain totals", ofTotals, -100, min(trucks, cars))
	expect.Between(t, "overall change", fuel("slow", "cruise", analysis.GroupAll), min(trucks, cars), max(trucks, cars))
}

func TestAnUnboundedIntervalIsNotYetPrecise(t *testing.T) {
	t.Parallel()
	config := sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="500" y="0"/>`,
		Edges: `<edge id="e" from="a" to="b" speed="25"/>`,
		Routes: `<vType id="truck" vClass="trailer"/>
			<trip id="t" type="truck" from="e" to="e" depart="0" departSpeed="max"/>`,
	}.Write(t)
	s := studytest.Run(t, 1, config, "strategies=cruise,platoon", "precision.points=5", "precision.max_seeds=11",
		"precision.metrics=trucks.fuel,cars.fuel,trucks.hard_braking")
	expect.Equal(t, "seeds", len(s.Seeds), 11)
	studytest.WantText(t, report.Warnings(s.Outcome), "trucks.hard_braking under platoon is still unbounded")

	// An earlier release stopped at 10 seeds, and its folder must still open.
	for _, strategy := range s.Study.Strategies {
		expect.NoError(t, os.RemoveAll(s.RunDir(strategy, 11)))
	}
	runs := filepath.Join(s.Dir, "runs.csv")
	content, err := os.ReadFile(runs)
	expect.NoError(t, err)
	expect.NoError(t, os.WriteFile(runs, regexp.MustCompile(`.*,11,.*\n`).ReplaceAll(content, nil), 0o666))
	earlier, err := resultdir.Read(s.Dir, false)
	expect.NoError(t, err)
	expect.Equal(t, "seeds of the earlier folder", len(earlier.Seeds), 10)
}

func TestAJamCannotLookLikeASaving(t *testing.T) {
	t.Parallel()
	s := studytest.Run(t, 2, "lane-drop", "end=200", "step_length=0.5", "demand_scale=1.5", "seeds=1",
		"strategies=cruise,crawl", "custom_strategies.crawl={base: cruise, cruise: {speed_kmh: 10}}")
	rise := func(metric analysis.Metric) float64 {
		row, _ := s.Difference(analysis.TripKey("crawl", "cruise", analysis.GroupCars, metric))
		return row.Mean
	}
	expect.Between(t, "more cars that never entered", rise(analysis.MetricNotEntered), 10, 200)
	expect.Equal(t, "cars in all", rise(analysis.MetricNotEntered)+rise(analysis.MetricVehicles), 0.0)
	expect.Between(t, "what the wait adds to the rise in time, s/km",
		rise(analysis.MetricJourneyTime)-rise(analysis.MetricTravelTime), 1, 1000)
	studytest.WantText(t, report.Warnings(s.Outcome), "found no room to enter")
}
