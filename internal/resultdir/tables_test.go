package resultdir

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

func TestOneSeedLeavesTheIntervalEmpty(t *testing.T) {
	dir := t.TempDir()
	rows := resultRows([]analysis.Row{{
		Key:      analysis.TripKey("=1+1", "", analysis.GroupTrucks, analysis.MetricFuel),
		Unit:     "kg/km",
		Estimate: stats.Mean([]float64{7}),
	}})
	rows[0].swept = []string{"0.5"}
	expect.NoError(t, withSweptKeys(summaryTable, []string{"trucks.share"}).Write(dir, rows))
	content, err := os.ReadFile(filepath.Join(dir, "summary.csv"))
	expect.NoError(t, err)
	expect.Equal(t, "summary.csv", string(content),
		"strategy,scope,group,metric,unit,mean,ci_low,ci_high,seeds,trucks.share\n"+
			"'=1+1,trip,trucks,fuel,kg/km,7,,,1,0.5\n")
}
