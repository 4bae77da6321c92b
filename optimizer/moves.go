package optimizer

import "math"

// The table has this many rows, and a row this many moves. More of either take turns.
const mostRows, rowMoves = 2048, 16

// move is one way across a stage from a known speed.
type move struct {
	to, duration float64 // the duration is zero until it is priced
	cost, grade  float64 // that of fuel and toll, on that grade
	hinged       bool
}

// row holds the moves from one speed.
type row struct {
	speed float64
	// controls are full power and then each truck's coasting, on the grade.
	controls []move
	grade    float64
	// moves go to the next stage's nodes. Each has a hinge for each truck, with its share of the toll.
	moves  [rowMoves]move
	hinges []hinge
}

// moveTable keeps moves from stage to stage. Rows and moves are placed by their
// node's rank from the fastest, which seldom changes, and are known by their speeds.
type moveTable struct {
	*search
	cliffs *cliffs // nil unless hinges hold
	length float64 // m, of the stages that it holds for
	rows   []row
}

func newMoveTable(p *search, nodes int) *moveTable {
	t := &moveTable{search: p, rows: make([]row, min(nodes, mostRows))}
	count := 1 + len(p.platoon)
	controls := make([]move, len(t.rows)*count)
	for i := range t.rows {
		t.rows[i].controls = controls[i*count:][:0:count]
	}
	if p.coordinated && p.linear { // a slowdown's toll depends on the grade too
		t.cliffs = newCliffs(p.platoon)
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
	if t.enter(s.grade); t.cliffs != nil {
		t.cliffs.relieve(&t.convoy, t.length)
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

// update makes a place of a row the move to a node, on a stage's grade. Only a
// move that is met on a second grade is worth its hinges.
func (t *moveTable) update(r *row, place int, to float64, s *stage) {
	m := &r.moves[place]
	if m.to != to || t.cliffs == nil {
		*m = move{to: to}
		t.price(m, r.speed, s)
		return
	}
	if !m.hinged {
		t.findHinges(r, place, s)
	}
	fuel, hinges := 0.0, r.hinges[place*len(t.platoon):]
	for i, relief := range t.cliffs.reliefs {
		fuel += hinges[i].fuel(relief)
	}
	m.cost, m.grade = t.fuelWeight*fuel, s.grade
}

// price works a move out in full.
func (t *moveTable) price(m *move, from float64, s *stage) {
	m.duration, m.grade = travelTime(from, m.to, t.length), s.grade
	m.cost = t.fuelCost(from, m.to, m.duration, s)
}

func (t *moveTable) findHinges(r *row, place int, s *stage) {
	m, count := &r.moves[place], len(t.platoon)
	if r.hinges == nil {
		r.hinges = make([]hinge, rowMoves*count)
	}
	toll := t.toll(r.speed, m.to, m.duration, 0, s) / float64(count)
	for i := range count {
		h := t.cliffs.hinge(i, r.speed, m.to, m.duration)
		r.hinges[place*count+i] = hinge{h.up + toll, h.down + toll}
	}
	m.hinged = true
}
