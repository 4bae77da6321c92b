package study

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestIdenticalStrategiesDifferByExactlyZero(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 2, "penetration", "trucks.share=0.7", "end=330", "step_length=0.5", "seeds=2", "strategies=cruise,twin,lookahead,other", "link.loss=0.1", "noise.speed=0.02",
		"custom_strategies.twin.base=cruise", "custom_strategies.other.base=lookahead")
	var metrics []Metric
	for _, row := range slices.Concat(r.Changes, r.Differences) {
		if row.Strategy == "twin" {
			expect.Equal(t, "the twin's "+string(row.Group)+" "+string(row.Metric)+" is zero", row.Mean == 0 && (row.Seeds == 1 || row.Low == 0 && row.High == 0), true)
			metrics = append(metrics, row.Metric)
		}
	}
	for _, d := range impactDefinitions {
		expect.Equal(t, string(d.Metric)+" was compared", slices.Contains(metrics, d.Metric), true)
	}
	expect.Between(t, "largest platoon", float64(r.Total("other").MaxPlatoonSize), 2, 3)
	expect.Equal(t, "a copy of lookahead", contents(t, r.RunDir("other", 2))[record.VehiclesFile], contents(t, r.RunDir("lookahead", 2))[record.VehiclesFile])
}

func TestImpactWorkedByHand(t *testing.T) {
	trip := func(km, seconds, fuel, brakings float64) record.Totals {
		return record.Totals{Distance: 1000 * km, Time: seconds, Fuel: fuel, HardBrakings: brakings}
	}
	nan := math.NaN()
	run := &Run{from: 100, complete: true, Vehicles: []record.Vehicle{
		{ID: "early", Group: record.GroupCar, Class: "passenger", Due: 50, Depart: 120, Waited: 70, Finished: true, Trip: trip(2, 100, 9, 9)},
		{ID: "met", Group: record.GroupCar, Class: "passenger", Due: 110, Depart: 120, Waited: 10, Finished: true, Trip: trip(2, 100, 0.1, 1), RampDelay: 8},
		{ID: "stuck", Group: record.GroupCar, Class: "passenger", Due: 200, Depart: 200, Trip: trip(1, 260, 0.2, 0), RampDelay: nan},
		{ID: "electric", Group: record.GroupOther, Class: "passenger", Due: 200, Depart: 200, Finished: true, Trip: trip(2, 90, nan, 1), RampDelay: nan},
		{ID: "outside", Group: record.GroupCar, Class: "passenger", Due: 420, Depart: nan, Waited: 40, RampDelay: 40},
		{ID: "bus", Group: record.GroupOther, Class: "bus", Due: 200, Depart: 200, Trip: trip(1, 260, nan, 0)},
	}}
	run.End = 460
	members := cast{met: map[string]bool{"met": true, "bus": true}}.members(run)
	want := map[string]float64{
		"cars fuel": 0.3 / 3, "cars co2": 0.317, "cars travel_time": 450.0 / 5, "cars journey_time": 500.0 / 5, "cars hard_braking": 2 / 0.05,
		"cars throughput": 3 / 0.1, "cars arrived": 3, "cars ramp_delay": 24, "cars entry_delay": 50.0 / 4, "cars not_entered": 1, "cars unfinished": 1, "cars vehicles": 3,
		"cars_met fuel": 0.05, "cars_met journey_time": 55, "others vehicles": 1, "others fuel": nan, "all fuel": 0.3 / 3, "all vehicles": 4,
	}
	for _, q := range quantities(new(spec.Study)) {
		name := string(q.group) + " " + string(q.Metric)
		if value, listed := want[name]; math.IsNaN(value) {
			expect.Equal(t, name+" is unknown", math.IsNaN(q.measure(run, members[q.group])), true)
		} else if listed {
			expect.Within(t, name, q.measure(run, members[q.group]), value, 1e-3)
		}
		delete(want, name)
	}
	expect.Equal(t, "results left unchecked", len(want), 0)
}

func TestBothSidesOfAComparisonHaveTheSameCars(t *testing.T) {
	run := func(ids string) *Run {
		r := &Run{}
		for id := range strings.FieldsSeq(ids) {
			r.Vehicles = append(r.Vehicles, record.Vehicle{ID: strings.TrimSuffix(id, "*"), Met: strings.HasSuffix(id, "*")})
		}
		return r
	}
	expect.Equal(t, "met", metIn(run("a* b c* d only*"), run("a b* c* d other*")), map[string]bool{"a": true, "b": true, "c": true})
}

func TestAJamCannotLookLikeASaving(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 2, "lane-drop", "end=200", "step_length=0.5", "demand_scale=1.5", "seeds=1", "strategies=cruise,crawl",
		"custom_strategies.crawl={base: cruise, cruise: {speed_kmh: 10}}")
	cars := func(metric Metric) float64 {
		row, _ := r.Difference(Key{"crawl", "cruise", spec.ScopeTrip, GroupCars, metric})
		return row.Mean
	}
	expect.Between(t, "more cars that never entered", cars(MetricNotEntered), 10, 200)
	expect.Equal(t, "cars in all", cars(MetricNotEntered)+cars(MetricVehicles), 0.0)
	expect.Between(t, "what the wait adds to the rise in time, s/km", cars(MetricJourneyTime)-cars(MetricTravelTime), 1, 1000)
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "\n")), "found no room to enter")
}

func TestElectricAndUnfinishedTrucksAreWarnedOf(t *testing.T) {
	t.Parallel()
	source, edit := editableStudy(t)
	edit(`vClass="trailer"`, `vClass="trailer" emissionClass="Energy/unknown"`)
	r := runStudy(t, 1, source, with(brief, "seeds=1", "strategies=cruise")...)
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "\n")), "as electric ones do", "Up to 100 % of the trucks had not finished")
}
