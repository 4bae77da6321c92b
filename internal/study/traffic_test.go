package study

import (
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func wantNoHarm(t *testing.T, r *Results) {
	t.Helper()
	for _, strategy := range r.Study.Strategies {
		total := r.Total(strategy)
		expect.Equal(t, strategy+": collisions and teleports of controlled trucks, and stranded trucks",
			[3]int{total.ControlledCollisions, total.ControlledTeleports, total.Stranded}, [3]int{})
	}
}

// This is a short form of the table in docs/validation.md.
func TestScenariosMadeByOthers(t *testing.T) {
	if testing.Short() {
		t.Skip("real networks")
	}
	for name, c := range map[string]struct {
		path     func(*testing.T) string
		end      string
		platoons bool
	}{
		"A10KW":  {func(t *testing.T) string { return filepath.Join(installed(t).Home, "tools", "game", "A10KW.sumocfg") }, "600", true},
		"A9":     {shared("a9-simpla", "A9_noport.sumocfg"), "300", true},
		"Geneva": {shared("geneva-dtgm", "DT_GM_workday_dynamic_flow.sumocfg"), "600", true},
		"Monaco": {shared("monaco-a8", "most.sumocfg"), "18600", false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := runStudy(t, 1, c.path(t), "end="+c.end, "seeds=1", "strategies=cruise,lookahead")
			wantNoHarm(t, r)
			trip := func(group Group, metric Metric) float64 {
				return find(t, r, Key{"lookahead", "", spec.ScopeTrip, group, metric}).Mean
			}
			expect.Between(t, "truck fuel, kg/km", trip(GroupTrucks, MetricFuel), 0.2, 0.8)
			expect.Between(t, "car fuel, kg/km", trip(GroupCars, MetricFuel), 0.04, 0.12)
			expect.Between(t, "time on a plan, s", r.Total("lookahead").Planned, 10, 1e5)
			if c.platoons {
				expect.Between(t, "per cent of the distance in a platoon", trip(GroupTrucks, MetricPlatoonShare), 5, 90)
				expect.Between(t, "mean size", trip(GroupTrucks, MetricPlatoonSize), 2, 3)
			}
			if name == "A9" {
				expect.Between(t, "change in the followers' fuel, %", find(t, r, Key{"lookahead", "cruise", spec.ScopeTrip, GroupFollowers, MetricFuel}).Mean, -30, 0)
			} else { // hardly anyone has finished the A9's 13 km by then
				expect.Within(t, "arrivals", float64(r.Total("lookahead").Arrived), float64(r.Total("cruise").Arrived), 0.02)
			}
		})
	}
}

func shared(folder, file string) func(*testing.T) string {
	return func(t *testing.T) string { return sumotest.Shared(t, "scenarios", folder, file) }
}

func TestAQueueFormsAtTheLaneDropAndIsPlannedFor(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	r := runStudy(t, 1, "lane-drop", "seeds=1", "strategies=platoon,lookahead")
	wantNoHarm(t, r)
	trucks := func(strategy string, metric Metric) float64 {
		return find(t, r, Key{strategy, "", spec.ScopeTrip, GroupTrucks, metric}).Mean
	}
	// No limit changes, so delay and plans can only come from a queue. Free flow takes 42 s/km.
	expect.Between(t, "travel time, s/km", trucks("lookahead", MetricTravelTime), 50, 120)
	expect.Between(t, "seconds on a plan for each truck", r.Total("lookahead").Planned/trucks("lookahead", MetricVehicles), 5, 60)
	expect.Between(t, "fuel against platooning alone", trucks("lookahead", MetricFuel)/trucks("platoon", MetricFuel), 0.85, 1)
	expect.Equal(t, "finished", trucks("lookahead", MetricFinished), trucks("lookahead", MetricVehicles))
}
