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
	"github.com/slipstream-sim/slipstream/internal/stats"
)

// heatMap draws the headline's changes over two axes of a sweep. Without a baseline it has no panels.
func heatMap(o *resultdir.Outcome, strategy string, across, up int) figure {
	sweep, baseline := o.Study.Sweep, o.Study.Baseline()
	if baseline == "" {
		return figure{}
	}
	columns, xTicks := categories(sweep[across].Labels())
	rows, yTicks := categories(sweep[up].Labels())
	f := figure{
		caption: fmt.Sprintf("Changes under %s in per cent against %s%s. Blue is less and red is more. "+
			"A white cell with its figure in brackets is no detectable change.",
			strategy, baseline, describeFixedKeys(sweep, across, up)),
		height: vg.Length(70 + min(20*max(len(rows), 3), 240)),
	}

	var points []*resultdir.Point // row by row
	indices := sweep.Indices(len(o.Points) - 1)
	for _, row := range rows {
		for _, column := range columns {
			indices[up], indices[across] = row, column
			points = append(points, o.Points[sweep.Point(indices)])
		}
	}
	for _, q := range headlineOf(lastPoint(o).Results).trucksAndCars() {
		grid := heatGrid{columns: len(columns)}
		for _, point := range points {
			if e, found := point.Find(q.key(strategy, baseline)); found {
				grid.changes = append(grid.changes, e)
			}
		}
		if len(grid.changes) < len(points) {
			continue
		}
		p := newPlot()
		p.Add(grid)
		p.Title.Text = clip(strategy, 30) + ": " + q.name + ", %"
		setCategories(&p.X, clip(sweep[across].Key, 60), xTicks)
		setCategories(&p.Y, strings.Replace(clip(sweep[up].Key, 40), ".", ".\n", 1), yTicks)
		f.panels = append(f.panels, p)
	}
	return f
}

// categories sets the values of a swept key at 0, 1, 2 and so on. It returns which value stands at each place.
func categories(labels []string) (order []int, ticks plot.ConstantTicks) {
	values, _ := axisValues(labels)
	order = risingOrder(values)
	var places []float64
	var sorted []string
	for place, index := range order {
		places = append(places, float64(place))
		sorted = append(sorted, labels[index])
	}
	return order, labelTicks(places, sorted)
}

func setCategories(axis *plot.Axis, label string, ticks plot.ConstantTicks) {
	axis.Label.Text = label
	axis.Tick.Marker = ticks
	axis.Min, axis.Max = -0.5, float64(len(ticks))-0.5
}

// heatGrid is a [plot.Plotter] that draws a coloured cell for each change, with its number if that fits.
type heatGrid struct {
	columns int
	changes []stats.Estimate // row by row
}

func (h heatGrid) Plot(canvas draw.Canvas, p *plot.Plot) {
	largest := 1.0 // per cent, so that a tiny change is not drawn in full colour
	for _, e := range h.changes {
		largest = max(largest, math.Abs(e.Mean))
	}
	scale := moreland.SmoothBlueRed()
	scale.SetMin(-1.25 * largest) // the ends of the scale are too dark for black text
	scale.SetMax(1.25 * largest)

	toX, toY := p.Transforms(&canvas)
	for i, e := range h.changes {
		x, y := float64(i%h.columns), float64(i/h.columns)
		left, right := toX(x-0.5), toX(x+0.5)
		bottom, top := toY(y-0.5), toY(y+0.5)
		corners := []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}
		label := "(" + signed(e.Mean, 1) + ")"
		if e.Verdict() != stats.Undetected {
			fill, _ := scale.At(e.Mean) // it is within the scale
			canvas.FillPolygon(fill, corners)
			label = signed(e.Mean, decimalsFor(e, 1))
		}
		canvas.StrokeLines(draw.LineStyle{Color: color.Gray{200}, Width: 0.5}, append(corners, corners[0]))
		if style := textStyle(draw.XCenter); style.Width(label) < right-left && style.Height(label) < top-bottom {
			canvas.FillText(style, vg.Point{X: toX(x), Y: toY(y)}, label)
		}
	}
}
