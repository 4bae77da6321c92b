package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// legend stands above the panels, where it hides no data.
type legend []legendEntry

type legendEntry struct {
	label  string
	sample plot.Thumbnailer
}

func (l *legend) addLine(label string, style draw.LineStyle) {
	*l = append(*l, legendEntry{label, &plotter.Line{LineStyle: style}})
}

// layOut returns the height that the entries take. It draws them too if it is given a canvas.
func (l legend) layOut(width vg.Length, canvas *draw.Canvas) vg.Length {
	if len(l) == 0 {
		return 0
	}
	const line, sample, space = 14, 16, 4 // points
	style := textStyle(draw.XLeft)
	x := padding
	depth := padding + line
	for _, entry := range l {
		label := clip(entry.label, 40)
		length := sample + space + style.Width(label)
		if x > padding && x+length > width-padding {
			x = padding
			depth += line
		}
		if canvas != nil {
			y := canvas.Max.Y - depth + line/2
			box := vg.Rectangle{Min: vg.Point{X: x, Y: y - space}, Max: vg.Point{X: x + sample, Y: y + space}}
			entry.sample.Thumbnail(&draw.Canvas{Canvas: canvas.Canvas, Rectangle: box})
			canvas.FillText(style, vg.Point{X: x + sample + space, Y: y}, label)
		}
		x += length + 3*space
	}
	return depth
}

func textStyle(align text.XAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: sans, Handler: plot.DefaultTextHandler,
		XAlign: align, YAlign: draw.YCenter,
	}
}

// clip shortens a user's text that would crowd out the figure.
func clip(label string, length int) string {
	if runes := []rune(label); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return label
}

// strategyStyle gives each built-in strategy the same line in every study.
func strategyStyle(s *spec.Study, strategy string) draw.LineStyle {
	isBuiltIn := func(name string) bool { return slices.Contains(spec.BuiltInStrategies, name) }
	custom := slices.DeleteFunc(slices.Clone(s.Strategies), isBuiltIn)
	series := slices.Index(slices.Concat(spec.BuiltInStrategies, custom), strategy)
	style := lineStyle(series)
	if series >= len(colours) {
		style.Dashes = []vg.Length{vg.Length(2 * (series / len(colours))), 2}
	}
	return style
}
