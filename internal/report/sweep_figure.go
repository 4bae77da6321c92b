package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// sweepFigures has curves for each swept key, and a heat map for each pair of keys under each strategy.
func sweepFigures(o *resultdir.Outcome) (figures []figure) {
	for axis := range o.Study.Sweep {
		figures = append(figures, headlineCurves(o, axis), harmCurves(o, axis))
	}
	for across := range o.Study.Sweep {
		for up := across + 1; up < len(o.Study.Sweep); up++ {
			for i, strategy := range o.Study.Compared() {
				f := heatMap(o, strategy, across, up)
				f.name = fmt.Sprintf("sweep-%d-%d-strategy-%d", across+1, up+1, i+1)
				figures = append(figures, f)
			}
		}
	}
	return slices.DeleteFunc(figures, func(f figure) bool { return len(f.panels) == 0 })
}

// headlineCurves draws changes, or means if the study has no baseline.
func headlineCurves(o *resultdir.Outcome, axis int) figure {
	c := cutAlong(o, axis)
	caption := fmt.Sprintf("Changes against %s over %s%s.", o.Study.Baseline(), c.key, c.others)
	yLabel := "change, %"
	if o.Study.Baseline() == "" {
		caption = fmt.Sprintf("Fuel in kg/km and time in s/km over %s%s.", c.key, c.others)
		yLabel = ""
	}
	var panels []*plot.Plot
	for _, q := range headlineOf(lastPoint(o).Results).trucksAndCars() {
		panels = append(panels, c.panel(o.Study, q, yLabel, 1, c.changes))
	}
	return c.figure(o, fmt.Sprintf("sweep-%d", axis+1), caption, panels)
}

// harmCurves draws the differences in what harms the cars.
func harmCurves(o *resultdir.Outcome, axis int) figure {
	c := cutAlong(o, axis)
	var panels []*plot.Plot
	for _, m := range impactMetrics {
		if m.harm && m.figure != noFigure {
			q := quantity{analysis.GroupCars, m.metric, m.name}
			panels = append(panels, c.panel(o.Study, q, m.unit, 0.1, c.differences))
		}
	}
	caption := fmt.Sprintf("How all cars drove, as differences from %s, over %s%s.", o.Study.Baseline(), c.key, c.others)
	return c.figure(o, fmt.Sprintf("sweep-%d-cars", axis+1), caption, panels)
}

// panel has a curve for each strategy that has the quantity at every point. It is nil if none has.
func (c cut) panel(
	s *spec.Study, q quantity, yLabel string, minSpan float64, values func(q quantity, strategy string) []stats.Estimate,
) *plot.Plot {
	p := newPanel(yLabel)
	strategies := s.Compared()
	width := c.x[len(c.x)-1] - c.x[0]
	for i, strategy := range strategies {
		// Strategies stand a little apart, so that their intervals do not hide each other.
		shift := 0.012 * width * (float64(i) - float64(len(strategies)-1)/2)
		if estimates := values(q, strategy); estimates != nil {
			c.addCurve(p, shift, estimates, intervalStyle(s, strategy))
		}
	}
	if isEmpty(&p.Y) {
		return nil
	}
	p.Title.Text = capitalised(q.name)
	if s.Baseline() != "" {
		addLine(p, plotter.XYs{{X: c.x[0] - 0.04*width}, {X: c.x[0] + 1.04*width}}, zeroLine)
		widen(&p.Y, minSpan)
	}
	if !c.numeric || len(c.x) <= maxTicks {
		p.X.Tick.Marker = labelTicks(c.x, c.labels)
	}
	return p
}

func (c cut) figure(o *resultdir.Outcome, name, caption string, panels []*plot.Plot) figure {
	panels = slices.DeleteFunc(panels, func(p *plot.Plot) bool { return p == nil })
	f := figure{name: name, caption: caption, height: 4 * vg.Centimeter, panels: panels}
	if len(o.Seeds) > 1 && o.Study.Baseline() != "" {
		f.caption += intervalsKey
	}
	for _, strategy := range o.Study.Compared() {
		f.legend.addLine(strategy, intervalStyle(o.Study, strategy))
	}
	if len(panels) > 0 {
		panels[len(panels)-1].X.Label.Text = clip(c.key, 60)
	}
	return f
}

func (c cut) addCurve(p *plot.Plot, shift float64, values []stats.Estimate, style draw.LineStyle) {
	line := make(plotter.XYs, len(c.x))
	for i, e := range values {
		x := c.x[i] + shift
		line[i] = plotter.XY{X: x, Y: e.Mean}
		addLine(p, plotter.XYs{{X: x, Y: e.Low}, {X: x, Y: e.High}}, style)
	}
	if c.numeric { // no value lies between two names, so those are not joined
		addLine(p, line, style)
	}
	for i, e := range values {
		p.Add(marker(line[i], e, style.Color)...)
	}
}

// labelTicks leaves a label out where it would run into the one before.
func labelTicks(x []float64, labels []string) (ticks plot.ConstantTicks) {
	const characters = 55 // that fit along an axis
	characterWidth := (x[len(x)-1] - x[0]) / characters
	freeFrom := math.Inf(-1)
	for i := range x {
		tick := plot.Tick{Value: x[i]}
		label := clip(labels[i], max(characters/len(x), 6))
		halfWidth := characterWidth * float64(len([]rune(label))) / 2
		if x[i]-halfWidth >= freeFrom {
			tick.Label = label
			freeFrom = x[i] + halfWidth
		}
		ticks = append(ticks, tick)
	}
	return ticks
}
