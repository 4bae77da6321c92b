package study

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/scenarios"
)

var brief = []string{"warmup=0", "end=30", "seeds=2", "strategies=cruise,platoon"}

func with(overrides []string, more ...string) []string { return slices.Concat(overrides, more) }

// counting notes the runs that are really made. Its hook is called before each round of them.
type counting struct {
	Local
	made []string
	hook func(tasks []task)
}

func (c *counting) run(ctx context.Context, f *Folder, tasks []task) error {
	for _, t := range tasks {
		c.made = append(c.made, strings.TrimPrefix(t.Place, runsDir+"/"))
	}
	if c.Jobs = max(c.Jobs, 1); c.hook != nil {
		c.hook(tasks)
	}
	return c.Local.run(ctx, f, tasks)
}

// madeBy runs a study in a folder, and returns the runs that it made.
func madeBy(t *testing.T, dir, source string, overrides ...string) []string {
	t.Helper()
	f, runner := openIn(t, dir, source, overrides...), &counting{}
	defer f.Close()
	_, err := f.Run(t.Context(), runner)
	expect.NoError(t, err)
	return runner.made
}

// editableStudy returns the folder of a copy of a built-in study.
func editableStudy(t *testing.T) (dir string, edit func(from, to string)) {
	t.Helper()
	dir = t.TempDir()
	files, _ := scenarios.Open("congestion-ahead")
	expect.NoError(t, os.CopyFS(dir, files))
	return dir, func(from, to string) {
		path := filepath.Join(dir, scenarioDir, "congestion-ahead.rou.xml")
		text, err := os.ReadFile(path)
		expect.NoError(t, err)
		expect.Equal(t, "the routes hold "+from, strings.Contains(string(text), from), true)
		expect.NoError(t, os.WriteFile(path, []byte(strings.Replace(string(text), from, to, 1)), 0o666))
	}
}

func TestAnInterruptedStudyMakesOnlyTheRest(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := openIn(t, dir, "congestion-ahead", brief...)
	_, err := f.Run(ctx, Local{Jobs: 1, Progress: func(share float64) {
		if share > 0.51 {
			cancel()
		}
	}})
	expect.Error(t, err, "canceled")
	f.Close()

	_, err = Gather(dir, false)
	expect.Error(t, err, "lacks runs of 1 of its 2 seeds", "--partial")
	partial, err := Gather(dir, true)
	expect.NoError(t, err)
	expect.Equal(t, "seeds", partial.Seeds, []int{1})
	expect.Error(t, errors.New(partial.Warnings()[0]), "not finished")

	expect.Equal(t, "runs made", madeBy(t, dir, "congestion-ahead", brief...), []string{"cruise/2", "platoon/2"})
	expect.Equal(t, "files", contents(t, dir), contents(t, runStudy(t, 2, "congestion-ahead", brief...).Dir))
	expect.Equal(t, "runs made once it is whole", madeBy(t, dir, "congestion-ahead", brief...), nil)
}

func TestAStudyCanGrow(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	madeBy(t, dir, "congestion-ahead", with(brief, "seeds=1", "strategies=cruise")...)
	expect.Equal(t, "for a seed and a strategy more", madeBy(t, dir, "congestion-ahead", brief...), []string{"platoon/1", "cruise/2", "platoon/2"})
	expect.Equal(t, "for fewer seeds", madeBy(t, dir, "congestion-ahead", with(brief, "seeds=1")...), nil)
	expect.Equal(t, "for the seeds of before", madeBy(t, dir, "congestion-ahead", brief...), nil)
	expect.Equal(t, "for a sweep through the point at hand", madeBy(t, dir, "congestion-ahead", with(brief, "sweep.platoon.time_gap=1,2")...), []string{"platoon@2/1", "platoon@2/2"})
}

func TestChangedInputsAreNeverMixedWithOldRuns(t *testing.T) {
	t.Parallel()
	source, edit := editableStudy(t)
	dir, one := t.TempDir(), with(brief, "seeds=1")
	madeBy(t, dir, source, one...)
	summary := func() string { return contents(t, dir)[summaryFile] }
	before := summary()

	edit(`length="16.5"`, `length="12"`)
	expect.Equal(t, "runs made after an edit", madeBy(t, dir, source, one...), []string{"cruise/1", "platoon/1"})
	expect.Equal(t, "the summary", summary(), contents(t, runStudy(t, 1, source, one...).Dir)[summaryFile])
	expect.Equal(t, "it is the old one", summary() == before, false)
	expect.Equal(t, "the old summary, set aside", contents(t, dir)[supersededDir+"/results/"+summaryFile], before)

	edit(`length="12"`, `length="16.5"`)
	expect.Equal(t, "runs made after the edit is undone", madeBy(t, dir, source, one...), nil)
	expect.Equal(t, "the summary", summary(), before)
}

