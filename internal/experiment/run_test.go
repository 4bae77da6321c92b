package experiment_test

import (
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/studytest"
)

var equalOrBothNaN = cmpopts.EquateNaNs()

// prepareError returns why a study that can be read cannot run.
func prepareError(t *testing.T, source string, overrides ...string) error {
	t.Helper()
	study := studytest.Read(t, source, overrides...)
	e, err := experiment.Prepare(t.Context(), study, experiment.Options{SUMO: studytest.SUMO(t)})
	if err == nil {
		e.Close()
	}
	return err
}

func TestResolvedStudyRepeatsExactlyWhateverTheJobs(t *testing.T) {
	t.Parallel()
	first := studytest.Run(t, 1, "congestion-ahead", "end=200", "warmup=30", "seeds=2", "trucks.share=0.8")
	again := studytest.Run(t, 5, first.Dir)
	want := studytest.Files(t, first.Dir)
	expect.Between(t, "files", float64(len(want)), 2+8*4, 100)
	for path, text := range studytest.Files(t, again.Dir) {
		if text != want[path] {
			t.Errorf("%s differs", path)
		}
	}
}

// The test of Johansson's figures in internal/papers runs all ten seeds of this study.
func TestCongestionAheadSavesFourFifthsInTheApproach(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	s := studytest.Run(t, 2, "congestion-ahead", "strategies=cruise,lookahead", "seeds=3")
	change := s.Result(analysis.Key{
		Strategy: "lookahead", Baseline: "cruise", Scope: "approach",
		Group: analysis.GroupLeaders, Metric: analysis.MetricFuel,
	})
	expect.Equal(t, "seeds", change.Seeds, 3)
	expect.Between(t, "change in fuel, %", change.High, -100, -80)
	expect.Equal(t, "collisions", s.Total("cruise").Collisions+s.Total("lookahead").Collisions, 0)
	warnings := report.Warnings(s.Outcome)
	expect.Equal(t, "warnings", len(warnings), 1)
	studytest.WantText(t, warnings, "bought with time")
}

func TestPrepareRefusesWhatCannotRun(t *testing.T) {
	for override, want := range map[string]string{
		"end=300":                      "--set warmup=0",
		"step_length=2":                "--step-length 1 or less",
		"zones.approach.edges=exit":    `zone "approach": the network has no edge "exit"`,
		"trucks.types=lorry":           "car (passenger), truck (trailer)",
		"sumo_options=[--no-such]":     "no-such",
		"sumo_options=[--begin, 3e3]":  "begins at 3000 s",
		"sumo_options=[--seed, 7]":     "seeds 1 to N",
		"scenario=missing.sumocfg":     "missing.sumocfg",
		"precision.metrics=trucks.ful": `precision.metrics: there is no "trucks.ful"; did you mean "trucks.fuel"?`,
	} {
		expect.Error(t, prepareError(t, "congestion-ahead", override), want)
	}
}

func TestAStudyWithoutTrucksIsAnError(t *testing.T) {
	e := studytest.Prepare(t, experiment.Options{}, "congestion-ahead",
		"warmup=1", "end=20", "seeds=1", "strategies=cruise")
	_, err := e.Run(t.Context(), t.TempDir())
	expect.Error(t, err, experiment.ErrNoTrucks.Error(), "car (passenger), truck (trailer)")
}
