package report

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/slipstream-sim/slipstream/internal/analysis"
)

// energyFigure has a stacked bar for each strategy, of where the engines' work went.
// A negative term, such as the energy drawn from a descent, stands left of zero.
func energyFigure(r *analysis.Results) []figure {
	const minVisible = 0.0005 // MJ/km
	strategies := r.Study.Strategies
	p := newPanel("")
	f := figure{
		name: "energy", panels: []*plot.Plot{p}, height: vg.Length(36 + 24*len(strategies)),
		caption: "Where the trucks' work at the wheels went, over whole trips. " +
			"Left of zero is what they drew from height or speed.",
	}
	leftEnds := make([]float64, len(strategies))
	rightEnds := make([]float64, len(strategies))
	for term := 1; term < len(analysis.EnergyMetrics); term++ { // the first term is the sum of the others
		var sample plot.Thumbnailer
		for row, strategy := range strategies {
			energy, _ := trucksMean(r, strategy, analysis.EnergyMetrics[term])
			if math.Abs(energy) < minVisible {
				continue
			}
			end := &rightEnds[row]
			if energy < 0 {
				end = &leftEnds[row]
			}
			bar := barSegment(row, *end, *end+energy)
			bar.Color = colours[term%len(colours)]
			p.Add(bar)
			*end += energy
			sample = bar
		}
		if sample != nil {
			f.legend = append(f.legend, legendEntry{energyLabels()[term], sample})
		}
	}
	var labels []string
	for _, strategy := range strategies {
		labels = append(labels, clip(strategy, 20))
	}
	labelRows(p, labels)
	p.X.Label.Text = "MJ/km"
	return []figure{f}
}

func barSegment(row int, from, to float64) *plotter.Polygon {
	const halfHeight = 0.33
	bottom, top := -float64(row)-halfHeight, -float64(row)+halfHeight
	corners := plotter.XYs{{X: from, Y: bottom}, {X: to, Y: bottom}, {X: to, Y: top}, {X: from, Y: top}}
	return &plotter.Polygon{XYs: []plotter.XYs{corners}}
}
