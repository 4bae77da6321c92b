package study_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/slipstream-sim/slipstream/cli"
	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/study"
)

// TestMain lets the tests start the command, so that they can compare the package with it.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"slipstream": cli.Main})
}

func load(t *testing.T, source string, overrides ...string) *study.Study {
	t.Helper()
	s, err := study.Load(source, overrides...)
	expect.NoError(t, err)
	return s
}

func TestThePackageAndTheCommandGiveTheSameResults(t *testing.T) {
	t.Parallel()
	overrides := studytest.Brief("step_length=0.5", "sweep.platoon.time_gap=0.3,1.5")
	var log bytes.Buffer
	var done float64
	results, err := load(t, "congestion-ahead", overrides...).Run(t.Context(), study.Options{
		Out:      t.TempDir(),
		SUMO:     sumotest.Binary(t, "sumo"),
		Progress: func(share float64) { done = share },
		Log:      slog.New(slog.NewTextHandler(&log, nil)),
	})
	expect.NoError(t, err)
	expect.Near(t, "progress at the end", done, 1, 1e-9)
	studytest.WantText(t, []string{log.String()}, "6 runs of 6 are to be made")
	studytest.WantText(t, results.Warnings, "With platoon.time_gap 0.3: Under platoon, the gap that is set cannot be safe")

	dir := t.TempDir()
	args := []string{"run", "congestion-ahead", "--out", dir, "--sumo", sumotest.Binary(t, "sumo")}
	for _, override := range overrides {
		args = append(args, "--set", override)
	}
	printed, err := exec.CommandContext(t.Context(), "slipstream", args...).Output()
	expect.NoError(t, err)
	text, _, _ := strings.Cut(string(printed), "The report is")
	expect.Equal(t, "text", results.Text, strings.ReplaceAll(text, dir, results.Dir))
	expect.Equal(t, "files", studytest.Files(t, results.Dir), studytest.Files(t, dir))
	sameReport := readFile(t, results.Dir, "report.html") == readFile(t, dir, "report.html")
	expect.Equal(t, "the reports are equal", sameReport, true)

	wantRowsOf(t, filepath.Join(dir, "summary.csv"), "mean", 7, results.Summary)
	wantRowsOf(t, filepath.Join(dir, "changes.csv"), "change_pct", 4, results.Changes)
	again, err := study.Read(results.Dir)
	expect.NoError(t, err)
	expect.Equal(t, "the results as read from the folder", again, results, cmpopts.EquateNaNs())
}

func readFile(t *testing.T, elem ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elem...))
	expect.NoError(t, err)
	return string(content)
}

// wantRowsOf compares rows with a table whose numbers are rounded to some decimals.
func wantRowsOf(t *testing.T, path, meanColumn string, decimals int, got []study.Row) {
	t.Helper()
	var want []study.Row
	expect.NoError(t, cell.Read(path, func(r *cell.Row) {
		row := study.Row{
			Strategy: r.Text("strategy"), Scope: r.Text("scope"), Group: r.Text("group"), Metric: r.Text("metric"),
			Sweep: map[string]string{"platoon.time_gap": r.Text("platoon.time_gap")},
			Mean:  r.Number(meanColumn), Low: r.Number("ci_low"), High: r.Number("ci_high"), Seeds: int(r.Number("seeds")),
		}
		if r.Has("baseline") {
			row.Baseline = r.Text("baseline")
			row.Unit = "%"
		} else {
			row.Unit = r.Text("unit")
		}
		want = append(want, row)
	}))
	expect.Between(t, "rows of "+path, float64(len(want)), 100, 1e4)
	expect.Equal(t, path, got, want, cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, math.Pow10(-decimals)))
}

func TestAStudyCanBeRunAgainAfterAnInterrupt(t *testing.T) {
	t.Parallel()
	s := load(t, "congestion-ahead", studytest.Brief("step_length=0.5")...)
	var log bytes.Buffer
	options := study.Options{Out: t.TempDir(), Jobs: 1, SUMO: sumotest.Binary(t, "sumo")}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Progress = func(share float64) {
		if share > 0.49 {
			cancel()
		}
	}
	_, err := s.Run(ctx, options)
	expect.Equal(t, "the error is the context's", errors.Is(err, context.Canceled), true)
	_, err = study.Read(options.Out)
	expect.Error(t, err, "run the study again")

	options.Progress = nil
	options.Log = slog.New(slog.NewTextHandler(&log, nil))
	results, err := s.Run(t.Context(), options)
	expect.NoError(t, err)
	expect.Equal(t, "all runs were made again", strings.Contains(log.String(), "4 runs of 4"), false)
	expect.Equal(t, "seeds", results.Summary[0].Seeds, 2)
	expect.Equal(t, "sweep", results.Summary[0].Sweep, nil)
}

func TestReadOpensTheOldestResultFolder(t *testing.T) {
	results, err := study.Read("../cli/testdata/format1")
	expect.NoError(t, err)
	expect.Between(t, "changes", float64(len(results.Changes)), 61, 1000)
	studytest.WantText(t, []string{results.Text}, "the trucks' fuel fell by")
}

func TestBadInputIsAnError(t *testing.T) {
	t.Parallel()
	_, err := study.Load("no-such-study")
	expect.Error(t, err, "neither a file nor a built-in study")
	_, err = study.Load("lane-drop", "platoon.timegap=1")
	expect.Error(t, err, `did you mean "time_gap"?`)
	_, err = study.Read(t.TempDir())
	expect.Error(t, err, "is no result folder")

	taken := filepath.Dir(studytest.WriteFile(t, "thesis.tex", ""))
	for want, options := range map[string]study.Options{
		"Options.Jobs must be zero or more": {Jobs: -1},
		"nowhere is neither":                {SUMO: "nowhere"},
		"holds other files":                 {Out: taken, SUMO: sumotest.Binary(t, "sumo")},
	} {
		_, err := load(t, "lane-drop").Run(t.Context(), options)
		expect.Error(t, err, want)
	}
}
