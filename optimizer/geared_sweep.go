package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// gearSweep is the backward recursion of a [Geared] problem. It finds the costs
// that [gearSearch.drive] would, but for all gears of a node at once.
type gearSweep struct {
	*gearSearch
	staying, shifting legs
	arrivals          []arrival

	// A stage that is like the one before it records its transitions, and that one replays them.
	// For each leg, ends holds the index in transitions at which its own end.
	recording   bool
	transitions []transition
	ends        []int

	// shiftFuels holds the fuel of a shift from each slot to each, for each of shiftSpeeds; NaN until it is needed.
	shiftFuels, shiftSpeeds []float64
}

// legs are the ways across a stage from one node in each slot's gear, all with a shift or all without.
type legs struct {
	costs            [maxGears]float64
	slowest, fastest [maxGears]float64
	coast, fullPower [maxGears]trend
}

// run finds the cost-to-go of every stage between the first and the last.
func (w *gearSweep) run() {
	recorded := false
	for k := len(w.stages) - 2; k > 0; k-- {
		again := k > 1 && w.alike(k)
		w.forgetShifts(&w.stages[k])
		if recorded {
			w.replay(k)
		} else {
			w.recording = again
			w.transitions, w.ends = w.transitions[:0], w.ends[:0]
			w.explore(k)
		}
		recorded = again
	}
}

// alike reports whether a stage and the one before it have the same transitions.
func (p *gearSearch) alike(k int) bool {
	const maxNodes = 20e3 // each has some kilobytes of transitions
	before, s, next := &p.stages[k-1], &p.stages[k], &p.stages[k+1]
	if before.grade != s.grade || !sameLength(before.length, s.length) || before.wanted != s.wanted ||
		!before.sameGrid(s) || !s.sameGrid(next) || len(s.speeds)*len(p.gaps) > maxNodes {
		return false
	}
	if a := p.Ahead; a != nil {
		longest := p.truck.Powertrain.ShiftTime + travelTime(s.lowest/2, 0, s.length)
		return a.steady(a.timeAt(before.position), a.timeAt(next.position+a.MaxGap)+longest)
	}
	return true
}

func (s *gearStage) sameGrid(other *gearStage) bool {
	return sameSpeeds(s.speeds, other.speeds) && s.floor == other.floor && s.low == other.low && s.high == other.high
}

// explore finds a stage's cost-to-go by working out all its transitions.
func (w *gearSweep) explore(k int) {
	for j, gap := range w.gaps {
		n := w.node(k, gap)
		for i, speed := range n.stage.speeds {
			n.speed = speed
			if i == 0 || w.Ahead == nil && len(w.Platoon) > 1 {
				w.setDrafting(&n)
			}
			w.driveAll(&n, &w.staying, false)
			w.driveAll(&n, &w.shifting, true)
			w.settle(n.stage, i, j)
		}
	}
}

// replay takes the recorded transitions in the order in which explore makes them.
func (w *gearSweep) replay(k int) {
	s, next := &w.stages[k], &w.stages[k+1]
	start, ends := 0, w.ends
	var costs [maxGears][]float64
	for slot := range s.slots() {
		costs[slot] = next.costs(s.gear(slot))
	}
	for j := range w.gaps {
		for i := range s.speeds {
			for _, l := range [...]*legs{&w.staying, &w.shifting} {
				for slot, end := range ends[:s.slots()] {
					best := math.Inf(1)
					for t := start; t < end; t++ {
						best = quick.Min(best, w.transitions[t].total(costs[slot], len(next.speeds)))
					}
					l.costs[slot] = best
					start = end
				}
				ends = ends[s.slots():]
			}
			w.settle(s, i, j)
		}
	}
}

// driveAll finds the cost of each gear's leg from a node.
func (w *gearSweep) driveAll(n *node, l *legs, shift bool) {
	d := w.depart(n, shift)
	slots := n.stage.slots()
	slowest, fastest := math.Inf(1), 0.0
	for slot := range slots {
		if w.reach(&d, l, slot, shift) {
			slowest, fastest = quick.Min(slowest, l.slowest[slot]), quick.Max(fastest, l.fastest[slot])
		}
	}
	brakings := w.findArrivals(&d, slowest, fastest)
	for slot := range slots {
		l.costs[slot] = math.Inf(1)
		if l.fastest[slot] > 0 {
			l.costs[slot] = w.cheapest(&d, slot, l.slowest[slot], l.fastest[slot], brakings)
		}
		if w.recording {
			w.ends = append(w.ends, len(w.transitions))
		}
	}
}

