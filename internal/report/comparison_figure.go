package report

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// FigureFormats lists the extensions that [WriteComparisonFigure] takes.
var FigureFormats = []string{".png", ".svg"}

// WriteComparisonFigure draws the road, the first truck's speed, and the power of the first and the last.
func WriteComparisonFigure(path string, c *track.Comparison) error {
	const maxSamples = 4000
	f := figure{
		width: 24 * vg.Centimeter, height: 6 * vg.Centimeter,
		panels: []*plot.Plot{newPanel("altitude, m"), newPanel("speed, km/h")},
	}
	shown := slices.Compact([]int{0, len(c.Trucks) - 1})
	for _, i := range shown {
		f.panels = append(f.panels, newPanel("truck "+strconv.Itoa(i+1)+" at the wheels, kW"))
	}
	geared := c.Trucks[0].HasGears()
	if geared {
		f.panels = append(f.panels, newPanel("gear of truck 1; 0 is neutral"))
	}
	f.panels[len(f.panels)-1].X.Label.Text = "distance, km"
	for series, o := range c.Outcomes {
		draw := func(panel, truck int, y func(track.Sample) float64) {
			var line plotter.XYs
			samples := o.Drives[truck].Samples
			for k := 0; k < len(samples); k += len(samples)/maxSamples + 1 {
				if s := samples[k]; s.Position >= 0 && s.Position <= c.Slopes.Length() {
					line = append(line, plotter.XY{X: s.Position / units.KM, Y: y(s)})
				}
			}
			addLine(f.panels[panel], line, lineStyle(series+min(panel, 1)))
		}
		if series == 0 {
			draw(0, 0, func(s track.Sample) float64 { return c.Slopes.Altitude(s.Position) })
		}
		draw(1, 0, func(s track.Sample) float64 { return s.Speed / units.KMH })
		for k, i := range shown {
			// Hard braking is cut off, because its power would flatten the rest of the line.
			minPower := -1.5 * c.Trucks[i].Power
			draw(2+k, i, func(s track.Sample) float64 { return max(s.Force*s.Speed, minPower) / units.Kilowatt })
		}
		if geared {
			draw(len(f.panels)-1, 0, func(s track.Sample) float64 { return float64(max(s.Gear, 0)) })
		}
		f.legend.addLine(o.Name, lineStyle(series+1))
	}
	_, err := f.write(path)
	return err
}
