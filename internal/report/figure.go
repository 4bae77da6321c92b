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
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// colours is a grey, followed by the palette of Okabe and Ito, which colour-blind readers can tell apart.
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
	maxTicks    = 8
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// figure is a column of panels that share their x axis. It may have a legend above them, and a colour scale below.
type figure struct {
	name, caption string
	panels        []*plot.Plot
	width, height vg.Length // of a panel; zero suits the page
	legend        legend
	scale         *plot.Plot
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil // the figure is white already
	p.Title.TextStyle.Font = sans
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans
		axis.Tick.Label.Font = sans
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	p.Title.Padding = 4
	p.X.Label.Padding = 2
	p.Y.Label.Padding = 4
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

// isEmpty reports whether nothing has been drawn along an axis.
func isEmpty(axis *plot.Axis) bool { return axis.Min > axis.Max }

// widen gives an axis a margin and a minimum span, so that the noise of a flat line is not magnified.
func widen(axis *plot.Axis, span float64) {
	if isEmpty(axis) {
		axis.Min, axis.Max = 0, span
	}
	extra := max(span-(axis.Max-axis.Min), 0.1*(axis.Max-axis.Min)) / 2
	axis.Min, axis.Max = axis.Min-extra, axis.Max+extra
}

// roundTicks marks an axis at multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	exponent := math.Floor(math.Log10((high - low) / maxTicks))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > maxTicks {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high && len(ticks) <= maxTicks; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: cell.Number(i*step, max(-int(exponent), 0))})
	}
	return ticks
}

// lineStyle draws later series thinner, so that lines which coincide all show.
func lineStyle(series int) draw.LineStyle {
	widths := []vg.Length{1, 2.6, 1.4, 1}
	return draw.LineStyle{Color: colours[series%len(colours)], Width: widths[min(series, len(widths)-1)]}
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
	if _, err := f.write(filepath.Join(dir, f.name+".png")); err != nil {
		return nil, err
	}
	return f.write(filepath.Join(dir, f.name+".svg"))
}

// write takes the format from the path's extension, and returns the file's content.
func (f figure) write(path string) ([]byte, error) {
	content, err := f.render(strings.ToLower(filepath.Ext(path))[1:])
	if err != nil {
		return nil, err
	}
	return content, os.WriteFile(path, content, 0o666)
}

func (f figure) render(format string) ([]byte, error) {
	width := cmp.Or(f.width, pageWidth)
	var scaleHeight vg.Length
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
	return []byte(svgFixes.Replace(out.String())), err
}

func (f figure) draw(whole draw.Canvas, legendHeight, scaleHeight vg.Length) {
	width, height := whole.Size().X, whole.Size().Y
	f.legend.layOut(width, &whole)
	f.drawPanels(draw.Crop(whole, 0, 0, scaleHeight, -legendHeight))
	if f.scale != nil {
		f.scale.Draw(draw.Crop(whole, width/4, -width/6, padding, scaleHeight-height))
	}
}

var svgFixes = strings.NewReplacer(
	// Few readers have Liberation Sans. Arial's letters have the same widths.
	"font-family:Liberation Sans", "font-family:Liberation Sans,Arial,sans-serif",
	// Without this, a raster would keep its proportions and not fill its axes.
	"<image ", `<image preserveAspectRatio="none" `,
)

func (f figure) drawPanels(canvas draw.Canvas) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range f.panels {
		low, high = min(low, p.X.Min), max(high, p.X.Max)
	}
	rows := make([][]*plot.Plot, len(f.panels))
	for i, p := range f.panels {
		rows[i] = []*plot.Plot{p}
		p.X.Min, p.X.Max = low, high
	}
	tiles := draw.Tiles{
		Rows: len(rows), Cols: 1,
		PadY: padding, PadTop: padding, PadBottom: padding, PadLeft: padding, PadRight: 2 * padding,
	}
	for i, tile := range plot.Align(rows, tiles, canvas) {
		f.panels[i].Draw(tile[0])
	}
}
