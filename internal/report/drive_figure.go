package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/units"
)

var planLine = draw.LineStyle{Color: color.Black, Width: 0.9, Dashes: []vg.Length{3, 3}}

// overDistance thins a long trace, but keeps the extremes of what it drops, so that hard braking still shows.
func overDistance(trace []record.TracePoint, y func(*record.TracePoint) float64) (line plotter.XYs) {
	for part := range slices.Chunk(trace, 2*len(trace)/maxPoints+1) {
		low, high := 0, 0
		for i := range part {
			if y(&part[i]) < y(&part[low]) {
				low = i
			} else if y(&part[i]) > y(&part[high]) {
				high = i
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			line = append(line, plotter.XY{X: part[i].Distance / units.KM, Y: y(&part[i])})
		}
	}
	return line
}

// panel draws one truck under every strategy.
func (d *drives) panel(id, label string, span float64, y func(*record.TracePoint) float64) *plot.Plot {
	p := newPanel(label)
	for _, strategy := range d.Study.Strategies {
		addLine(p, overDistance(d.by[strategy].traces[id], y), strategyStyle(d.Study, strategy))
	}
	widen(&p.Y, span)
	return p
}

func (d *drives) figure(name, caption, xLabel string, panels ...*plot.Plot) figure {
	f := figure{name: name, caption: caption, panels: panels}
	panels[len(panels)-1].X.Label.Text = xLabel
	for _, strategy := range d.Study.Strategies {
		f.legend.addLine(strategy, strategyStyle(d.Study, strategy))
	}
	return f
}

func (d *drives) exampleFigure(e example, what string, panels ...*plot.Plot) figure {
	caption := fmt.Sprintf("%s of %s, a %s of median distance, under each strategy with seed %d.",
		what, e.id, e.kind, d.seed)
	return d.figure(e.kind, caption, "distance driven, km", panels...)
}

func speedOf(p *record.TracePoint) float64   { return p.Speed / units.KMH }
func plannedOf(p *record.TracePoint) float64 { return p.Planned / units.KMH }
func accelOf(p *record.TracePoint) float64   { return p.Accel }
func gapOf(p *record.TracePoint) float64     { return p.Gap }
func hasPlan(p record.TracePoint) bool       { return !math.IsNaN(p.Planned) }

// speedFigure shows a leader, as plans are made by leaders.
func (d *drives) speedFigure() []figure {
	if len(d.examples) == 0 {
		return nil
	}
	e := d.examples[0]
	speeds := d.panel(e.id, "speed, km/h", 10, speedOf)
	planned := false
	var longest []record.TracePoint
	for _, strategy := range d.Study.Strategies {
		trace := d.by[strategy].traces[e.id]
		addLine(speeds, overDistance(trace, plannedOf), planLine)
		planned = planned || slices.ContainsFunc(trace, hasPlan)
		if len(trace) > 0 && (longest == nil || trace[len(trace)-1].Distance > longest[len(longest)-1].Distance) {
			longest = trace
		}
	}
	f := d.exampleFigure(e, "The road's height, and the speed and acceleration", profilePanel(longest), speeds,
		d.panel(e.id, "acceleration, m/s²", 0.5, accelOf))
	if planned {
		f.legend.addLine("planned", planLine)
		f.caption += " Where traffic holds the truck back, its plan starts afresh again and again."
	} else {
		f.caption += " It made no plan."
	}
	return []figure{f}
}

// profilePanel draws the height of the road, from the slopes that a truck drove over.
func profilePanel(trace []record.TracePoint) *plot.Plot {
	p := newPanel("height, m")
	var heights plotter.XYs
	height := 0.0
	for i, at := range trace {
		if i > 0 {
			height += (at.Distance - trace[i-1].Distance) * (at.Grade + trace[i-1].Grade) / 2
		}
		if i%(len(trace)/maxPoints+1) == 0 {
			heights = append(heights, plotter.XY{X: at.Distance / units.KM, Y: height})
		}
	}
	addLine(p, heights, draw.LineStyle{Color: color.Gray{70}, Width: 1.3})
	widen(&p.Y, 10)
	return p
}

func (d *drives) gapFigures() (figures []figure) {
	if len(d.examples) > 1 {
		e := d.examples[1]
		figures = append(figures, d.exampleFigure(e, "The speed, and the gap to any vehicle within 250 m ahead,",
			d.panel(e.id, "speed, km/h", 10, speedOf), d.panel(e.id, "gap ahead, m", 10, gapOf)))
	}
	return append(figures, d.timeGapFigure())
}

// timeGapFigure draws the cumulative distribution of the trucks' time gaps.
func (d *drives) timeGapFigure() figure {
	p := newPanel("share of the time, %")
	for _, strategy := range d.Study.Strategies {
		line := plotter.XYs{{X: 0, Y: 0}}
		sum := 0.0
		for i, count := range d.by[strategy].gaps {
			sum += count
			line = append(line, plotter.XY{X: float64(i+1) * gapStep, Y: sum / d.by[strategy].moving / units.Percent})
		}
		addLine(p, line, strategyStyle(d.Study, strategy))
	}
	p.Y.Max = max(1.05*p.Y.Max, 10)
	caption := fmt.Sprintf("How much of their time above %g km/h all trucks kept less than a given time gap, "+
		"from bumper to bumper, with seed %d.", math.Round(minGapSpeed/units.KMH), d.seed)
	f := d.figure("gaps", caption, "time gap, s", p)
	f.height = 5.5 * vg.Centimeter
	return f
}

func (d *drives) platoonFigure() []figure {
	p := newPanel("trucks in a platoon, %")
	f := figure{name: "platoons", panels: []*plot.Plot{p}, height: 5.5 * vg.Centimeter}
	for _, strategy := range d.Study.Strategies {
		if d.Total(strategy).MaxPlatoonSize == 0 || d.corridor.Length == 0 {
			continue
		}
		var line plotter.XYs
		for i, stretch := range d.by[strategy].along {
			middle := (float64(i) + 0.5) / stretches * d.corridor.Length
			line = append(line, plotter.XY{X: middle / units.KM, Y: stretch.inPlatoon / stretch.all / units.Percent})
		}
		addLine(p, line, strategyStyle(d.Study, strategy))
		f.legend.addLine(strategy, strategyStyle(d.Study, strategy))
	}
	if f.legend == nil {
		return nil
	}
	p.X.Label.Text = "position, km"
	p.X.Min = 0
	p.Y.Min, p.Y.Max = 0, 102
	f.caption = fmt.Sprintf("The share of trucks that are in a platoon, along their main route, with seed %d.", d.seed)
	return []figure{f}
}
