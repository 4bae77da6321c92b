package optimizer

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// cliff is a grade up which every move takes traction, and down which none does.
	cliff = 1e3
	// The table has this many rows, and a row this many moves. More of either take turns.
	mostRows, rowMoves = 2048, 16
)

var infinity = math.Inf(1)

// move is one way across a stage from a known speed.
type move struct {
	to, duration float64 // the duration is zero until it is priced
	cost, grade  float64 // that of fuel and toll, on that grade
	hinged       bool
}

// hinge is a thermal truck's part in a move, on any grade. Its fuel is linear in
// traction (Eq. 23), so it is that up the cliff less a relief, or else that down it.
type hinge struct {
	up, down float64 // kg, with the ripple toll
	spare    float64 // m/s² that full power gives beyond the move, up the cliff
}

// relief is what a truck gains on a grade against the cliff, whatever its move.
type relief struct{ fuel, accel float64 }

// row holds the moves from one speed.
type row struct {
	speed float64
	// controls are full power and then each truck's coasting, on the grade.
	controls []move
	grade    float64
	// moves go to the next stage's nodes, and so do hinges, for each truck.
	moves  [rowMoves]move
	hinges *[rowMoves][]hinge
}

// moveTable keeps moves from stage to stage. Rows and moves are placed by their
// node's rank from the fastest, which seldom changes, and are known by their speeds.
type moveTable struct {
	*search
	length float64 // m, of the stages that it holds for
	rows   []row

	// The platoon on the cliff, and its reliefs; nil unless hinges hold.
	up, down *search
	reliefs  []relief
}

func newMoveTable(p *search, nodes int) *moveTable {
	t := &moveTable{search: p, rows: make([]row, min(nodes, mostRows))}
	count := len(p.platoon)
	controls := make([]move, len(t.rows)*(1+count))
	for i := range t.rows {
		t.rows[i].controls = controls[i*(1+count):][: 0 : 1+count]
	}
	geared := slices.ContainsFunc(p.platoon, func(m Member) bool { return m.Truck.Powertrain != nil })
	if !geared && (p.coordinated || p.grid.NodesOnly) { // the toll for speeding up depends on the grade too
		t.up, t.down, t.reliefs = &search{platoon: p.platoon}, &search{platoon: p.platoon}, make([]relief, count)
		t.up.enter(cliff)
		t.down.enter(-cliff)
	}
	return t
}

// turnTo readies the table for a stage.
func (t *moveTable) turnTo(s *stage) {
	if !sameLength(s.length, t.length) {
		t.length = s.length
		for i := range t.rows {
			t.rows[i].speed = -1
		}
	}
	t.enter(s.grade)
	for i := range t.reliefs {
		truck := &t.platoon[i].Truck
		accel := t.balances[i].CoastAccel(0) - t.up.balances[i].CoastAccel(0)
		force := truck.Force(0, accel, vehicle.Conditions{}) - truck.Force(0, 0, vehicle.Conditions{})
		t.reliefs[i] = relief{truck.FuelPerJoule() * force * t.length, accel}
	}
}

// sameLength overlooks the rounding of the positions whose differences the lengths are.
func sameLength(a, b float64) bool { return math.Abs(a-b) < 1e-10*a }

// row returns that of a speed.
func (t *moveTable) row(rank int, speed float64) *row {
	r := &t.rows[uint(rank)%mostRows]
	if r.speed != speed {
		r.speed, r.controls = speed, r.controls[:0]
		for i := range r.moves {
			r.moves[i].to = -1
		}
	}
	return r
}

// update makes a place of a row the move to a node, on a stage's grade. On a grid
// of nodes only, a move beyond full power costs infinity.
func (t *moveTable) update(r *row, place uint, to float64, s *stage) {
	m := &r.moves[place]
	if m.to == to && t.reliefs != nil {
		if !m.hinged {
			t.findHinges(r, place, s)
		}
		m.cost, m.grade = t.fuelWeight*r.fuel(place, t.reliefs), s.grade
		return
	}
	*m = move{to: to}
	if t.price(m, r.speed, s); t.grid.NodesOnly && (to-r.speed)/m.duration > t.maxAccel((r.speed+to)/2) {
		m.cost = math.Inf(1)
	}
}

// fuel returns that of a hinged move, with its toll.
func (r *row) fuel(place uint, reliefs []relief) (kg float64) {
	for i, h := range r.hinges[place] {
		if h.spare < -reliefs[i].accel {
			return infinity
		}
		kg += greater(h.up-reliefs[i].fuel, h.down)
	}
	return kg
}

// price works a move out in full.
func (t *moveTable) price(m *move, from float64, s *stage) {
	m.duration, m.grade = travelTime(from, m.to, t.length), s.grade
	m.cost = t.fuelCost(from, m.to, m.duration, s)
}

func (t *moveTable) findHinges(r *row, place uint, s *stage) {
	m, count := &r.moves[place], len(t.platoon)
	if r.hinges == nil {
		r.hinges = new([rowMoves][]hinge)
		all := make([]hinge, rowMoves*count)
		for i := range r.hinges {
			r.hinges[i] = all[i*count:][:count]
		}
	}
	mean, toll := (r.speed+m.to)/2, t.toll(r.speed, m.to, m.duration, 0, s)/float64(count)
	for i := range count {
		up, down := t.up.balance(i, mean), t.down.balance(i, mean)
		h := hinge{up.Fuel(r.speed, m.to, m.duration) + toll, down.Fuel(r.speed, m.to, m.duration) + toll, math.Inf(1)}
		if t.grid.NodesOnly {
			h.spare = up.MaxAccel(mean) - (m.to-r.speed)/m.duration
		}
		r.hinges[place][i] = h
	}
	m.hinged = true
}
