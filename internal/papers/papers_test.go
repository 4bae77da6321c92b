package papers

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/internal/track"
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
		t.Skip("full runs")
	}
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	cases, err := johansson2017.Reproduce(t.Context(), Resources{SUMO: installation, Jobs: 2})
	expect.NoError(t, err)
	wantOurValues(t, johansson2017, cases)

	// docs/papers.md explains the figures that are not listed here.
	checked := 0
	for _, c := range cases {
		planned := strings.HasPrefix(c.Name, "Table 2") && !strings.Contains(c.Name, "lateness")
		if planned || strings.Contains(c.Name, "saving against platoon") {
			checked++
			expect.Near(t, c.Name, c.Measured, c.Published, c.Tolerance)
		}
	}
	expect.Equal(t, "figures checked", checked, 11)
}

// wantAgreement wants every figure to keep our own value, and to agree with the published one unless docs/papers.md
// explains the miss.
func wantAgreement(t *testing.T, paper Paper, count int, explained ...string) {
	t.Helper()
	cases, err := paper.Reproduce(t.Context(), Resources{})
	expect.NoError(t, err)
	expect.Equal(t, "figures", len(cases), count)
	wantOurValues(t, paper, cases)
	for _, c := range cases {
		if !slices.ContainsFunc(explained, func(part string) bool { return strings.Contains(c.Name, part) }) {
			expect.Near(t, c.Name, c.Measured, c.Published, c.Tolerance)
		}
	}
}

func TestTurri2017(t *testing.T) {
	t.Parallel()
	wantAgreement(t, turri2017, 42, "35 t and 45 t, LAC, second", "time gap, LAC, second", ", LAC: time gap beats")
}

func TestNa2019(t *testing.T) {
	t.Parallel()
	wantAgreement(t, na2019, 11, "a leader of 35 t", "observer: fuel", "run time")
}

// reproduce trusts the mode that the controller reports. This test checks the behaviour itself: followers keep to
// Eq. 34, and do not brake if the gap is so wide that Eq. 34 holds without braking.
func TestFollowersBrakeOnlyForTheSafeSet(t *testing.T) {
	for _, pulses := range [][]brakePulse{figure14, figure15} {
		drives, err := brakingTest(t.Context(), paperLoop("mpc", turriTimeGap), pulses)
		expect.NoError(t, err)
		for i, follower := range drives[1:] {
			for k, own := range follower.Samples {
				ahead := drives[i].Samples[k]
				expect.Between(t, "margin", own.Gap+(ahead.Speed*ahead.Speed-own.Speed*own.Speed)/(2*7.7), 0, 100)
			}
		}
	}
	for controller, brakes := range map[string]bool{"mpc": false, "cacc": true} {
		drives, err := brakingTest(t.Context(), paperLoop(controller, 3), figure14)
		expect.NoError(t, err)
		expect.Equal(t, controller+" brakes at a wide gap",
			slices.ContainsFunc(drives[1].Samples, func(s track.Sample) bool { return s.Braking }), brakes)
	}
}

func TestHellstrom(t *testing.T) {
	t.Parallel()
	wantAgreement(t, hellstrom, 3, "Section 6: ")
}

func TestGlideThesis(t *testing.T) {
	if testing.Short() {
		t.Skip("many plans")
	}
	t.Parallel()
	explained := []string{
		"Table 4.3, LAC: fuel", "Table 6.1, LAC*, ALAC*, truck 2: fuel", "Table 6.7, LAC*", "Table 6.9, LAC*",
	}
	for _, table := range []string{"6.4", "6.5", "6.6", "6.7", "6.8", "6.9"} {
		for _, leader := range []string{"LAC", "LAC*"} {
			for _, followers := range []string{"ALAC", "ALAC*", "ALAC, ALAC", "ALAC*, ALAC*"} {
				name := "Table " + table + ", " + leader + ", " + followers
				explained = append(explained, name+", truck 2", name+", truck 3")
			}
		}
	}
	wantAgreement(t, glideThesis, 96, explained...)
}
