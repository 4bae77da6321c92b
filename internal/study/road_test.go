package study

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

const hill = "distance_m,grade_pct\n0,0\n500,2\n1300,-3\n1900,0\n3000,0\n"

func trucksTrip(t *testing.T, r *Results, strategy, baseline string, metric Metric) float64 {
	t.Helper()
	return find(t, r, Key{strategy, baseline, spec.ScopeTrip, GroupTrucks, metric}).Mean
}

func TestAProfileAloneGetsAMotorway(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 2, writeFile(t, "hill.csv", hill), "seeds=1", "motorway.duration=100", "strategies=cruise,lookahead")
	wantNoHarm(t, r)
	expect.Equal(t, "warnings", r.Warnings(), nil)
	expect.Between(t, "change in fuel, %", trucksTrip(t, r, "lookahead", "cruise", MetricFuel), -15, -3)
	expect.Near(t, "gravity, MJ/km", trucksTrip(t, r, "cruise", "", "energy_gravity"), 40000*9.80665*(16-18)/3/1e6, 0.01)
	sum := 0.0
	for _, term := range record.EnergyTerms[1:] {
		sum += trucksTrip(t, r, "lookahead", "", EnergyMetric(term))
	}
	expect.Within(t, "the terms as stored", sum, trucksTrip(t, r, "lookahead", "", "energy_traction"), 0.005)
	expect.Equal(t, "its study.yaml repeats it", runStudy(t, 1, r.Dir).Summary, r.Summary, equalOrBothNaN)
}

func TestALaterStudyPlansFromTheStore(t *testing.T) {
	t.Parallel()
	profile := writeFile(t, "hill.csv", hill)
	store := filepath.Join(t.TempDir(), "slopes.json")
	settings := []string{"seeds=2", "motorway.duration=1", "strategies=lookahead", "lookahead.slopes=estimated", "road.slope_store=" + store}
	study := func(jobs int, more ...string) *Results {
		return runStudy(t, jobs, profile, append(more, settings...)...)
	}

	blind := study(1)
	expect.Error(t, errors.New(strings.Join(blind.Warnings(), "\n")), "there are none")
	first := study(2, "platoon.controller=dob")
	learnt, err := os.ReadFile(store)
	expect.NoError(t, err)
	later := study(1, "road.update_slope_store=false")
	expect.Between(t, "fuel with the store against without", trucksTrip(t, later, "lookahead", "", MetricFuel)/trucksTrip(t, blind, "lookahead", "", MetricFuel), 0.85, 0.97)

	// The first study's folder repeats it as it was, and leaves the store alone.
	expect.Equal(t, "the repeat", runStudy(t, 1, first.Dir).Summary, first.Summary, equalOrBothNaN)
	after, err := os.ReadFile(store)
	expect.NoError(t, err)
	expect.Equal(t, "the store", string(after), string(learnt))

	_, err = Prepare(t.Context(), read(t, writeFile(t, "other.csv", strings.Replace(hill, "500,2", "500,4", 1)), settings...), installed(t), nil, false)
	expect.Error(t, err, "another network or profile")
}

func TestAProfileOverAScenario(t *testing.T) {
	t.Parallel()
	short := []string{"seeds=1", "end=60", "warmup=0", "strategies=cruise"}
	level := runStudy(t, 1, "congestion-ahead", short...)
	expect.Equal(t, "notes that there are no heights", strings.Count(strings.Join(level.Notes(), "")+strings.Join(level.Warnings(), ""), "no heights"), 1)

	r := runStudy(t, 1, "congestion-ahead", append(short, "road.profile="+writeFile(t, "hill.csv", hill), "road.edges=motorway")...)
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "\n")), "The profile is 3000 m long, and the edges under it 1500 m")
	expect.Equal(t, "notes that there are no heights", strings.Contains(strings.Join(r.Notes(), ""), "no heights"), false)
	expect.Between(t, "gravity, MJ/km", trucksTrip(t, r, "cruise", "", "energy_gravity"), 1, 8)
}

func TestASavingThatCostsTimeIsSaidTo(t *testing.T) {
	t.Parallel()
	// With no room above the set speed, the time lost before the crest cannot be made up.
	r := runStudy(t, 1, writeFile(t, "hill.csv", hill), "seeds=1", "motorway.duration=1", "strategies=cruise,lookahead", "cruise.overspeed_kmh=0")
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "\n")), "bought with time")
}

func TestBadRoadsNameTheCause(t *testing.T) {
	for cause, overrides := range map[string][]string{
		"road.edges: they are missing":       {"road.profile=hill.csv"},
		"there is no road.profile":           {"road.edges=motorway"},
		"the study has a scenario":           {"motorway.lanes=3"},
		"road.smoothing":                     {"road.smoothing=-1"},
		"choose one of: clac":                {"lookahead.planner=best"},
		"choose one of: headway":             {"platoon.gap_policy=distance"},
		"map or estimated":                   {"lookahead.slopes=guessed"},
		"unless platoon.gap_policy is space": {"platoon.space_gap=15"},
		"nominal.mass_t: it is in tonnes":    {"nominal.mass_t=40000"},
		"kemppainen or turri":                {"truck.drafting=none"},
	} {
		_, err := spec.Read("congestion-ahead", overrides)
		expect.Error(t, err, cause)
	}
}

func TestLookingAheadSavesOnRealHills(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	r := runStudy(t, 1, sumotest.Shared(t, "scenarios", "monaco-a8", "most.sumocfg"), "end=19500", "seeds=1", "strategies=platoon,lookahead")
	wantNoHarm(t, r)
	expect.Between(t, "fuel against platooning alone", trucksTrip(t, r, "lookahead", "", MetricFuel)/trucksTrip(t, r, "platoon", "", MetricFuel), 0.85, 0.995)
}

func TestRollingHills(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	r := runStudy(t, 1, "rolling-hills", "seeds=1", "motorway.duration=60", "strategies=cruise,lookahead")
	expect.Equal(t, "warnings", r.Warnings(), nil)
	expect.Between(t, "change in fuel, %", trucksTrip(t, r, "lookahead", "cruise", MetricFuel), -8, -2)
	expect.Near(t, "change in time, %", trucksTrip(t, r, "lookahead", "cruise", MetricTravelTime), 0, 0.3)
}

var equalOrBothNaN = cmpopts.EquateNaNs()
