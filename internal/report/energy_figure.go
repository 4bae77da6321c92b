package report

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/record"
)

// energyFigure stacks what the engines' work went into. What the trucks drew from height or speed stands left of zero.
func energyFigure(r *analysis.Results) []figure {
	const halfWidth, visible = 0.33, 0.0005 // MJ/km
	p, strategies := newPanel(""), r.Study.Strategies
	f := figure{
		name: "energy", panels: []*plot.Plot{p}, height: vg.Length(36 + 24*len(strategies)),
		caption: "Where the trucks' work at the wheels went, over whole trips. Left of zero is what they drew from height or speed.",
	}
	ends := make([][2]float64, len(strategies))
	for series, term := range record.EnergyTerms[1:] {
		var sample plot.Thumbnailer
		for i, strategy := range strategies {
			e, _ := r.Find(quantity{analysis.GroupTrucks, analysis.EnergyMetrics[series+1], ""}.key(strategy, ""))
			if math.Abs(e.Mean) < visible {
				continue
			}
			end := &ends[i][0]
			if e.Mean < 0 {
				end = &ends[i][1]
			}
			from, y := *end, -float64(i)
			*end += e.Mean
			bar := &plotter.Polygon{Color: colours[(series+1)%len(colours)], XYs: []plotter.XYs{{
				{X: from, Y: y - halfWidth}, {X: *end, Y: y - halfWidth}, {X: *end, Y: y + halfWidth}, {X: from, Y: y + halfWidth},
			}}}
			p.Add(bar)
			sample = bar
		}
		if sample != nil {
			f.legend = append(f.legend, legendEntry{strings.ReplaceAll(term.Name, "_", " "), sample})
		}
	}
	var ticks plot.ConstantTicks
	for i, strategy := range strategies {
		ticks = append(ticks, plot.Tick{Value: -float64(i), Label: clip(strategy, 20)})
	}
	addLine(p, plotter.XYs{{Y: 0.5}, {Y: 0.5 - float64(len(strategies))}}, zeroLine)
	p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width, p.X.Label.Text = ticks, 0, 0, "MJ/km"
	return []figure{f}
}
