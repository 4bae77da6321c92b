package report

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// palette is Okabe and Ito's, which the colour-blind can tell apart, after a grey.
var palette = []color.RGBA{
	{170, 170, 170, 255}, {230, 159, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255},
	{213, 94, 0, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

// figure is a column of panels over one x axis.
type figure struct {
	name, caption string
	panels        []*plot.Plot
}

func newPanel(yLabel string) *plot.Plot {
	p := plot.New()
	p.Y.Label.Text = yLabel
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{235}, color.Gray{235}
	p.Add(grid)
	return p
}

// roundTicks marks an axis at multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	const most = 8
	exponent := math.Floor(math.Log10((high - low) / most))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high && len(ticks) <= most; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: cell.Number(i*step, max(-int(exponent), 0))})
	}
	return ticks
}

// lineStyle draws later series thinner, so that lines which coincide all show.
func lineStyle(series int) draw.LineStyle {
	return draw.LineStyle{Color: palette[series%len(palette)], Width: vg.Points([]float64{1, 2.6, 1.4, 1}[min(series, 3)])}
}

// addLine draws points, and leaves a hole wherever y is NaN.
func addLine(p *plot.Plot, points plotter.XYs, style draw.LineStyle) {
	start := 0
	for i := 0; i <= len(points); i++ {
		if i == len(points) || math.IsNaN(points[i].Y) {
			if i > start {
				p.Add(&plotter.Line{XYs: points[start:i], LineStyle: style})
			}
			start = i + 1
		}
	}
}

// save writes the figure as SVG and PNG, and returns the SVG.
func (f figure) save(dir string) (svg []byte, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	for _, format := range []string{"png", "svg"} {
		if svg, err = f.render(format); err != nil {
			return nil, err
		}
		if err := os.WriteFile(filepath.Join(dir, f.name+"."+format), svg, 0o666); err != nil {
			return nil, err
		}
	}
	return svg, nil
}

func (f figure) render(format string) ([]byte, error) {
	canvas, err := draw.NewFormattedCanvas(24*vg.Centimeter, vg.Length(len(f.panels))*6*vg.Centimeter, format)
	if err != nil {
		return nil, err
	}
	rows := make([][]*plot.Plot, len(f.panels))
	for i, p := range f.panels {
		p.X.Min, p.X.Max = f.panels[0].X.Min, f.panels[0].X.Max
		rows[i] = []*plot.Plot{p}
	}
	const pad = 3 * vg.Millimeter
	tiles := draw.Tiles{Rows: len(rows), Cols: 1, PadY: pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}
	for i, tile := range plot.Align(rows, tiles, draw.New(canvas)) {
		f.panels[i].Draw(tile[0])
	}
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}
