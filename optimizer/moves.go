package optimizer

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// cliff is a grade on which every move takes traction, and down which none does.
const cliff = 1e3

// move is one way across a stage from a known speed.
type move struct {
	to, duration float64 // the duration is zero until it is priced
	cost         float64 // of fuel and toll, on the grade
	grade        float64
	ripple       float64
	hinges       int // where those of its trucks end in the table; zero while it has none
}

// hinge is a thermal truck's fuel for a move on any grade. The fuel is linear in
// traction, so it is the greater of climbing, less a saving that depends on the
// grade alone, and coasting (Eq. 23).
type hinge struct{ climbing, coasting float64 }

// row holds the moves from one speed.
type row struct {
	// controls are full power and then each truck's coasting, on the grade.
	controls []move
	grade    float64
	// moves go to grid speeds, falling from the cell top.
	moves []move
	top   int
}

// moveTable keeps the moves between grid speeds from stage to stage. A cell is
// the number of a grid speed, from the lowest of the plan.
type moveTable struct {
	*search
	length float64 // m, of the stages that it holds for
	first  float64 // steps from the anchor to cell 0
	rows   []row

	hinges  []hinge
	cliffs  [2]*search // the platoon going up and going down; nil unless hinges hold
	savings []float64  // kg for each truck, against the cliff
}

// offGrid is the cell of a border or a kink.
const offGrid = -1

func newMoveTable(p *search, stages []stage) *moveTable {
	const mostRows = 2000 // a table grows with the square of its rows
	lowest, highest := math.Inf(1), 0.0
	for k := range stages {
		lowest, highest = min(lowest, stages[k].lowest), max(highest, stages[k].highest)
	}
	t := &moveTable{search: p, first: math.Floor((lowest - p.anchor) / p.grid.SpeedStep)}
	t.rows = make([]row, int(min((highest-lowest)/p.grid.SpeedStep+3, mostRows)))
	geared := slices.ContainsFunc(p.platoon, func(m Member) bool { return m.Truck.Powertrain != nil })
	if !geared && (p.coordinated || p.grid.NodesOnly) { // the toll for speeding up depends on the grade too
		t.cliffs, t.savings = [2]*search{{platoon: p.platoon}, {platoon: p.platoon}}, make([]float64, len(p.platoon))
		t.cliffs[0].enter(cliff)
		t.cliffs[1].enter(-cliff)
	}
	return t
}

// cells appends those of some speeds.
func (t *moveTable) cells(cells []int, speeds []float64) []int {
	for _, speed := range speeds {
		steps := math.Round((speed - t.anchor) / t.grid.SpeedStep)
		if cell := int(steps - t.first); t.anchor+steps*t.grid.SpeedStep == speed && cell >= 0 && cell < len(t.rows) {
			cells = append(cells, cell)
		} else {
			cells = append(cells, offGrid)
		}
	}
	return cells
}

// turnTo readies the table for a stage.
func (t *moveTable) turnTo(s *stage) {
	if !sameLength(s.length, t.length) {
		t.length, t.hinges = s.length, t.hinges[:0]
		for i, r := range t.rows {
			t.rows[i] = row{controls: r.controls[:0], moves: r.moves[:0]}
		}
	}
	t.enter(s.grade)
	for i := range t.savings {
		truck := &t.platoon[i].Truck
		force := truck.Force(0, 0, vehicle.Conditions{Grade: cliff}) - truck.Force(0, 0, vehicle.Conditions{Grade: s.grade})
		t.savings[i] = truck.FuelPerJoule() * force * t.length
	}
}

// sameLength overlooks the rounding of the positions whose differences the lengths are.
func sameLength(a, b float64) bool { return math.Abs(a-b) < 1e-10*a }

// widen gives the row a move to a cell.
func (r *row) widen(cell int) {
	const room = 8
	switch {
	case len(r.moves) == 0:
		r.top, r.moves = cell, slices.Grow(r.moves, room)
	case cell > r.top:
		r.top, r.moves = cell, slices.Insert(r.moves, 0, make([]move, cell-r.top)...)
	}
	for len(r.moves) <= r.top-cell {
		r.moves = append(r.moves, move{})
	}
}

// price works a move out in full.
func (t *moveTable) price(m *move, from, to float64, s *stage) {
	m.to, m.duration, m.grade = to, travelTime(from, to, t.length), s.grade
	m.cost = t.fuelCost(from, to, m.duration, s)
}

// update brings a move of the table to a stage's grade.
func (t *moveTable) update(m *move, from, to float64, s *stage) {
	if m.duration == 0 || t.savings == nil {
		t.price(m, from, to, s)
		return
	}
	if m.hinges == 0 {
		for i := range t.platoon {
			t.hinges = append(t.hinges, hinge{
				climbing: t.cliffs[0].balance(i, (from+to)/2).Fuel(from, to, m.duration),
				coasting: t.cliffs[1].balance(i, (from+to)/2).Fuel(from, to, m.duration),
			})
		}
		m.hinges, m.ripple = len(t.hinges), t.toll(from, to, m.duration, 0, s)
	}
	kg := m.ripple
	for i, h := range t.hinges[m.hinges-len(t.savings) : m.hinges] {
		kg += max(h.climbing-t.savings[i], h.coasting)
	}
	m.cost, m.grade = t.fuelWeight*kg, s.grade
}
