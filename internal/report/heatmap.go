package report

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/stats"
)

func heatMap(o *resultdir.Outcome, strategy string, across, up int) figure {
	sweep, quantities := o.Study.Sweep, headline(lastPoint(o).Results)
	f := figure{caption: fmt.Sprintf("Changes under %s in per cent against %s%s. Blue is less and red is more. A white cell with its figure in brackets is no detectable change.",
		strategy, o.Study.Baseline(), othersAtLast(sweep, across, up))}
	columns, xTicks := categories(sweep[across])
	rows, yTicks := categories(sweep[up])
	f.height = vg.Length(70 + min(20*max(len(rows), 3), 240))
	for _, q := range quantities {
		cells, indices := heatCells{columns: len(columns), rows: len(rows)}, sweep.Indices(len(o.Points)-1)
		for _, indices[up] = range rows {
			for _, indices[across] = range columns {
				if e, found := o.Points[sweep.Point(indices)].Find(q.key(strategy, o.Study.Baseline())); found {
					cells.values = append(cells.values, e)
				}
			}
		}
		if len(cells.values) < len(rows)*len(columns) || o.Study.Baseline() == "" {
			continue
		}
		p := newPlot()
		p.Add(cells)
		p.Title.Text, p.X.Label.Text, p.Y.Label.Text = clip(strategy, 30)+": "+q.name+", %", clip(sweep[across].Key, 60), strings.Replace(clip(sweep[up].Key, 40), ".", ".\n", 1)
		p.X.Tick.Marker, p.Y.Tick.Marker = xTicks, yTicks
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -0.5, float64(len(columns))-0.5, -0.5, float64(len(rows))-0.5
		f.panels = append(f.panels, p)
	}
	return f
}

// categories sets an axis' values at even distances.
func categories(axis spec.Axis) (order []int, ticks plot.ConstantTicks) {
	labels := axis.Labels()
	order, _, _ = sorted(labels)
	x, inOrder := make([]float64, len(order)), make([]string, len(order))
	for i, index := range order {
		x[i], inOrder[i] = float64(i), labels[index]
	}
	return order, labelTicks(x, inOrder)
}

// heatCells draws changes row by row, each with its figure if that fits.
type heatCells struct {
	columns, rows int
	values        []stats.Estimate
}

func (h heatCells) Plot(canvas draw.Canvas, p *plot.Plot) {
	largest := 1.0 // per cent, so that a trifle is not drawn in full colour
	for _, e := range h.values {
		largest = max(largest, math.Abs(e.Mean))
	}
	scale := moreland.SmoothBlueRed()
	scale.SetMin(-1.25 * largest) // the ends are too dark for black text
	scale.SetMax(1.25 * largest)
	toX, toY := p.Transforms(&canvas)
	for i, e := range h.values {
		x, y := float64(i%h.columns), float64(i/h.columns)
		corners := []vg.Point{{X: toX(x - 0.5), Y: toY(y - 0.5)}, {X: toX(x + 0.5), Y: toY(y - 0.5)}, {X: toX(x + 0.5), Y: toY(y + 0.5)}, {X: toX(x - 0.5), Y: toY(y + 0.5)}}
		label := "(" + signed(e.Mean, 1) + ")"
		if e.Verdict() != stats.Undetected {
			fill, _ := scale.At(e.Mean) // it is within the scale
			canvas.FillPolygon(fill, corners)
			label = signed(e.Mean, decimalsFor(e, 1))
		}
		canvas.StrokeLines(draw.LineStyle{Color: color.Gray{200}, Width: 0.5}, append(corners, corners[0]))
		if style := textStyle(draw.XCenter); style.Width(label) < corners[1].X-corners[0].X && style.Height(label) < corners[2].Y-corners[1].Y {
			canvas.FillText(style, vg.Point{X: toX(x), Y: toY(y)}, label)
		}
	}
}
