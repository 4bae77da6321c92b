package analysis

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
)

func TestImpactWorkedByHand(t *testing.T) {
	trip := func(km, seconds, fuel, brakings float64) record.Totals {
		return record.Totals{Distance: 1000 * km, Time: seconds, Fuel: fuel, HardBrakings: brakings}
	}
	const car, other, passenger = record.GroupCar, record.GroupOther, "passenger"
	nan := math.NaN()
	run := &Run{Facts: record.Facts{End: 460}, WarmupEnd: 100, Vehicles: []record.Vehicle{
		{
			ID: "early", Group: car, Class: passenger, Due: 50, Depart: 120, Waited: 70,
			Finished: true, Trip: trip(2, 100, 9, 9),
		},
		{
			ID: "met", Group: car, Class: passenger, Due: 110, Depart: 120, Waited: 10,
			Finished: true, Trip: trip(2, 100, 0.1, 1), RampDelay: 8,
		},
		{ID: "stuck", Group: car, Class: passenger, Due: 200, Depart: 200, Trip: trip(1, 260, 0.2, 0), RampDelay: nan},
		{
			ID: "electric", Group: other, Class: passenger, Due: 200, Depart: 200,
			Finished: true, Trip: trip(2, 90, nan, 1), RampDelay: nan,
		},
		{ID: "outside", Group: car, Class: passenger, Due: 420, Depart: nan, Waited: 40, RampDelay: 40},
		{ID: "bus", Group: other, Class: "bus", Due: 200, Depart: 200, Trip: trip(1, 260, nan, 0)},
	}}
	byGroup := members(run, cohort{met: map[string]bool{"met": true, "bus": true}})
	want := map[string]float64{
		"cars fuel": 0.3 / 3, "cars co2": 0.317, "cars travel_time": 450.0 / 5, "cars journey_time": 500.0 / 5,
		"cars hard_braking": 2 / 0.05, "cars throughput": 3 / 0.1, "cars arrived": 3, "cars ramp_delay": 24,
		"cars entry_delay": 50.0 / 4, "cars not_entered": 1, "cars unfinished": 1, "cars vehicles": 3,
		"cars_met fuel": 0.05, "cars_met journey_time": 55,
		"others vehicles": 1, "others fuel": nan,
		"all fuel": 0.3 / 3, "all vehicles": 4,
	}
	for _, q := range quantities(1) {
		name := string(q.group.name) + " " + string(q.metric.name)
		got := q.measure(run, byGroup[q.group.name]).value
		if value, listed := want[name]; math.IsNaN(value) {
			expect.Equal(t, name+" is unknown", math.IsNaN(got), true)
		} else if listed {
			expect.Within(t, name, got, value, 1e-3)
		}
		delete(want, name)
	}
	expect.Equal(t, "results left unchecked", len(want), 0)
}

func TestWhatARunDidNotMeasureIsUnknownAndNotZero(t *testing.T) {
	run := &Run{Vehicles: []record.Vehicle{{Trip: record.Totals{Distance: 1000, Conflicts: math.NaN()}}}}
	conflicts := func(a account) float64 { return a.Conflicts }
	for name, m := range map[string]metric{"sum": {amount: conflicts}, "ratio": {amount: conflicts, per: kilometres}} {
		got := quantity{group: &groups[0], metric: &m}.measure(run, []*record.Vehicle{&run.Vehicles[0]}).value
		expect.Equal(t, "the "+name+" is unknown", math.IsNaN(got), true)
	}
}

func TestBothSidesOfAComparisonHaveTheSameCars(t *testing.T) {
	// A star marks a vehicle that met a truck.
	run := func(ids string) *Run {
		r := &Run{}
		for id := range strings.FieldsSeq(ids) {
			id, met := strings.CutSuffix(id, "*")
			r.Vehicles = append(r.Vehicles, record.Vehicle{ID: id, Met: met})
		}
		return r
	}
	met := metInEither(run("a* b c* d only*"), run("a b* c* d other*"))
	expect.Equal(t, "met", met, map[string]bool{"a": true, "b": true, "c": true})
}

// A metric that read a field of the whole trip in a zone would report the trip's value as the zone's.
func TestAMetricOfZonesReadsOnlyTheZonesTotals(t *testing.T) {
	for _, m := range metrics {
		if m.tripOnly {
			continue
		}
		t.Run(string(m.name), func(t *testing.T) {
			defer func() {
				if recover() != nil {
					t.Error("it reads a field of record.Vehicle, so it must be tripOnly")
				}
			}()
			withoutVehicle := account{Totals: &record.Totals{}}
			m.amount(withoutVehicle)
			if m.per != nil {
				m.per(withoutVehicle)
			}
		})
	}
}

func TestEveryMetricIsDeclaredOnceAndIsInTheManual(t *testing.T) {
	var manual string
	for _, page := range []string{"impact.md", "outputs.md"} {
		content, err := os.ReadFile("../../docs/" + page)
		expect.NoError(t, err)
		manual += string(content)
	}
	seen := map[Metric]bool{}
	for _, m := range metrics {
		expect.Equal(t, string(m.name)+" is declared twice", seen[m.name], false)
		expect.Equal(t, string(m.name)+" is in the manual", strings.Contains(manual, "`"+string(m.name)+"`"), true)
		seen[m.name] = true
	}
}
