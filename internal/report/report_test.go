package report

import (
	"image"
	"math"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

func TestTableAlignsByDisplayWidth(t *testing.T) {
	var out strings.Builder
	rows := [][]string{{"東名高速", "1 ± 2"}, {"é", ""}}
	table{Title: "T", Labels: 1, Header: []string{"name", "x"}, Rows: rows}.print(&out)
	expect.Equal(t, "table", out.String(), "T\n  name          x\n  東名高速  1 ± 2\n  é\n\n")
}

func TestChange(t *testing.T) {
	key := analysis.Key{Baseline: "cruise", Metric: analysis.MetricFuel}
	for want, e := range map[string]stats.Estimate{
		"+1.2 ± 0.3":   {Mean: 1.24, Low: 0.98, High: 1.5, Seeds: 5},
		"~ 0.0 ± 0.1":  {Mean: -0.04, Low: -0.14, High: 0.06, Seeds: 5},
		"-0.03 ± 0.01": {Mean: -0.03, Low: -0.04, High: -0.02, Seeds: 5},
		"+0.14 ± 0.11": {Mean: 0.14, Low: 0.03, High: 0.25, Seeds: 5},
		"-5.0":         {Mean: -5, Low: math.NaN(), High: math.NaN(), Seeds: 1},
	} {
		results := &analysis.Results{Changes: []analysis.Row{{Key: key, Estimate: e}}}
		expect.Equal(t, "change", cells{results: results}.change(key.Metric, key.Baseline), want)
	}
}

func TestEveryAxisGetsAFewDistinctTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.Float64Range(-1e4, 1e4).Draw(t, "low")
		high := low + math.Pow(10, rapid.Float64Range(-3, 5).Draw(t, "decades"))
		labels := map[string]bool{}
		ticks := roundTicks(low, high)
		for _, tick := range ticks {
			labels[tick.Label] = true
			expect.Between(t, "tick", tick.Value, low-1e-9, high+1e-9)
		}
		expect.Between(t, "ticks", float64(len(ticks)), 3, 9)
		expect.Equal(t, "distinct labels", len(labels), len(ticks))
	})
}

// An SVG viewer keeps an image's proportions unless it is told not to.
func TestARasterFillsItsAxesInSVG(t *testing.T) {
	p := newPlot()
	p.Add(plotter.NewImage(image.NewGray(image.Rect(0, 0, 4, 4)), 0, 0, 1, 1))
	svg, err := figure{panels: []*plot.Plot{p}}.render("svg")
	expect.NoError(t, err)
	stretching := regexp.MustCompile(`<image [^>]*preserveAspectRatio="none"`)
	expect.Equal(t, "images that stretch", len(stretching.FindAll(svg, -1)), 1)
}
