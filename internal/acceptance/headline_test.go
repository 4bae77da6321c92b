package acceptance

import (
	"cmp"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

var allSeeds = flag.Bool("all-seeds", false, "run the worked study with its 10 seeds instead of the first 2")

// Verdicts of changes.csv.
const (
	lower        = "lower"
	undetectable = "no detectable change"
)

// A change is a row of changes.csv for whole trips against cruise. Its numbers are in per cent.
type change struct {
	mean, halfWidth float64 // the half-width of the 95 % interval
	verdict         string
}

// changes holds a study's rows by "strategy group metric", followed by " at SHARE" if trucks.share is swept.
type changes map[string]change

func readChanges(t *testing.T, elem ...string) changes {
	t.Helper()
	found := changes{}
	_, rows := readCSV(t, elem...)
	for _, row := range rows {
		if row["baseline"] != "cruise" || row["scope"] != "trip" || row["change_pct"] == "" {
			continue
		}
		number := func(column string) float64 {
			x, err := strconv.ParseFloat(cmp.Or(row[column], "0"), 64) // one seed has no interval
			expect.NoError(t, err)
			return x
		}
		key := row["strategy"] + " " + row["group"] + " " + row["metric"]
		if share, swept := row["trucks.share"]; swept {
			key += " at " + share
		}
		found[key] = change{number("change_pct"), (number("ci_high") - number("ci_low")) / 2, row["verdict"]}
	}
	return found
}

func runHeadlineStudy(t *testing.T, args ...string) changes {
	t.Helper()
	if testing.Short() {
		t.Skip("full studies")
	}
	dir := t.TempDir()
	slipstream(t, dir, slices.Concat([]string{"run"}, args, []string{"--out", "out"})...)
	return readChanges(t, dir, "out", "changes.csv")
}

// wantChanges compares a study's changes with known ones, to the 0.1 that the manual prints.
// With the manual's SUMO they must be the same. Another release gives other traffic, so there the difference
// may be as large as chance explains: the two half-widths together.
func wantChanges(t *testing.T, got, known changes) {
	t.Helper()
	const rounding = 0.05 + 1e-9
	exact := sumotest.IsReference(t)
	for key, want := range known {
		c, found := got[key]
		switch {
		case !found:
			t.Errorf("changes.csv lacks %s", key)
		case exact:
			expect.Near(t, key, c.mean, want.mean, rounding)
			expect.Near(t, key+", half-width", c.halfWidth, want.halfWidth, rounding)
			expect.Equal(t, key+", verdict", c.verdict, want.verdict)
		default:
			expect.Near(t, key, c.mean, want.mean, rounding+want.halfWidth+c.halfWidth)
		}
	}
}

// wantREADMERow checks a row of the README's table: its words, and the trucks' fuel under lookahead.
// It also checks the README's claim that the cars' fuel changes by less than 1 %.
func wantREADMERow(t *testing.T, got changes, name, travelTime string) {
	t.Helper()
	if !sumotest.IsReference(t) {
		return
	}
	row := fmt.Sprintf("| %s | −%.0f %% | %s |", name, -got["lookahead trucks fuel"].mean, travelTime)
	if !strings.Contains(fileText(t, "../../README.md"), row) {
		t.Errorf("the README lacks the row %q", row)
	}
	for _, key := range []string{"platoon cars fuel", "lookahead cars fuel"} {
		c, found := got[key]
		expect.Equal(t, "changes.csv has "+key, found, true)
		expect.Near(t, key, c.mean, 0, 1)
	}
}

// The next three tests take their figures from docs/validation.md.

// Seeds hardly differ in this study, so one stands for the manual's ten.
func TestHeadlinePairsMeetAQueue(t *testing.T) {
	t.Parallel()
	got := runHeadlineStudy(t, "congestion-ahead", "--strategies", "cruise,platoon,lookahead", "--seeds", "1")
	expect.Near(t, "lookahead trucks fuel", got["lookahead trucks fuel"].mean, -43.3, 1)
	expect.Near(t, "lookahead trucks travel_time", got["lookahead trucks travel_time"].mean, 2.2, 0.5)
	expect.Near(t, "platoon trucks fuel", got["platoon trucks fuel"].mean, -1.8, 0.4)
	expect.Near(t, "platoon trucks travel_time", got["platoon trucks travel_time"].mean, 0.2, 0.4)
	wantREADMERow(t, got, "Pairs meet a queue, modelled as a limit of 60 km/h, on a 2 km road", "+2 %")
}

// The queue makes seeds differ widely, so this test runs all ten.
func TestHeadlineLaneDrop(t *testing.T) {
	t.Parallel()
	got := runHeadlineStudy(t, "lane-drop", "--strategies", "cruise,platoon,lookahead")
	wantChanges(t, got, changes{
		"lookahead trucks fuel":        {-6.9, 1.3, lower},
		"lookahead trucks travel_time": {4, 6.8, undetectable},
		"lookahead cars fuel":          {-0.7, 1.3, undetectable},
		"platoon trucks fuel":          {-1.4, 1.2, lower},
		"platoon trucks travel_time":   {0.2, 5.1, undetectable},
		"platoon cars fuel":            {-0.3, 0.9, undetectable},
	})
	wantREADMERow(t, got, "A queue forms at a lane drop, 4.5 km", "No clear change")
}

// The manual's study has 2400 cars an hour, and each of its runs takes minutes. Those cars pass without disturbing
// the trucks, so one pair among a few cars saves the same.
func TestHeadlineLongHaulHills(t *testing.T) {
	t.Parallel()
	profile, err := filepath.Abs(sumotest.Shared(t, "roads", "vecto2015_LongHaul.vdri"))
	expect.NoError(t, err)
	got := runHeadlineStudy(t, profile, "--strategies", "cruise,platoon,lookahead", "--seeds", "1",
		"--set", "motorway.cars_per_hour=30", "--set", "motorway.duration=60",
		"--set", "cruise.overspeed_kmh=10", "--set", "platoon.gap_policy=time", "--set", "lookahead.underspeed_kmh=12")
	planned := got["lookahead trucks fuel"].mean
	platooned := got["platoon trucks fuel"].mean
	expect.Near(t, "platoon trucks fuel", platooned, -0.4, 0.1)
	againstPlatoon := 100 * ((100+planned)/(100+platooned) - 1)
	expect.Near(t, "lookahead trucks fuel, against platoon", againstPlatoon, -4.5, 0.2)
	for _, key := range []string{"platoon trucks travel_time", "lookahead trucks travel_time"} {
		expect.Near(t, key, got[key].mean, 0, 0.15)
	}
	wantREADMERow(t, got, "108 km of hills, in flowing traffic", "Equal")
}

// The files hold every point of the README's figure, and the overall fuel. They are rows of the study's changes.csv,
// from the first 2 seeds and from all 10. Runs repeat exactly, so the first 2 show any change to the results.
func TestHeadlineWorkedStudy(t *testing.T) {
	t.Parallel()
	seeds := "2"
	if *allSeeds {
		seeds = "10"
	}
	known := readChanges(t, "testdata", "worked-study-"+seeds+"-seeds.csv")
	expect.Equal(t, "points", len(known), 2*5*5) // strategies, penetration rates, quantities
	wantChanges(t, runHeadlineStudy(t, "penetration", "--seeds", seeds), known)
}

func TestTheWorkedStudysTableHasTheKnownChanges(t *testing.T) {
	known := readChanges(t, "testdata", "worked-study-10-seeds.csv")
	for _, strategy := range []string{"platoon", "lookahead"} {
		row := "| `" + strategy + "` |"
		for _, quantity := range []string{
			"trucks fuel", "trucks journey_time", "cars fuel", "cars journey_time", "all fuel",
		} {
			c := known[strategy+" "+quantity+" at 1"]
			row += fmt.Sprintf(" %+.1f ± %.1f |", c.mean, c.halfWidth)
		}
		row = strings.ReplaceAll(row, "-", "−")
		if !strings.Contains(fileText(t, "../../docs/worked-study.md"), row) {
			t.Errorf("docs/worked-study.md lacks the row %q", row)
		}
	}
}
