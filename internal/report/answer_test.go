package report

import (
	"math"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

func around(mean, margin float64) stats.Estimate {
	return stats.Estimate{Mean: mean, Low: mean - margin, High: mean + margin, Seeds: 5}
}

func TestAChangeInWords(t *testing.T) {
	for want, e := range map[string]stats.Estimate{
		"fell by 4.0 % (3.0 to 5.0)":                   around(-4, 1),
		"rose by 0.30 % (0.02 to 0.58)":                around(0.3, 0.28),
		"showed no detectable change (-9.0 to +1.0 %)": around(-4, 5),
		"was exactly the same":                         around(0, 0),
		"fell by 4.0 %":                                {Mean: -4, Low: math.NaN(), High: math.NaN(), Seeds: 1},
	} {
		expect.Equal(t, "words", changeInWords(e), want)
	}
}

func TestAThresholdIsClaimedOnlyWhereTheChangeLasts(t *testing.T) {
	c := cut{key: "share", labels: []string{"0.2", "0.6", "1"}, numeric: true}
	none, less, least, more := around(-1, 2), around(-3, 1), around(-5, 1), around(2, 1)
	for want, changes := range map[string][]stats.Estimate{
		"was detectably lower from share 0.6 on, most at 1, by 5.0 % (4.0 to 6.0)":       {none, less, least},
		"was detectably lower at every share, most at 0.6, by 5.0 % (4.0 to 6.0)":        {less, least, less},
		"was detectably lower only at share 0.2 and 1, most at 1, by 5.0 % (4.0 to 6.0)": {less, none, least},

		"was detectably lower only at share 0.2, by 3.0 % (2.0 to 4.0), " +
			"and was detectably higher only at share 1, by 2.0 % (1.0 to 3.0)": {less, none, more},
	} {
		expect.Equal(t, "words", c.trend(changes), want)
	}
}

func TestTheAnswerTellsOfTripsThatWereNotMade(t *testing.T) {
	key := analysis.TripKey("platoon", "cruise", analysis.GroupAll, analysis.MetricArrived)
	for difference, told := range map[stats.Estimate]bool{
		around(-5, 1): true, around(-50, 80): true, around(-5, 8): false, around(5, 1): false,
	} {
		verdict := verdictOn(&analysis.Results{
			Study:       &spec.Study{Strategies: []string{"cruise", "platoon"}},
			Differences: []analysis.Row{{Key: key, Estimate: difference, BaselineMean: 1000}},
		}, "platoon")
		expect.Equal(t, "it is told", strings.Contains(verdict, "fewer vehicles arrived than the 1000 under cruise"), told)
	}
}
