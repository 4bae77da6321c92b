package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
)

// maxLatticeSpeeds keeps the table of a [lattice], which may hold a move for each pair, to tens of megabytes.
const maxLatticeSpeeds = 1000

// lattice is the backward recursion on a grid of nodes only. All its stages are
// equally long and take their speeds from one row, so one table of moves serves
// them all. It tries the same change of speed from all nodes at once.
type lattice struct {
	*search
	*cliffs
	floor     floor
	length    float64   // m, of a stage
	speeds    []float64 // of all stages, rising
	sameGrade bool      // all stages have one grade

	maxGain   int        // nodes, at full power down the steepest grade
	diagonals []diagonal // for each gain from that down to full braking
	spare     prices     // room for moves that are not kept
}

// newLattice returns nil for a problem that it cannot hold.
func newLattice(p *search, stages []stage) *lattice {
	lowest, highest := math.Inf(1), 0.0
	steepest := math.Inf(1) // downhill
	sameGrade := true
	for k := 1; k < len(stages); k++ {
		sameGrade = sameGrade && stages[k].grade == stages[1].grade
		if s := &stages[k]; len(s.speeds) > 0 {
			lowest = quick.Min(lowest, s.speeds[0])
			highest = quick.Max(highest, s.speeds[len(s.speeds)-1])
			steepest = quick.Min(steepest, s.grade)
		}
	}
	count := math.Round((highest-lowest)/p.grid.SpeedStep) + 1
	if !p.linear || !(count > 0 && count <= maxLatticeSpeeds) {
		return nil
	}
	l := &lattice{
		search:    p,
		cliffs:    newCliffs(p.platoon),
		sameGrade: sameGrade,
		length:    stages[0].length,
		speeds:    make([]float64, int(count)),
	}
	for i := range l.speeds {
		l.speeds[i] = lowest + float64(i)*p.grid.SpeedStep
	}
	p.enter(steepest)
	maxLoss := 0
	for i, speed := range l.speeds {
		for i+l.maxGain+1 < len(l.speeds) &&
			spareAccel(speed, l.speeds[i+l.maxGain+1], l.length, p.maxAccel) > -clearMargin {
			l.maxGain++
		}
		for i > maxLoss && l.canBrake(speed, l.speeds[i-maxLoss-1]) {
			maxLoss++
		}
	}
	l.diagonals = make([]diagonal, l.maxGain+1+maxLoss)
	l.spare = newPrices(len(l.speeds))
	return l
}

func (l *lattice) canBrake(from, to float64) bool {
	return to >= from || to >= speedAfter(from, -l.maxDecel, l.length)-speedTolerance
}

// first returns the node of a stage's first speed.
func (l *lattice) first(s *stage) int {
	if len(s.speeds) == 0 {
		return 0
	}
	return int(math.Round((s.speeds[0] - l.speeds[0]) / l.grid.SpeedStep))
}

// cross finds a stage's cost-to-go from the next one's.
func (l *lattice) cross(s, next *stage) {
	l.enter(s.grade)
	l.findReliefs(&l.convoy, l.length)
	l.floor.set(l.fuelFloor, s, next)
	costs := s.costToGo
	rate, below := l.floor.rate, l.floor.below
	for i := range costs {
		costs[i] = math.Inf(1)
	}
	first, nextFirst := l.first(s), l.first(next)
	open, closed := 0, len(s.speeds) // a slower move may still win from the speeds in [open, closed)
	for place := 0; place < len(l.diagonals) && open < closed; place++ {
		gain := l.maxGain - place
		shift := first + gain - nextFirst // from one of the stage's speeds to one of the next's
		open = max(open, -shift)
		end := min(closed, len(next.speeds)-shift)
		if open >= end {
			continue
		}
		p := l.moves(gain, first+open, first+end)
		if p.fuels == nil {
			continue
		}
		durations := p.durations[first:]
		relax(costs[open:end], p.fuels[first+open:], durations[open:], next.costToGo[open+shift:],
			p.relief, l.fuelWeight, s.timeWeight)

		settled := func(i int) bool { return i+shift == 0 || rate*durations[i]+below[i+shift-1] >= costs[i] }
		for open < end && settled(open) {
			open++
		}
		for open < closed && closed <= end && settled(closed-1) {
			closed--
		}
	}
}

// relax lowers each of some costs by one move. Infinite fuel at no weight is NaN, which lowers nothing.
func relax(costs, fuels, durations, costToGo []float64, relief, fuelWeight, timeWeight float64) {
	fuels, durations, costToGo = fuels[:len(costs)], durations[:len(costs)], costToGo[:len(costs)]
	for i := range costs {
		costs[i] = quick.Min(costs[i], fuelWeight*(fuels[i]-relief)+timeWeight*durations[i]+costToGo[i])
	}
}

// moves returns prices that hold on the grade entered for the nodes in [from, to).
func (l *lattice) moves(gain, from, to int) prices {
	d := &l.diagonals[l.maxGain-gain]
	switch {
	case d.durations != nil:
	case 4*(to-from) < len(l.speeds): // before a border, a few nodes must brake hard
		return l.price(l.spare, gain, from, to)
	case l.sameGrade:
		from, to = l.starts(gain)
		p := l.price(newPrices(len(l.speeds)), gain, from, to)
		*d = diagonal{durations: p.durations, fuels: p.fuels, grade: l.grade}
	default:
		*d = l.tabulate(gain)
	}
	return d.on(l.grade, l.reliefs)
}

// starts returns the nodes, in [from, to), from which a gain stays on the lattice.
func (l *lattice) starts(gain int) (from, to int) { return max(-gain, 0), len(l.speeds) - max(gain, 0) }

// price works moves out in full.
func (l *lattice) price(p prices, gain, from, to int) prices {
	for i := from; i < to; i++ {
		start, end := l.speeds[i], l.speeds[i+gain]
		p.durations[i] = travelTime(start, end, l.length)
		p.fuels[i] = math.Inf(1)
		if l.canBrake(start, end) && spareAccel(start, end, l.length, l.maxAccel) >= 0 {
			p.fuels[i] = l.fuel(start, end, p.durations[i], l.grade)
		}
	}
	return p
}

// tabulate prices the moves of one gain for all grades.
func (l *lattice) tabulate(gain int) diagonal {
	d := newDiagonal(len(l.speeds), len(l.platoon))
	for i, to := l.starts(gain); i < to; i++ {
		start, end := l.speeds[i], l.speeds[i+gain]
		d.durations[i] = travelTime(start, end, l.length)
		if l.canBrake(start, end) {
			d.allow(i)
			for truck := range l.platoon {
				h := l.hinge(truck, start, end, d.durations[i])
				d.add(i, truck, h, l.shortfall(truck, start, end, d.durations[i]))
			}
		}
	}
	return d
}
