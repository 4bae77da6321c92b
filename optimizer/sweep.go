package optimizer

import "math"

// sweep is the backward recursion. It finds the costs that [search.choose] would,
// from a table of moves, and without trying those that cannot win.
type sweep struct {
	*moveTable
	leastFlow float64   // kg/s, the least that the platoon burns
	trends    []trend   // of a row's controls
	costs     []float64 // the cost-to-go of all stages

	stage, next   *stage
	leastRate     float64   // the least cost of a second
	cheapestBelow []float64 // for each next node, the least cost-to-go at or below it
	top           int       // the fastest next node that the latest speed reaches
}

func newSweep(p *search, stages []stage) *sweep {
	const fast = 100 // m/s; an engine that is dragged burns less, the faster it turns
	widest := 0
	for k := range stages {
		widest = max(widest, len(stages[k].speeds))
	}
	return &sweep{
		moveTable: newMoveTable(p, widest+mostKinks), leastFlow: p.fuel(fast, fast, 1, -cliff),
		trends: make([]trend, 1+len(p.platoon)), costs: make([]float64, len(stages)*mostKinks+countNodes(stages)),
	}
}

func countNodes(stages []stage) (nodes int) {
	for k := range stages {
		nodes += len(stages[k].speeds)
	}
	return nodes
}

// run finds the cost-to-go of every stage between the first and the last. From
// one run to the next, only the kinks and the weights on time may change.
func (w *sweep) run(stages []stage) {
	free := w.costs
	for k := len(stages) - 2; k > 0; k-- {
		s := &stages[k]
		w.begin(s, &stages[k+1])
		s.costToGo, free = free[:len(s.speeds)], free[len(s.speeds):]
		for i, speed := range s.speeds {
			if r := w.row(len(s.speeds)-1-i, speed); w.grid.NodesOnly {
				s.costToGo[i] = w.costOnNodes(r)
			} else {
				s.costToGo[i] = w.cost(r)
			}
		}
	}
}

func (w *sweep) begin(s, next *stage) {
	w.turnTo(s)
	w.stage, w.next, w.top = s, next, -1
	w.leastRate = w.fuelWeight*w.leastFlow + s.timeWeight
	w.cheapestBelow = append(w.cheapestBelow[:0], next.costToGo...)
	least := math.Inf(1)
	for j, cost := range w.cheapestBelow {
		least = lesser(least, cost)
		if w.cheapestBelow[j] = least; w.leastRate < 0 { // slower moves then have no bound
			w.cheapestBelow[j] = math.Inf(-1)
		}
	}
}

// costOnNodes returns the cost-to-go of a row's speed, on a grid of nodes only.
func (w *sweep) costOnNodes(r *row) float64 {
	last := len(w.next.speeds) - 1
	for ; w.top < last; w.top++ {
		place, to := uint(last-w.top-1)%rowMoves, w.next.speeds[w.top+1]
		m := &r.moves[place]
		if m.to != to || m.grade != w.grade {
			w.update(r, place, to, w.stage)
		}
		if m.cost == infinity {
			break
		}
	}
	best, _ := w.tryNodes(infinity, r, speedAfter(r.speed, -w.maxDecel, w.length))
	return best
}

// cost returns the cost-to-go of a row's speed.
func (w *sweep) cost(r *row) float64 {
	// narrow, in m/s, is a choice so small that rounding decides whether there is any.
	const narrow = 1e-3
	s, next := w.stage, w.next
	if len(r.controls) == 0 || r.grade != s.grade {
		w.findControls(r)
	}
	braked := speedAfter(r.speed, -w.maxDecel, w.length)
	slowest, fastest := greater(braked, next.lowest), lesser(r.controls[0].to, next.highest)
	if fastest-slowest < narrow {
		return w.choose(r.speed, s, next).cost
	}
	w.top = nodeBelow(next.speeds, fastest+speedTolerance, w.top)

	// A control that meets a border of the next stage ends on a node.
	best, slowestControl := math.Inf(1), fastest
	for i := range r.controls {
		m := &r.controls[i]
		if slowestControl = lesser(slowestControl, m.to); m.to > slowest && m.to <= fastest {
			best = w.tryBetween(best, m, r.speed)
		}
	}
	if w.coordinated {
		slowest = greater(slowest, slowestControl)
	}
	if r.speed > slowest && r.speed < fastest && next.speeds[nodeBelow(next.speeds, r.speed, w.top)] != r.speed {
		best = w.tryBetween(best, &move{to: r.speed}, r.speed)
	}
	best, done := w.tryNodes(best, r, slowest)
	if !done && slowest == braked {
		best = w.tryBetween(best, &move{to: braked}, r.speed)
	}
	return best
}

func (w *sweep) findControls(r *row) {
	r.grade, r.controls = w.stage.grade, r.controls[:len(w.trends)]
	r.controls[0] = move{to: w.trends[0].cross(r.speed, w.length, w.maxAccel)}
	for i := range w.platoon {
		coast := func(mean float64) float64 { return w.balance(i, mean).CoastAccel(mean) }
		r.controls[1+i] = move{to: w.trends[1+i].cross(r.speed, w.length, coast)}
	}
}

// tryBetween lowers best by a move that ends between the next stage's nodes.
func (w *sweep) tryBetween(best float64, m *move, from float64) float64 {
	if m.duration == 0 {
		w.price(m, from, w.stage)
	}
	costToGo := w.next.interpolateFrom(nodeBelow(w.next.speeds, m.to, w.top), m.to)
	return lesser(best, m.cost+w.stage.timeWeight*m.duration+costToGo)
}

// tryNodes lowers best by the moves to the next stage's nodes, from top down to a
// speed. It is done early where no slower move can win: that takes longer, burns
// at least leastFlow, and has at least cheapestBelow to go. So it rarely tries braking.
func (w *sweep) tryNodes(best float64, r *row, slowest float64) (_ float64, done bool) {
	s, speeds := w.stage, w.next.speeds
	costToGo, cheapestBelow := w.next.costToGo[:len(speeds)], w.cheapestBelow[:len(speeds)]
	duration := 0.0 // of the last move
	for j := w.top; j >= 0 && speeds[j] >= slowest-speedTolerance; j-- {
		if w.leastRate*duration+cheapestBelow[j] >= best {
			return best, true
		}
		place := uint(len(speeds)-1-j) % rowMoves
		m := &r.moves[place]
		if m.to != speeds[j] || m.grade != s.grade {
			w.update(r, place, speeds[j], s)
		}
		duration = m.duration
		best = lesser(best, m.cost+s.timeWeight*duration+costToGo[j])
	}
	return best, false
}
