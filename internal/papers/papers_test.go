package papers

import (
	"context"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

func TestACaseAgreesOnlyWithinItsTolerance(t *testing.T) {
	paper := Paper{Name: "p", run: func(context.Context, Resources) ([]Case, error) {
		return []Case{within(0.1, "near", 10, 10.9), within(0.1, "far", 10, 8.9)}, nil
	}}
	cases, err := paper.Reproduce(t.Context(), Resources{})
	expect.NoError(t, err)
	expect.Equal(t, "cases", cases, []Case{{"p", "near", 10, 10.9, 1, true}, {"p", "far", 10, 8.9, 1, false}})
}

func TestJohansson2017(t *testing.T) {
	if testing.Short() {
		t.Skip("thirty full runs")
	}
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	cases, err := johansson2017.Reproduce(t.Context(), Resources{SUMO: installation, Jobs: 2})
	expect.NoError(t, err)

	// docs/validation.md explains the figures that are not listed here.
	checked := 0
	for _, c := range cases {
		if strings.HasPrefix(c.Name, "Table 2") && !strings.Contains(c.Name, "lateness") || strings.Contains(c.Name, "saving against platoon") {
			checked++
			expect.Near(t, c.Name, c.Measured, c.Published, c.Tolerance)
		}
	}
	expect.Equal(t, "figures checked", checked, 11)
}
