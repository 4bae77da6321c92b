package analysis

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

// randomRun may lack any group, and its vehicles drive very different distances.
func randomRun(t *rapid.T) *Run {
	number := func() float64 { return float64(rapid.IntRange(1, 1000).Draw(t, "number")) }
	run := &Run{Facts: record.Facts{End: 1000}}
	for _, group := range []record.Group{record.GroupTruck, record.GroupCar, record.GroupOther} {
		for range rapid.IntRange(0, 3).Draw(t, "vehicles") {
			v := record.Vehicle{Group: group, Waited: number(), TimeLoss: number(), SUMOFuel: number()}
			v.Trip = record.Totals{Distance: number(), Time: number(), Fuel: number(), Conflicts: number()}
			if group == record.GroupOther {
				v.Trip.Fuel = math.NaN()
			}
			run.Vehicles = append(run.Vehicles, v)
		}
	}
	return run
}

func TestEveryOverallRatioLiesBetweenItsParts(t *testing.T) {
	study := &spec.Study{Strategies: []string{spec.StrategyCruise, spec.StrategyPlatoon}}
	checked := map[Metric]bool{}
	rapid.Check(t, func(t *rapid.T) {
		seeds := []int{1, 2, 3, 4}[:rapid.IntRange(1, 4).Draw(t, "seeds")]
		r, err := Summarise(study, seeds, func(string, int) (*Run, error) { return randomRun(t), nil })
		expect.NoError(t, err)
		for _, rows := range [][]Row{r.Differences, r.Changes} {
			for _, m := range metrics {
				key := TripKey(spec.StrategyPlatoon, spec.StrategyCruise, GroupAll, m.name)
				whole, found := findRow(rows, key)
				if !found || m.per == nil {
					continue
				}
				low, high := math.Inf(1), math.Inf(-1)
				for _, key.Group = range []Group{GroupTrucks, GroupCars, GroupOthers} {
					if part, found := findRow(rows, key); found {
						low, high = min(low, part.Mean), max(high, part.Mean)
					} else if _, measured := r.Difference(key); measured && m.change == changeOfMeans {
						low, high = -100, math.MaxFloat64 // This part's change is unbounded.
					}
				}
				slack := 1e-9 * (1 + math.Abs(whole.Mean))
				expect.Between(t, string(m.name)+" in "+whole.Unit, whole.Mean, low-slack, high+slack)
				checked[m.name] = true
			}
		}
	})
	for _, m := range []Metric{MetricFuel, MetricCO2, MetricJourneyTime, MetricConflicts, MetricEntryDelay} {
		expect.Equal(t, string(m)+" was checked", checked[m], true)
	}
}
