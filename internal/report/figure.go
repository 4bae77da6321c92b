package report

import (
	"bytes"
	"cmp"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// colours is Okabe and Ito's, which the colour-blind can tell apart, after a grey.
var colours = []color.RGBA{
	{170, 170, 170, 255}, {230, 159, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255},
	{213, 94, 0, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

const (
	// pageWidth is small enough for a figure's text to be read on a phone.
	pageWidth   = 14 * vg.Centimeter
	panelHeight = 4.4 * vg.Centimeter
	padding     = 2.5 * vg.Millimeter
	pngDPI      = 200
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// figure is a column of panels, below a legend and above a scale of colours if it has them.
type figure struct {
	name, caption string
	panels        []*plot.Plot
	width, height vg.Length // of a panel; zero suits the page
	separateX     bool      // the panels do not share their x axis
	legend        legend
	scale         *plot.Plot
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil // the figure is white already
	for _, style := range []*text.Style{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font = sans
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	p.Title.Padding, p.X.Label.Padding, p.Y.Label.Padding = 4, 2, 4
	return p
}

func newPanel(yLabel string) *plot.Plot {
	p := newPlot()
	p.Y.Label.Text = yLabel
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{235}, color.Gray{235}
	p.Add(grid)
	return p
}

// widen gives an axis a margin, and at least a span, so that a flat line is not blown up into noise.
func widen(axis *plot.Axis, span float64) {
	if axis.Min > axis.Max { // it has no data
		axis.Min, axis.Max = 0, span
	}
	extra := max(span-(axis.Max-axis.Min), 0.1*(axis.Max-axis.Min)) / 2
	axis.Min, axis.Max = axis.Min-extra, axis.Max+extra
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
	return draw.LineStyle{Color: colours[series%len(colours)], Width: vg.Points([]float64{1, 2.6, 1.4, 1}[min(series, 3)])}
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
	width, scaleHeight := cmp.Or(f.width, pageWidth), vg.Length(0)
	if f.scale != nil {
		scaleHeight = 1.5 * vg.Centimeter
	}
	legendHeight := f.legend.layOut(width, nil)
	const axisHeight = 0.6 * vg.Centimeter
	height := legendHeight + vg.Length(len(f.panels))*cmp.Or(f.height, panelHeight) + axisHeight + scaleHeight
	var out bytes.Buffer
	if format == "png" {
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI)) // it starts white
		f.draw(draw.New(canvas), legendHeight, scaleHeight)
		err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, canvas.Image())
		return out.Bytes(), err
	}
	canvas := vgsvg.New(width, height)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	f.draw(whole, legendHeight, scaleHeight)
	_, err := canvas.WriteTo(&out)
	return []byte(svgMends.Replace(out.String())), err
}

func (f figure) draw(whole draw.Canvas, legendHeight, scaleHeight vg.Length) {
	width, height := whole.Size().X, whole.Size().Y
	f.legend.layOut(width, &whole)
	f.drawPanels(draw.Crop(whole, 0, 0, scaleHeight, -legendHeight))
	if f.scale != nil {
		f.scale.Draw(draw.Crop(whole, width/4, -width/6, padding, scaleHeight-height))
	}
}

var svgMends = strings.NewReplacer(
	"font-family:Liberation Sans", "font-family:Liberation Sans,Arial,sans-serif", // few readers have the first, and Arial has its widths
	"<image ", `<image preserveAspectRatio="none" `, // or a raster would not fill its axes
)

func (f figure) drawPanels(canvas draw.Canvas) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range f.panels {
		low, high = min(low, p.X.Min), max(high, p.X.Max)
	}
	rows := make([][]*plot.Plot, len(f.panels))
	for i, p := range f.panels {
		if rows[i] = []*plot.Plot{p}; !f.separateX {
			p.X.Min, p.X.Max = low, high
		}
	}
	tiles := draw.Tiles{Rows: len(rows), Cols: 1, PadY: padding, PadTop: padding, PadBottom: padding, PadLeft: padding, PadRight: 2 * padding}
	for i, tile := range plot.Align(rows, tiles, canvas) {
		f.panels[i].Draw(tile[0])
	}
}
