package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// The folder is of format 1 at its plainest: its runs have no hash, and nothing on the effect on traffic.
// It must never be rewritten.
func TestTheOldestResultFolderOpens(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	expect.NoError(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	wantRun(t, nil, []string{"report", dir}, 0, "the trucks' fuel fell by", "travel time")
	page := fileText(t, dir, "report.html")
	expect.Equal(t, "the report knows a journey time", strings.Contains(page, "journey time,"), false)

	outcome, err := resultdir.Read(dir, false)
	expect.NoError(t, err)
	rows := 0.0
	for file, column := range map[string]string{"summary.csv": "mean", "changes.csv": "change_pct"} {
		expect.NoError(t, cell.Read(filepath.Join(dir, file), func(row *cell.Row) {
			key := analysis.Key{
				Strategy: row.Text("strategy"), Scope: row.Text("scope"),
				Group: analysis.Group(row.Text("group")), Metric: analysis.Metric(row.Text("metric")),
			}
			if row.Has("baseline") {
				key.Baseline = row.Text("baseline")
			}
			e, found := outcome.Points[0].Find(key)
			expect.Equal(t, file+" keeps its "+string(key.Metric), found, true)
			expect.Near(t, file+", "+string(key.Metric), e.Mean, row.Number(column), 1e-4)
			rows++
		}))
	}
	expect.Between(t, "rows", rows, 200, 1000)
}
