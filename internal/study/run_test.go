package study

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

func installed(t *testing.T) sumo.Installation {
	t.Helper()
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	return installation
}

func prepare(t *testing.T, source string, overrides ...string) *Prepared {
	t.Helper()
	p, err := Prepare(t.Context(), read(t, source, overrides...), installed(t), nil, false)
	expect.NoError(t, err)
	t.Cleanup(p.Close)
	return p
}

func openIn(t *testing.T, dir, source string, overrides ...string) *Folder {
	t.Helper()
	f, err := prepare(t, source, overrides...).Open(dir)
	expect.NoError(t, err)
	t.Cleanup(f.Close)
	return f
}

func runIn(t *testing.T, dir string, jobs int, source string, overrides ...string) *Outcome {
	t.Helper()
	f := openIn(t, dir, source, overrides...)
	defer f.Close()
	outcome, err := f.Run(t.Context(), Local{Jobs: jobs})
	expect.NoError(t, err)
	return outcome
}

func runStudy(t *testing.T, jobs int, source string, overrides ...string) *Results {
	t.Helper()
	return runIn(t, t.TempDir(), jobs, source, overrides...).Points[0]
}

func find(t *testing.T, r *Results, key Key) Estimate {
	t.Helper()
	e, found := r.Find(key)
	if !found {
		t.Fatalf("no result for %+v", key)
	}
	return e
}

// contents returns the files of a result folder that must repeat exactly.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	expect.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if extension := filepath.Ext(path); err == nil && (extension == ".csv" || extension == ".json") {
			text, err := os.ReadFile(filepath.Join(dir, path))
			files[path] = string(text)
			return err
		}
		return err
	}))
	return files
}

func TestResolvedStudyRepeatsExactlyWhateverTheJobs(t *testing.T) {
	t.Parallel()
	first := runStudy(t, 1, "congestion-ahead", "end=200", "warmup=30", "seeds=2", "trucks.share=0.8")
	again := runStudy(t, 5, first.Dir)
	want := contents(t, first.Dir)
	expect.Between(t, "files", float64(len(want)), 2+8*4, 100)
	for path, text := range contents(t, again.Dir) {
		if text != want[path] {
			t.Errorf("%s differs", path)
		}
	}
}

func TestSummaryFollowsFromTheVehicleFiles(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 2, "congestion-ahead", "end=250", "warmup=60", "seeds=2", "strategies=cruise,lookahead")
	secondTrucks := func(strategy string, seed int) float64 {
		var fuel, distance float64
		expect.NoError(t, cell.Read(filepath.Join(r.RunDir(strategy, seed), record.VehiclesFile), func(row *cell.Row) {
			if strings.HasPrefix(row.Text("id"), "second.") && row.Number("depart_s") >= 60 {
				fuel, distance = fuel+row.Number("fuel_kg"), distance+row.Number("distance_m")
			}
		}))
		return 1000 * fuel / distance
	}
	a, b := secondTrucks("lookahead", 1), secondTrucks("lookahead", 2)
	expect.Within(t, "mean", find(t, r, Key{"lookahead", "", spec.ScopeTrip, GroupFollowers, MetricFuel}).Mean, (a+b)/2, 1e-9)
	paired := 50*(a/secondTrucks("cruise", 1)+b/secondTrucks("cruise", 2)) - 100
	expect.Within(t, "change", find(t, r, Key{"lookahead", "cruise", spec.ScopeTrip, GroupFollowers, MetricFuel}).Mean, paired, 1e-9)
	expect.Equal(t, "trucks after the warm-up", find(t, r, Key{"cruise", "", spec.ScopeTrip, GroupTrucks, MetricVehicles}).Mean, 8.0)
}

func TestCongestionAheadSavesFourFifthsInTheApproach(t *testing.T) {
	if testing.Short() {
		t.Skip("twenty full runs")
	}
	t.Parallel()
	r := runStudy(t, 2, "congestion-ahead", "strategies=cruise,lookahead")
	change := find(t, r, Key{"lookahead", "cruise", "approach", GroupLeaders, MetricFuel})
	expect.Equal(t, "seeds", change.Seeds, 10)
	expect.Between(t, "change in fuel, %", change.High, -100, -80)
	expect.Equal(t, "collisions", r.Total("cruise").Collisions+r.Total("lookahead").Collisions, 0)
	expect.Equal(t, "warnings", len(r.Warnings()), 1)
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "")), "bought with time")
}

func TestPrepareRefusesWhatCannotRun(t *testing.T) {
	for override, want := range map[string]string{
		"end=300":                     "--set warmup=0",
		"step_length=2":               "--step-length 1 or less",
		"zones.approach.edges=exit":   `zone "approach": the network has no edge "exit"`,
		"trucks.types=lorry":          "car (passenger), truck (trailer)",
		"sumo_options=[--no-such]":    "no-such",
		"sumo_options=[--begin, 3e3]": "begins at 3000 s",
		"sumo_options=[--seed, 7]":    "seeds 1 to N",
		"scenario=missing.sumocfg":    "missing.sumocfg",
	} {
		_, err := Prepare(t.Context(), read(t, "congestion-ahead", override), installed(t), nil, false)
		expect.Error(t, err, want)
	}
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 2, "congestion-ahead", "warmup=0", "end=20", "seeds=1", "strategies=lookahead,none", "platoon.time_gap=0.3", "lookahead.range=100",
		"custom_strategies.none={base: platoon, platoon: {declared: [[first.0, secnd.0]]}}")
	expect.Error(t, errors.New(strings.Join(r.Warnings(), "\n")),
		"Under lookahead, the gap that is set cannot be safe, and was widened to 0.7 s", "add up to 0.2 s or less",
		"No truck made a plan under lookahead", "No platoon formed under none", `"secnd.0"`)
}

func TestAStudyWithoutTrucksIsAnError(t *testing.T) {
	_, err := openIn(t, t.TempDir(), "congestion-ahead", "warmup=1", "end=20", "seeds=1", "strategies=cruise").Run(t.Context(), Local{Jobs: 1})
	expect.Error(t, err, ErrNoTrucks.Error(), "car (passenger), truck (trailer)")
}

func TestAFolderWithOtherContentIsLeftAlone(t *testing.T) {
	short := []string{"warmup=0", "end=10", "seeds=1", "strategies=sumo"}
	finished := runStudy(t, 1, "congestion-ahead", short...).Dir
	ownFile := writeFile(t, spec.FileName, "scenario: mine.sumocfg\n")
	other := prepare(t, "congestion-ahead")
	for _, dir := range []string{finished, filepath.Dir(ownFile), ownFile} {
		if _, err := other.Open(dir); !errors.Is(err, ErrFolderTaken) {
			t.Errorf("%s: got %v, want a refusal", dir, err)
		}
	}
	text, err := os.ReadFile(ownFile)
	expect.NoError(t, err)
	expect.Equal(t, "the user's file", string(text), "scenario: mine.sumocfg\n")

	openIn(t, finished, "congestion-ahead", short...).Close()
	openIn(t, finished, finished).Close()
	withoutRuns := t.TempDir()
	openIn(t, withoutRuns, "congestion-ahead").Close()
	openIn(t, withoutRuns, "congestion-ahead", short...)
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	expect.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func read(t expect.T, source string, overrides ...string) *spec.Study {
	t.Helper()
	s, err := spec.Read(source, overrides)
	expect.NoError(t, err)
	return s
}
