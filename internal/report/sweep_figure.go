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

// sweepFigures has curves for each key, and a heat map for each pair of keys and strategy.
func sweepFigures(o *resultdir.Outcome) (figures []figure) {
	for axis := range o.Study.Sweep {
		figures = append(figures, curves(o, axis), conductCurves(o, axis))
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

// curves draws changes, or levels if the study has no baseline.
func curves(o *resultdir.Outcome, axis int) figure {
	c, baseline := cutAlong(o, axis), o.Study.Baseline()
	caption, yLabel := fmt.Sprintf("Changes against %s over %s%s.", baseline, c.key, c.others), "change, %"
	if baseline == "" {
		caption, yLabel = fmt.Sprintf("Fuel in kg/km and time in s/km over %s%s.", c.key, c.others), ""
	}
	var panels []*plot.Plot
	for _, q := range headline(lastPoint(o).Results) {
		panels = append(panels, c.panel(o.Study, q, yLabel, 1, c.changes))
	}
	return c.figure(o, fmt.Sprintf("sweep-%d", axis+1), caption, panels)
}

func conductCurves(o *resultdir.Outcome, axis int) figure {
	c := cutAlong(o, axis)
	var panels []*plot.Plot
	for _, m := range impactMetrics {
		if m.harm && m.metric != analysis.MetricEntryDelay {
			panels = append(panels, c.panel(o.Study, quantity{analysis.GroupCars, m.metric, m.name}, m.unit, 0.1, c.differences))
		}
	}
	return c.figure(o, fmt.Sprintf("sweep-%d-cars", axis+1), fmt.Sprintf("How all cars drove, as differences from %s, over %s%s.", o.Study.Baseline(), c.key, c.others), panels)
}

// panel is nil if no strategy has the quantity at every point.
func (c cut) panel(s *spec.Study, q quantity, yLabel string, leastSpan float64, values func(quantity, string) ([]stats.Estimate, bool)) *plot.Plot {
	p, strategies, span := newPanel(yLabel), s.Compared(), c.x[len(c.x)-1]-c.x[0]
	for i, strategy := range strategies {
		// Strategies stand a little apart, so that their intervals do not hide each other.
		if estimates, complete := values(q, strategy); complete {
			c.addCurve(p, 0.012*span*(float64(i)-float64(len(strategies)-1)/2), estimates, evenLine(s, strategy))
		}
	}
	if p.Y.Min > p.Y.Max {
		return nil
	}
	if p.Title.Text = capitalised(q.name); s.Baseline() != "" {
		addLine(p, plotter.XYs{{X: c.x[0] - 0.04*span}, {X: c.x[0] + 1.04*span}}, zeroLine)
		widen(&p.Y, leastSpan)
	}
	if !c.numeric || len(c.x) <= 8 {
		p.X.Tick.Marker = labelTicks(c.x, c.labels)
	}
	return p
}

func (c cut) figure(o *resultdir.Outcome, name, caption string, panels []*plot.Plot) figure {
	f := figure{name: name, caption: caption, height: 4 * vg.Centimeter, panels: slices.DeleteFunc(panels, func(p *plot.Plot) bool { return p == nil })}
	if len(o.Seeds) > 1 && o.Study.Baseline() != "" {
		f.caption += " Bars are 95 % intervals. " + markerKey
	}
	for _, strategy := range o.Study.Compared() {
		f.legend.addLine(strategy, evenLine(o.Study, strategy))
	}
	if len(f.panels) > 0 {
		f.panels[len(f.panels)-1].X.Label.Text = clip(c.key, 60)
	}
	return f
}

func (c cut) addCurve(p *plot.Plot, shift float64, values []stats.Estimate, style draw.LineStyle) {
	line := make(plotter.XYs, len(c.x))
	for i, e := range values {
		line[i] = plotter.XY{X: c.x[i] + shift, Y: e.Mean}
		addLine(p, plotter.XYs{{X: line[i].X, Y: e.Low}, {X: line[i].X, Y: e.High}}, style)
	}
	if c.numeric { // nothing lies between two names
		addLine(p, line, style)
	}
	for i, e := range values {
		p.Add(marker(line[i], e, style.Color)...)
	}
}

// labelTicks leaves a label out where it would run into the one before.
func labelTicks(x []float64, labels []string) (ticks plot.ConstantTicks) {
	const characters = 55 // that fit along an axis
	free, perCharacter := math.Inf(-1), (x[len(x)-1]-x[0])/characters
	for i := range x {
		label := clip(labels[i], max(characters/len(x), 6))
		half := perCharacter * float64(len([]rune(label))) / 2
		if ticks = append(ticks, plot.Tick{Value: x[i]}); x[i]-half >= free {
			ticks[i].Label, free = label, x[i]+half
		}
	}
	return ticks
}
