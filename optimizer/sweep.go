package optimizer

import "math"

// sweep is the backward recursion. It finds the costs that [search.choose] would,
// from a table of moves, and without trying those that cannot win.
type sweep struct {
	*moveTable
	// leastFlow, in kg/s, is the least that the platoon burns.
	leastFlow float64
	trends    []trend   // of a row's controls
	costs     []float64 // the cost-to-go of all stages
	offGrid   row       // serves each speed that has none

	stage, next    *stage
	from, to       []int     // the cells of their speeds
	cheapestBelow  []float64 // for each next speed, the least cost-to-go at or below it
	leastRate      float64   // the least cost of a second
	fastestReached int       // the next speed at which the last search began
}

func newSweep(p *search, stages []stage) *sweep {
	const fast = 100 // m/s; an engine that is dragged burns less, the faster it turns
	return &sweep{moveTable: newMoveTable(p, stages), leastFlow: p.fuel(fast, fast, 1, -cliff), trends: make([]trend, 1+len(p.platoon))}
}

// run finds the cost-to-go of every stage between the first and the last.
func (w *sweep) run(stages []stage) {
	nodes := 0
	for k := range stages {
		nodes += len(stages[k].speeds)
	}
	w.costs = append(w.costs[:0], make([]float64, nodes)...)
	free := w.costs
	w.from = w.cells(w.from[:0], stages[len(stages)-1].speeds)
	for k := len(stages) - 2; k > 0; k-- {
		s := &stages[k]
		w.begin(s, &stages[k+1])
		s.costToGo, free = free[:len(s.speeds)], free[len(s.speeds):]
		for i, speed := range s.speeds {
			s.costToGo[i] = w.costFrom(speed, w.from[i])
		}
	}
}

func (w *sweep) begin(s, next *stage) {
	w.turnTo(s)
	w.stage, w.next, w.fastestReached = s, next, -1
	w.leastRate = w.fuelWeight*w.leastFlow + s.timeWeight
	w.to = append(w.to[:0], w.from...)
	if !sameSpeeds(s.speeds, next.speeds) {
		w.from = w.cells(w.from[:0], s.speeds)
	}
	least := math.Inf(1)
	w.cheapestBelow = append(w.cheapestBelow[:0], next.costToGo...)
	for j, cost := range w.cheapestBelow {
		if cost < least {
			least = cost
		}
		w.cheapestBelow[j] = least
	}
}

// costFrom returns the cost-to-go of a speed.
func (w *sweep) costFrom(speed float64, cell int) float64 {
	// narrow, in m/s, is a choice so small that rounding decides whether there is any.
	const narrow = 1e-3
	s, next, r := w.stage, w.next, &w.offGrid
	if cell != offGrid {
		r = &w.rows[cell]
	}
	if cell == offGrid || len(r.controls) == 0 || r.grade != s.grade {
		w.findControls(r, speed)
	}
	braked := speedAfter(speed, -w.maxDecel, s.length)
	slowest, fastest := max(braked, next.lowest), min(r.controls[0].to, next.highest)
	if fastest-slowest < narrow {
		return w.choose(speed, s, next).cost
	}
	top := w.nodeBelow(fastest + speedTolerance)
	if w.grid.NodesOnly {
		best, _ := w.tryNodes(math.Inf(1), speed, r, top, slowest)
		return best
	}

	// A control that meets a border of the next stage ends on a node.
	best, slowestControl := math.Inf(1), fastest
	for i := range r.controls {
		m := &r.controls[i]
		if slowestControl = min(slowestControl, m.to); m.to > slowest && m.to <= fastest {
			best = min(best, w.tryBetween(m, speed, top))
		}
	}
	if w.coordinated {
		slowest = max(slowest, slowestControl)
	}
	if cell == offGrid && speed > slowest && speed < fastest {
		best = min(best, w.tryBetween(&move{to: speed}, speed, top))
	}
	best, done := w.tryNodes(best, speed, r, top, slowest)
	if !done && slowest == braked {
		best = min(best, w.tryBetween(&move{to: braked}, speed, top))
	}
	return best
}

func (w *sweep) findControls(r *row, speed float64) {
	r.grade = w.stage.grade
	r.controls = append(r.controls[:0], move{to: w.trends[0].cross(speed, w.length, w.maxAccel)})
	for i := 0; i < len(w.platoon) && !w.grid.NodesOnly; i++ {
		coast := func(mean float64) float64 { return w.balance(i, mean).CoastAccel(mean) }
		r.controls = append(r.controls, move{to: w.trends[1+i].cross(speed, w.length, coast)})
	}
}

// nodeBelow returns the fastest next node up to a speed, or -1.
func (w *sweep) nodeBelow(speed float64) int {
	j, speeds := w.fastestReached, w.next.speeds
	for j+1 < len(speeds) && speeds[j+1] <= speed {
		j++
	}
	for j >= 0 && speeds[j] > speed {
		j--
	}
	w.fastestReached = j
	return j
}

// tryBetween returns the cost of a move that ends below the node after top.
func (w *sweep) tryBetween(m *move, speed float64, top int) float64 {
	if m.duration == 0 {
		w.price(m, speed, m.to, w.stage)
	}
	above := min(top+1, len(w.next.speeds)-1)
	for above > 0 && w.next.speeds[above-1] >= m.to {
		above--
	}
	return m.cost + w.stage.timeWeight*m.duration + w.next.interpolateBelow(above, m.to)
}

// tryNodes lowers best by the moves to the next stage's nodes, from top down to a
// speed. It is done early where no slower move can win: that takes longer, burns
// at least leastFlow, and has at least cheapestBelow to go. So it rarely tries braking.
func (w *sweep) tryNodes(best, speed float64, r *row, top int, slowest float64) (_ float64, done bool) {
	s, speeds, costToGo := w.stage, w.next.speeds, w.next.costToGo
	least := 0.0 // that any slower move costs
	if w.leastRate < 0 {
		least = math.Inf(-1)
	}
	for j := top; j >= 0 && speeds[j] >= slowest-speedTolerance; j-- {
		if least+w.cheapestBelow[j] >= best {
			return best, true
		}
		var m *move
		if cell := w.to[j]; cell == offGrid || r == &w.offGrid {
			m = &move{}
			w.price(m, speed, speeds[j], s)
		} else {
			if uint(r.top-cell) >= uint(len(r.moves)) {
				r.widen(cell)
			}
			if m = &r.moves[r.top-cell]; m.grade != s.grade || m.duration == 0 {
				w.update(m, speed, speeds[j], s)
			}
		}
		if cost := m.cost + s.timeWeight*m.duration + costToGo[j]; cost < best {
			best = cost
		}
		if w.leastRate > 0 {
			least = w.leastRate * m.duration
		}
	}
	return best, false
}