// reach finds the end speeds of a leg. Where there is no such leg, the fastest is zero.
func (w *gearSweep) reach(d *departure, l *legs, slot int, shift bool) (found bool) {
	gear, balance := d.stage.gear(slot), &w.balances[slot]
	l.fastest[slot] = 0
	if !w.usable(d.node, gear) || shift && gear == vehicle.Neutral { // neutral takes no time to reach
		return false
	}
	coast := l.coast[slot].cross(d.from, d.length, balance.CoastAccel)
	fullPower := coast
	if gear != vehicle.Neutral {
		fullPower = l.fullPower[slot].cross(d.from, d.length, balance.MaxAccel)
	} else if w.swingsOut(d.stage, d.from, coast) {
		return false
	}
	l.slowest[slot], l.fastest[slot] = w.confine(d.next, coast, fullPower)
	return true
}

// findArrivals lists the arrivals that do not depend on the gear. First come those that a follower
// may brake for, whose number it returns, and then those strictly between two speeds.
func (w *gearSweep) findArrivals(d *departure, slowest, fastest float64) (brakings int) {
	w.arrivals = w.arrivals[:0]
	add := func(to float64) {
		for i := range w.arrivals {
			if w.arrivals[i].speed == to {
				return
			}
		}
		w.arrivals = append(w.arrivals, arrival{})
		w.arrive(&w.arrivals[len(w.arrivals)-1], d, to)
	}
	if w.Ahead != nil {
		for _, to := range w.brakingTargets(d) {
			if to < fastest {
				add(to)
			}
		}
	}
	brakings = len(w.arrivals)
	speeds := d.next.speeds
	for j := nodeBelow(speeds, slowest, w.lastNode); j < len(speeds) && speeds[j] < fastest; j++ {
		if speeds[j] > slowest {
			add(speeds[j])
		}
	}
	for _, to := range [...]float64{d.from, d.wanted} {
		if to > slowest && to < fastest {
			add(to)
		}
	}
	return brakings
}

// cheapest returns the cost of a leg.
func (w *gearSweep) cheapest(d *departure, slot int, slowest, fastest float64, brakings int) float64 {
	best := math.Inf(1)
	balance := &w.balances[slot]
	costs, speeds := d.next.costs(d.stage.gear(slot)), len(d.next.speeds)
	try := func(a *arrival) {
		rest := a.total(costs, speeds)
		if rest >= best && !w.recording {
			return
		}
		fuel := balance.Fuel(d.from, a.speed, a.time)
		if fuel+rest < best {
			best = fuel + rest
		}
		if w.recording {
			w.transitions = append(w.transitions, a.transition)
			w.transitions[len(w.transitions)-1].cost += fuel
		}
	}
	var end arrival
	w.arrive(&end, d, slowest)
	try(&end)
	if fastest > slowest {
		w.arrive(&end, d, fastest)
		try(&end)
	}
	for i := range w.arrivals {
		if a := &w.arrivals[i]; a.speed < fastest && (a.speed > slowest || i < brakings) {
			try(a)
		}
	}
	return best
}

// settle finds the cost-to-go of speed i and gap j in each gear, from its legs (the thesis, Eq. 4.15).
func (w *gearSweep) settle(s *gearStage, i, j int) {
	slots, nodes := s.slots(), s.nodes
	penalty := shiftPenalty + w.ShiftCost
	for from := range slots {
		best := w.staying.costs[from]
		if from > 0 {
			best = quick.Min(best, w.staying.costs[0]+penalty)
		}
		for to := slots - 1; to > 0 && (from > 0 || w.Glide); to-- {
			if cost := w.shifting.costs[to] + penalty; to != from && cost < best {
				fuel := &w.shiftFuels[(i*slots+from)*slots+to]
				if math.IsNaN(*fuel) {
					*fuel = w.truck.Powertrain.ShiftFuel(s.gear(from), s.gear(to), s.speeds[i])
				}
				best = quick.Min(best, cost+*fuel)
			}
		}
		s.costToGo[from*nodes+j*len(s.speeds)+i] = best
	}
}

// forgetShifts empties shiftFuels unless they hold for a stage. Its speeds decide its gears.
func (w *gearSweep) forgetShifts(s *gearStage) {
	if sameSpeeds(s.speeds, w.shiftSpeeds) {
		return
	}
	w.shiftSpeeds, w.shiftFuels = s.speeds, w.shiftFuels[:0]
	for range len(s.speeds) * s.slots() * s.slots() {
		w.shiftFuels = append(w.shiftFuels, math.NaN())
	}
}
