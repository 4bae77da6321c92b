package report

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	rasterColumns, rasterRows = 720, 400
	// topSpeed, in km/h, ends the scale of colours. It is fixed, so that any two diagrams can be compared.
	topSpeed = 130
)

// timeSpaceFigures has a diagram of the trucks' main route for each strategy.
func (d *drives) timeSpaceFigures() (figures []figure, err error) {
	if d.corridor.Length == 0 || d.to <= d.from {
		return nil, nil
	}
	colours := palette.Reverse(moreland.SmoothBlueRed())
	colours.SetMax(topSpeed)
	for i, strategy := range d.Study.Strategies {
		speeds, err := d.speedRaster(strategy, colours)
		if err != nil {
			return nil, err
		}
		trucks := d.by[strategy]
		p := newPlot()
		p.Add(plotter.NewImage(speeds, d.from/units.Minute, 0, d.to/units.Minute, d.corridor.Length/units.KM))
		for _, path := range trucks.paths {
			for k := range path {
				path[k] = plotter.XY{X: path[k].X / units.Minute, Y: path[k].Y / units.KM}
			}
			addLine(p, path, draw.LineStyle{Color: color.NRGBA{A: 150}, Width: 0.3})
		}
		p.Title.Text = clip(strategy, 60)
		p.X.Label.Text = "time, min"
		p.Y.Label.Text = "position, km"

		lines := "the trucks"
		if len(trucks.paths) < trucks.trucks {
			lines = fmt.Sprintf("%d of the %d trucks", len(trucks.paths), trucks.trucks)
		}
		figures = append(figures, figure{
			name:   fmt.Sprintf("time-space-%d", i+1),
			panels: []*plot.Plot{p},
			height: 6.5 * vg.Centimeter,
			scale:  speedScale(colours),
			caption: fmt.Sprintf("Traffic under %s with seed %d, from edge %s to %s. Lines are %s, and white is empty road.",
				strategy, d.seed, d.corridor.First, d.corridor.Last, lines),
		})
	}
	return figures, nil
}

func speedScale(colours palette.ColorMap) *plot.Plot {
	p := newPlot()
	p.Add(&plotter.ColorBar{ColorMap: colours, Colors: 256})
	p.HideY()
	p.X.Label.Text = "mean speed of all vehicles, km/h"
	p.X.Padding = 0
	return p
}

// speedRaster colours each pixel of time and position by the mean speed of all vehicles.
func (d *drives) speedRaster(strategy string, colours palette.ColorMap) (image.Image, error) {
	// cover returns the pixels that a part of an axis falls on, which are at least one.
	cover := func(from, to, length float64, pixels int) (first, end int) {
		first = int(math.Round(from / length * float64(pixels)))
		end = max(int(math.Round(to/length*float64(pixels))), first+1)
		return max(first, 0), min(end, pixels)
	}
	sums := make([]struct{ speed, samples float64 }, rasterColumns*rasterRows)
	err := record.Traffic.Read(d.RunDir(strategy, d.seed), func(c *record.TrafficCell) {
		start, onCorridor := d.corridor.Starts[c.Edge]
		if !onCorridor {
			return
		}
		left, right := cover(c.Time-d.from, c.Time+record.TrafficPeriod-d.from, d.to-d.from, rasterColumns)
		bottom, top := cover(start+c.From, start+c.To, d.corridor.Length, rasterRows)
		for row := bottom; row < top; row++ {
			for column := left; column < right; column++ {
				sum := &sums[(rasterRows-1-row)*rasterColumns+column]
				sum.speed += c.Speed * c.Samples
				sum.samples += c.Samples
			}
		}
	})
	// A colour for each km/h, and white, make a small file.
	shades := make(color.Palette, topSpeed+1)
	for speed := range shades {
		shades[speed], _ = colours.At(float64(speed)) // it is within the scale
	}
	raster := image.NewPaletted(image.Rect(0, 0, rasterColumns, rasterRows), append(shades, color.White))
	for i, sum := range sums {
		raster.Pix[i] = topSpeed + 1 // white
		if sum.samples > 0 {
			raster.Pix[i] = uint8(min(math.Round(sum.speed/sum.samples/units.KMH), topSpeed))
		}
	}
	return raster, err
}
