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

// intervalsKey ends the caption of a figure that has intervals.
const intervalsKey = " Bars are 95 % intervals. A hollow marker is no detectable change."

// marker is hollow for a change whose interval spans zero.
func marker(at plotter.XY, e stats.Estimate, colour color.Color) []plot.Plotter {
	disc := func(c color.Color, radius vg.Length) *plotter.Scatter {
		style := draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}
		return &plotter.Scatter{XYs: plotter.XYs{at}, GlyphStyle: style}
	}
	if e.Verdict() == stats.Undetected {
		return []plot.Plotter{disc(colour, 3), disc(color.White, 1.9)}
	}
	return []plot.Plotter{disc(colour, 3)}
}

// intervalStyle has a strategy's colour, at the same width for all strategies.
func intervalStyle(s *spec.Study, strategy string) draw.LineStyle {
	style := strategyStyle(s, strategy)
	style.Width = 1.3
	return style
}

// labelRows names the rows of a panel, which lie at y = 0, −1, −2 and so on, and draws the line x = 0 through them.
func labelRows(p *plot.Plot, labels []string) {
	var ticks plot.ConstantTicks
	for row, label := range labels {
		ticks = append(ticks, plot.Tick{Value: -float64(row), Label: label})
	}
	addLine(p, plotter.XYs{{Y: 0.5}, {Y: 0.5 - float64(len(labels))}}, zeroLine)
	p.Y.Tick.Marker = ticks
	p.Y.Tick.Length = 0
	p.Y.Width = 0
}

// changesPanel has a row for each quantity that has a change, and in it an interval for each strategy.
// It is nil if there is no such row.
func changesPanel(r *analysis.Results, quantities []quantity) *plot.Plot {
	const rowHeight = 0.7
	p := newPanel("")
	strategies := r.Study.Compared()
	var labels []string
	for _, q := range quantities {
		middle := -float64(len(labels))
		drawn := false
		for i, strategy := range strategies {
			e, found := r.Find(q.key(strategy, r.Study.Baseline()))
			if !found {
				continue
			}
			style := intervalStyle(r.Study, strategy)
			y := middle + rowHeight*(0.5-(float64(i)+0.5)/float64(len(strategies)))
			if !math.IsNaN(e.Low) {
				addLine(p, plotter.XYs{{X: e.Low, Y: y}, {X: e.High, Y: y}}, style)
			}
			p.Add(marker(plotter.XY{X: e.Mean, Y: y}, e, style.Color)...)
			drawn = true
		}
		if drawn {
			labels = append(labels, q.name)
		}
	}
	if labels == nil {
		return nil
	}
	labelRows(p, labels)
	p.X.Label.Text = "change against " + r.Study.Baseline() + ", %"
	widen(&p.X, 1)
	return p
}

// changesFigure returns one figure, or none if no quantity has a change.
func changesFigure(r *analysis.Results, name, caption string, quantities []quantity) []figure {
	panel := changesPanel(r, quantities)
	if panel == nil {
		return nil
	}
	strategies := r.Study.Compared()
	pointsPerRow := max(8*len(strategies)+6, 18)
	f := figure{
		name: name, caption: caption, panels: []*plot.Plot{panel},
		height: vg.Length(50 + len(quantities)*pointsPerRow),
	}
	if len(r.Seeds) > 1 {
		f.caption += intervalsKey
	}
	for _, strategy := range strategies {
		f.legend.addLine(strategy, intervalStyle(r.Study, strategy))
	}
	return []figure{f}
}

func headlineFigure(r *analysis.Results) []figure {
	return changesFigure(r, "changes", "Changes over the trips.", headlineOf(r).withOverall())
}

func carFigures(r *analysis.Results) []figure {
	const maxMargin = 100 // percentage points
	byFigure := map[carFigure][]quantity{}
	for _, m := range impactMetrics {
		byFigure[m.figure] = append(byFigure[m.figure],
			quantity{analysis.GroupCars, m.metric, m.name + ", all"},
			quantity{analysis.GroupCarsMet, m.metric, m.name + ", met"})
	}
	tooUncertain := func(q quantity) bool {
		return slices.ContainsFunc(r.Study.Compared(), func(strategy string) bool {
			e, _ := r.Find(q.key(strategy, r.Study.Baseline()))
			return e.Margin() > maxMargin
		})
	}
	const (
		ofSmall = "The effect on all cars, and on those that met a controlled truck."
		ofLarge = "The same for how they drove. " +
			"What is too rare or too uncertain for a change in per cent is in the tables only."
	)
	return slices.Concat(
		changesFigure(r, "cars", ofSmall, byFigure[smallChanges]),
		changesFigure(r, "cars-conduct", ofLarge, slices.DeleteFunc(byFigure[largeChanges], tooUncertain)),
	)
}