func TestAnEditDuringTheStudyStopsIt(t *testing.T) {
	t.Parallel()
	source, edit := editableStudy(t)
	f := openIn(t, t.TempDir(), source, brief...)
	_, err := f.Run(t.Context(), &counting{hook: func([]task) { edit(`length="16.5"`, `length="12"`) }})
	expect.Error(t, err, errInputsChanged.Error())
	expect.Equal(t, "a run was kept", pathname.Exists(filepath.Join(f.Dir, runsDir)), false)
}

func TestOneFailedRunLosesNoOther(t *testing.T) {
	t.Parallel()
	f := openIn(t, t.TempDir(), "congestion-ahead", brief...)
	obstacle := filepath.Join(f.Dir, runsDir, "platoon", "1")
	_, err := f.Run(t.Context(), &counting{hook: func([]task) { expect.NoError(t, os.MkdirAll(filepath.Join(obstacle, "in the way"), 0o777)) }})
	expect.Error(t, err, "1 of 4 runs failed", "strategy platoon, seed 1")
	f.Close()
	expect.Equal(t, "runs made", madeBy(t, f.Dir, "congestion-ahead", brief...), []string{"platoon/1"})
}

func TestTwoStudiesCannotShareAFolder(t *testing.T) {
	t.Parallel()
	first := openIn(t, t.TempDir(), "congestion-ahead", brief...)
	_, err := prepare(t, "congestion-ahead", brief...).Open(first.Dir)
	expect.Error(t, err, "another study is running")
}

func TestSeedsAreAddedUntilThePrecisionIsReached(t *testing.T) {
	t.Parallel()
	dir, noisy := t.TempDir(), with(brief, "end=20", "step_length=0.5", "precision.metrics=cars.fuel", "precision.max_seeds=15")
	loose := runIn(t, dir, 2, "congestion-ahead", with(noisy, "precision.points=50")...)
	expect.Equal(t, "seeds for a loose precision", len(loose.Seeds), spec.LeastSeeds)

	tight := with(noisy, "precision.points=0.0001")
	expect.Equal(t, "runs added", len(madeBy(t, dir, "congestion-ahead", tight...)), 2*5)
	again, err := Gather(dir, false)
	expect.NoError(t, err)
	expect.Equal(t, "seeds that a report finds", len(again.Seeds), 15)
	expect.Error(t, errors.New(again.Warnings()[0]), "was not reached: after 15 seeds")
}

func TestAReportGoesByTheSettingsOfTheRuns(t *testing.T) {
	t.Parallel()
	dir := runStudy(t, 2, "congestion-ahead", with(brief, "seeds=1")...).Dir
	path := filepath.Join(dir, spec.FileName)
	original, err := os.ReadFile(path)
	expect.NoError(t, err)
	expect.NoError(t, os.WriteFile(path, bytes.Replace(original, []byte("mass_t: 40"), []byte("mass_t: 12"), 1), 0o666))
	outcome, err := Gather(dir, false)
	expect.NoError(t, err)
	expect.Equal(t, "mass", outcome.Study.Truck.Mass, 40.0)
	expect.Error(t, errors.New(outcome.Warnings()[0]), "study.yaml has changed")

	expect.Equal(t, "runs made for the edited file", len(madeBy(t, dir, dir)), 2)
	archived, err := os.ReadFile(filepath.Join(dir, supersededDir, "results", spec.FileName))
	expect.NoError(t, err)
	expect.Equal(t, "the settings beside the old results", string(archived), string(original))
}

func TestADamagedRunIsNoticed(t *testing.T) {
	t.Parallel()
	r := runStudy(t, 1, "congestion-ahead", with(brief, "seeds=1", "strategies=cruise")...)
	for _, name := range []string{record.ZonesFile, record.VehiclesFile} {
		path := filepath.Join(r.RunDir("cruise", 1), name)
		whole, err := os.ReadFile(path)
		expect.NoError(t, err)
		expect.NoError(t, os.WriteFile(path, whole[:bytes.LastIndexByte(whole[:len(whole)-1], '\n')+1], 0o666))
		_, err = Gather(r.Dir, false)
		expect.Error(t, err, "were written with", "delete "+r.RunDir("cruise", 1))
		expect.NoError(t, os.WriteFile(path, whole, 0o666))
	}
}
