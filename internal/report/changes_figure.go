package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

var zeroLine = draw.LineStyle{Color: color.Gray{90}, Width: 0.7}

const markerKey = "A hollow marker is no detectable change."

// marker is hollow for a change whose interval spans zero.
func marker(at plotter.XY, e stats.Estimate, colour color.Color) []plot.Plotter {
	glyph := func(c color.Color, radius vg.Length) *plotter.Scatter {
		return &plotter.Scatter{XYs: plotter.XYs{at}, GlyphStyle: draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}}
	}
	if e.Verdict() == stats.Undetected {
		return []plot.Plotter{glyph(colour, 3), glyph(color.White, 1.9)}
	}
	return []plot.Plotter{glyph(colour, 3)}
}

func evenLine(s *spec.Study, strategy string) draw.LineStyle {
	style := styleOf(s, strategy)
	style.Width = 1.3
	return style
}

// changesPanel has a row for each quantity that has a change, and in it an interval for each strategy. Without any it is nil.
func changesPanel(r *analysis.Results, title string, quantities []quantity) *plot.Plot {
	p, strategies := newPanel(""), r.Study.Compared()
	var ticks plot.ConstantTicks
	for _, q := range quantities {
		row, drawn := -float64(len(ticks)), false
		for i, strategy := range strategies {
			e, found := r.Find(q.key(strategy, r.Study.Baseline()))
			if !found {
				continue
			}
			style, y := evenLine(r.Study, strategy), row+0.7*(0.5-(float64(i)+0.5)/float64(len(strategies)))
			if drawn = true; !math.IsNaN(e.Low) {
				addLine(p, plotter.XYs{{X: e.Low, Y: y}, {X: e.High, Y: y}}, style)
			}
			p.Add(marker(plotter.XY{X: e.Mean, Y: y}, e, style.Color)...)
		}
		if drawn {
			ticks = append(ticks, plot.Tick{Value: row, Label: q.name})
		}
	}
	if ticks == nil {
		return nil
	}
	addLine(p, plotter.XYs{{Y: 0.5}, {Y: 0.5 - float64(len(ticks))}}, zeroLine)
	p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width = ticks, 0, 0
	p.Title.Text, p.X.Label.Text = title, "change against "+r.Study.Baseline()+", %"
	widen(&p.X, 1)
	return p
}

func changesFigure(r *analysis.Results, name, caption string, rows int, panels ...*plot.Plot) []figure {
	f := figure{name: name, caption: caption, separateX: true, panels: slices.DeleteFunc(panels, func(p *plot.Plot) bool { return p == nil })}
	if len(f.panels) == 0 {
		return nil
	}
	if f.height = vg.Length(50 + rows*max(8*len(r.Study.Compared())+6, 18)); len(r.Seeds) > 1 {
		f.caption += " Bars are 95 % intervals. " + markerKey
	}
	for _, strategy := range r.Study.Compared() {
		f.legend.addLine(strategy, evenLine(r.Study, strategy))
	}
	return []figure{f}
}

func headlineFigure(r *analysis.Results) []figure {
	quantities := withOverall(r)
	return changesFigure(r, "changes", "Changes over the trips.", len(quantities), changesPanel(r, "", quantities))
}

// carFigures keeps the large and noisy changes apart from the small ones, which they would flatten.
func carFigures(r *analysis.Results) []figure {
	const widest = 100 // points of per cent
	var small, large []quantity
	for _, m := range impactMetrics {
		both := []quantity{{analysis.GroupCars, m.metric, m.name + ", all"}, {analysis.GroupCarsMet, m.metric, m.name + ", met"}}
		switch m.metric {
		case analysis.MetricFuel, analysis.MetricJourneyTime, analysis.MetricThroughput:
			small = append(small, both...)
		case analysis.MetricTimeLoss, analysis.MetricStops, analysis.MetricHardBraking, analysis.MetricConflicts, analysis.MetricLaneChanges, analysis.MetricRampDelay:
			large = append(large, both...)
		}
	}
	large = slices.DeleteFunc(large, func(q quantity) bool {
		return slices.ContainsFunc(r.Study.Compared(), func(strategy string) bool {
			e, _ := r.Find(q.key(strategy, r.Study.Baseline()))
			return e.Margin() > widest
		})
	})
	return slices.Concat(
		changesFigure(r, "cars", "The effect on all cars, and on those that met a controlled truck.", len(small), changesPanel(r, "", small)),
		changesFigure(r, "cars-conduct", "The same for how they drove. What is too rare or too uncertain for a change in per cent is in the tables only.", len(large), changesPanel(r, "", large)),
	)
}
