package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
)

// prices are those of the moves that gain one number of nodes, by the node that they start from.
type prices struct {
	fuels     []float64 // infinite beyond power or brakes; nil if all are
	relief    float64   // to be taken off each
	durations []float64
}

func newPrices(nodes int) prices {
	return prices{fuels: make([]float64, nodes), durations: make([]float64, nodes)}
}

// diagonal holds such moves for any grade. On most grades, all trucks pull in all of
// them or in none, and the platoon's fuel is that on one of the cliffs less a constant.
type diagonal struct {
	durations []float64
	up, down  []float64 // the platoon's fuel on the cliffs
	fuels     []float64 // and on the grade
	grade     float64
	trucks    []truckDiagonal
}

// truckDiagonal holds two reliefs for each move. From the first on, a truck has the power for
// the move. From the second on, it needs no traction for it.
type truckDiagonal struct{ possible, free thresholds }

// thresholds holds a relief for each node, and the range of them all.
type thresholds struct {
	each     []float64
	min, max float64
}

func (t *thresholds) set(node int, relief float64) {
	t.each[node] = relief
	t.min, t.max = quick.Min(t.min, relief), quick.Max(t.max, relief)
}

// newDiagonal returns a diagonal in which no move is allowed yet.
func newDiagonal(nodes, trucks int) diagonal {
	row := func() []float64 { return make([]float64, nodes) }
	d := diagonal{durations: row(), up: row(), down: row(), grade: math.NaN(), trucks: make([]truckDiagonal, trucks)}
	for i := range nodes {
		d.up[i], d.down[i] = math.Inf(1), math.Inf(1)
	}
	for i := range d.trucks {
		d.trucks[i] = truckDiagonal{
			possible: thresholds{row(), math.Inf(1), math.Inf(-1)},
			free:     thresholds{row(), math.Inf(1), math.Inf(-1)},
		}
	}
	return d
}

func (d *diagonal) allow(node int) { d.up[node], d.down[node] = 0, 0 }

// add gives an allowed move a truck's part.
func (d *diagonal) add(node, truck int, h hinge, shortfall float64) {
	t := &d.trucks[truck]
	d.up[node] += h.up
	d.down[node] += h.down
	t.possible.set(node, shortfall)
	t.free.set(node, h.up-h.down)
}

// on returns the prices on a grade, which gives each truck a relief.
func (d *diagonal) on(grade float64, reliefs []relief) prices {
	if grade == d.grade {
		return prices{d.fuels, 0, d.durations}
	}
	allPull, nonePulls := true, true
	total := 0.0
	for i, r := range reliefs {
		t := &d.trucks[i]
		if r.accel < t.possible.min {
			return prices{}
		}
		possible := r.accel >= t.possible.max
		allPull = allPull && possible && r.fuel <= t.free.min
		nonePulls = nonePulls && possible && r.fuel >= t.free.max
		total += r.fuel
	}
	switch {
	case allPull:
		return prices{d.up, total, d.durations}
	case nonePulls:
		return prices{d.down, 0, d.durations}
	}
	d.grade = grade
	d.fuels = append(d.fuels[:0], d.down...)
	for i, r := range reliefs {
		d.trucks[i].addTraction(d.fuels, r)
	}
	return prices{d.fuels, 0, d.durations}
}

// addTraction adds what the truck burns beyond its fuel down the cliff.
func (t *truckDiagonal) addTraction(fuels []float64, r relief) {
	if r.fuel < t.free.max {
		for i, free := range t.free.each[:len(fuels)] {
			if free > r.fuel {
				fuels[i] += free - r.fuel
			}
		}
	}
	if r.accel < t.possible.max {
		for i, possible := range t.possible.each[:len(fuels)] {
			if possible > r.accel {
				fuels[i] = math.Inf(1)
			}
		}
	}
}
