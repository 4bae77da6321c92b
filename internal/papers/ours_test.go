package papers

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cell"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// oursFile holds our own value of every figure, whether or not it agrees with the published one.
// When a value changes on purpose, update it there and in docs/papers.md.
const oursFile = "testdata/ours.csv"

// wantOurValues wants a paper's figures to be those in oursFile, so that a missed figure cannot drift either.
func wantOurValues(t *testing.T, paper Paper, cases []Case) {
	t.Helper()
	// On other processors Go fuses multiplications with additions, and a planner may then break a tie the other way.
	if runtime.GOARCH != "amd64" || paper.NeedsSUMO && !sumotest.IsReference(t) {
		t.Log("our own values are from another system or release of SUMO, and are not compared")
		return
	}
	pinned := map[string]float64{}
	expect.NoError(t, cell.Read(oursFile, func(row *cell.Row) {
		if row.Text("paper") == paper.Name {
			pinned[row.Text("case")] = row.Number("ours")
		}
	}))
	for _, c := range cases {
		// A ratio of run times depends on the machine and its load, so it has no value to keep.
		if strings.Contains(c.Name, "run time") {
			continue
		}
		want, found := pinned[c.Name]
		if !found {
			t.Errorf("%s lacks the row %s,%q,%.7g", oursFile, paper.Name, c.Name, c.Measured)
		} else if !(math.Abs(c.Measured-want) <= 1e-6*math.Abs(want)+1e-9) {
			t.Errorf("%s = %.7g, want %.7g as in %s", c.Name, c.Measured, want, oursFile)
		}
		delete(pinned, c.Name)
	}
	expect.Equal(t, "figures that are no longer reproduced", pinned, map[string]float64{})
}
