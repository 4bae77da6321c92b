package vehicle

import (
	"math"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAGapBeyondTheRangeEndsALineOfTrucks(t *testing.T) {
	// These are Kemppainen's lines for the first, second and third truck, at a gap of 10 m.
	const first, second, third = 0.035176, 0.385026, 0.467677
	none := math.Inf(1)
	truck := Truck{Drafting: Kemppainen}
	for name, c := range map[string]struct {
		gaps Gaps
		want float64
	}{
		"alone":                       {Gaps{Behind: none, Ahead: none, SecondAhead: none}, 0},
		"leader":                      {Gaps{Behind: 10, Ahead: none, SecondAhead: none}, first},
		"far behind another line":     {Gaps{Behind: 10, Ahead: 81, SecondAhead: 10}, first},
		"second":                      {Gaps{Behind: 10, Ahead: 10, SecondAhead: none}, second},
		"second, behind another line": {Gaps{Behind: none, Ahead: 10, SecondAhead: 81}, second},
		"third":                       {Gaps{Behind: none, Ahead: 10, SecondAhead: 80}, third},
	} {
		expect.Near(t, name, truck.DragReductionAmong(c.gaps), c.want, 1e-9)
	}
}
