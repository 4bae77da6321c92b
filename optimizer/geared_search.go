package optimizer

import (
	"math"
	"sort"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// shiftToll, in kg, and gearRipple, as rippleToll, only break ties.
	shiftToll, gearRipple = 2e-5, 1e-4
	// mostGears bounds a stage's gears, with neutral.
	mostGears = 25
)

// gearSearch is the dynamic program of a [Geared] problem.
type gearSearch struct {
	Geared
	truck   *vehicle.Truck
	ideal   *search
	stages  []gearStage
	real    int       // the stages before the residual ones
	ceiling float64   // m/s, below the limits
	gaps    []float64 // evenly spaced; a single one without a truck ahead
}

// node is a state at the start of a stage, but for its gear.
type node struct {
	stage, next *gearStage
	speed, gap  float64
	time        float64 // on the clock of the plan ahead
	conditions  vehicle.Conditions
	driven      bool // it lies on the plan, and not on the grid
}

// leg is the best way across a stage in one gear, after a shift or without.
type leg struct {
	cost                  float64 // but for the shift's fuel
	shiftTime, shiftSpeed float64
	speed, gap            float64 // at the end
	time, fuel            float64 // after the shift
	coasting              bool
}

// slot is the place of a gear in a stage's costs. Neutral is first, and a gear
// that the stage lacks is taken for the nearest that it has.
func (s *gearStage) slot(gear vehicle.Gear) int {
	if gear == vehicle.Neutral {
		return 0
	}
	return int(min(max(gear, s.low), s.high)-s.low) + 1
}

func (s *gearStage) gear(slot int) vehicle.Gear {
	if slot == 0 {
		return vehicle.Neutral
	}
	return s.low + vehicle.Gear(slot-1)
}

func (s *gearStage) slots() int { return int(s.high-s.low) + 2 }

func (p *gearSearch) solve() Profile {
	for k := len(p.stages) - 1; k > 0; k-- {
		s := &p.stages[k]
		s.wanted = p.wanted(s.position + s.length/2)
		s.timeWeight = p.ideal.alone().timeWeight(s.wanted)
		s.costToGo = append(s.costToGo[:0], make([]float64, s.slots()*len(s.speeds)*len(p.gaps))...)
		for i, speed := range s.speeds {
			for j, gap := range p.gaps {
				p.fill(k, speed, gap, s.costToGo[(i*len(p.gaps)+j)*s.slots():][:s.slots()])
			}
		}
	}
	first := &p.stages[0]
	first.wanted, first.timeWeight = p.stages[1].wanted, p.stages[1].timeWeight
	return p.rollOut()
}

func (p *search) alone() *search { return &search{platoon: p.platoon[:1]} }

// fill finds the cost-to-go in each gear (the thesis, Eq. 4.15).
func (p *gearSearch) fill(k int, speed, gap float64, costs []float64) {
	s := &p.stages[k]
	if k == len(p.stages)-1 {
		for slot := range costs {
			costs[slot] = p.endCost(s.gear(slot), speed, gap)
		}
		return
	}
	n := p.node(k, speed, gap)
	var shifted [mostGears]leg
	for slot := range costs {
		shifted[slot] = p.drive(&n, s.gear(slot), true)
	}
	for slot := range costs {
		costs[slot] = math.Inf(1)
		if slot > 0 || p.Glide {
			_, best := p.choose(&n, s.gear(slot), shifted[:len(costs)])
			costs[slot] = best.cost
		}
	}
}

func (p *gearSearch) endCost(gear vehicle.Gear, speed, gap float64) (kg float64) {
	if gear == vehicle.Neutral { // it will have to get back into gear
		kg = p.truck.Powertrain.ShiftFuel(gear, p.truck.Powertrain.Top(), speed)
	}
	switch {
	case !p.OpenEnd && p.Ahead != nil:
		return kg + endSpeedPenalty*max(p.To-speed, 0) + endGapPenalty*max(gap-p.Ahead.Gap, 0)
	case !p.OpenEnd:
		return kg + endSpeedPenalty*max(p.To-speed, 0)
	}
	// Hellström ends the level road at no value. With a fuel map that bends, the truck would then shed speed all along it.
	wanted := p.wanted(p.Start + p.Distance)
	flow := func(grade float64) (kg, joules float64) {
		c := vehicle.Conditions{Grade: grade}
		return p.truck.Fuel(wanted, wanted, 1, c), p.truck.Force(wanted, 0, c) * wanted
	}
	lessFuel, lessWork := flow(-1e-4)
	moreFuel, moreWork := flow(1e-4)
	return kg - (moreFuel-lessFuel)/(moreWork-lessWork)*(p.truck.Mass+p.truck.RotatingMass)*speed*speed/2
}

func (p *gearSearch) node(k int, speed, gap float64) node {
	s := &p.stages[k]
	n := node{stage: s, next: &p.stages[k+1], speed: speed, gap: gap, conditions: p.ideal.conditions(0, speed, s.grade)}
	if a := p.Ahead; a != nil {
		n.time, n.conditions.DragReduction = a.timeAt(s.position+gap), p.truck.DragReduction(a.Place, gap)
	}
	return n
}

// choose returns the best gear to cross a stage in, given the ways across after a shift into each.
func (p *gearSearch) choose(n *node, gear vehicle.Gear, shifted []leg) (vehicle.Gear, leg) {
	chosen, best := gear, shifted[0] // neutral takes no time to reach
	if gear != vehicle.Neutral {
		best = p.drive(n, gear, false)
	}
	for slot, l := range shifted {
		to := n.stage.gear(slot)
		if l.cost += shiftToll + p.ShiftCost; to == gear || l.cost >= best.cost {
			continue
		}
		if to != vehicle.Neutral {
			l.cost += p.truck.Powertrain.ShiftFuel(gear, to, n.speed)
		}
		if l.cost < best.cost {
			chosen, best = to, l
		}
	}
	return chosen, best
}

// drive finds the best fuelling or braking across a stage (the thesis, sections 4.3.3 and 4.3.4).
func (p *gearSearch) drive(n *node, gear vehicle.Gear, shift bool) leg {
	best, train, c := leg{cost: math.Inf(1), shiftSpeed: n.speed}, p.truck.Powertrain, n.conditions
	length, wanted := n.stage.length, n.stage.wanted
	if p.Ahead != nil {
		wanted = p.Ahead.speedAt(n.next.position + n.gap)
	}
	if gear == vehicle.Neutral {
		if !p.Glide {
			return best
		}
	} else if turning := train.EngineSpeed(gear, n.speed); turning > vehicle.HighestSpeed && gear < train.Top() || turning < vehicle.LowestSpeed && gear > n.stage.low {
		return best
	} else if c.Gear = vehicle.Neutral; shift {
		best.shiftTime = min(train.ShiftTime, 0.9*length/max(n.speed, crawl))
		best.shiftSpeed = max(n.speed+best.shiftTime*p.truck.CoastAccel(n.speed, c), crawl)
		length = max(length-best.shiftTime*(n.speed+best.shiftSpeed)/2, 0.01*length)
	}

	c.Gear = gear
	from := best.shiftSpeed
	coast := cross(from, length, func(mean float64) float64 { return p.truck.CoastAccel(mean, c) })
	fastest := coast
	if gear != vehicle.Neutral {
		fastest = cross(from, length, func(mean float64) float64 { return p.truck.MaxAccel(mean, c) })
	} else if p.Swing > 0 && max(math.Abs(from-n.stage.wanted), math.Abs(coast-n.stage.wanted)) > p.Swing/2 {
		return best
	}
	fastest = max(min(fastest, n.next.highest, p.ceiling), crawl)
	slowest := min(max(coast, crawl), fastest)

	try := func(to float64) {
		l := best
		l.speed, l.time, l.coasting = to, travelTime(from, to, length), to == coast
		l.fuel = p.truck.Fuel(from, to, l.time, c)
		accel, penalty := (to-from)/l.time, slowPenalty*max(n.next.floor-to, 0)
		if a := p.Ahead; a != nil {
			l.gap = a.positionAt(n.time+l.shiftTime+l.time) - n.next.position
			penalty += closePenalty*max(a.MinGap-l.gap, 0) + farPenalty*max(l.gap-a.MaxGap, 0)
		}
		l.cost = l.fuel + n.stage.timeWeight*(l.shiftTime+l.time) + gearRipple*accel*accel*l.time + penalty*n.stage.length + p.costToGo(n.next, gear, to, l.gap)
		if l.cost < best.cost {
			best = l
		}
	}
	if try(slowest); fastest > slowest {
		try(fastest)
		try(min(max(from, slowest), fastest))
		try(min(max(wanted, slowest), fastest))
		speeds := n.next.speeds
		for i := sort.SearchFloat64s(speeds, slowest); i < len(speeds) && speeds[i] < fastest; i++ {
			try(speeds[i])
		}
		// A step of the grid is a quarter of an engine's power, so the drive itself is chosen more finely.
		for step := p.Grid.SpeedStep / 2; n.driven && step > p.Grid.SpeedStep/20; step /= 2 {
			around := best.speed
			try(max(around-step, slowest))
			try(min(around+step, fastest))
		}
	}
	if a := p.Ahead; a != nil {
		// It may also brake: down to the speed ahead, or so as to arrive at the least gap.
		braked := speedAfter(from, -p.MaxDecel, length)
		try(min(max(wanted, braked, crawl), fastest))
		if time := a.timeAt(n.next.position+a.MinGap) - n.time - best.shiftTime; time > 0 {
			try(min(max(2*length/time-from, braked, crawl), fastest))
		}
	}
	return best
}

// costToGo is linear in kinetic energy and in the gap. Beyond the grid it rises.
func (p *gearSearch) costToGo(s *gearStage, gear vehicle.Gear, speed, gap float64) float64 {
	above := min(sort.SearchFloat64s(s.speeds, speed), len(s.speeds)-1)
	below, share := max(above-1, 0), 1.0
	if low, high := s.speeds[below], s.speeds[above]; speed < high && low < high {
		share = (speed*speed - low*low) / (high*high - low*low)
	}
	at := func(j int) float64 {
		slots, slot := s.slots(), s.slot(gear)
		return (1-share)*s.costToGo[(below*len(p.gaps)+j)*slots+slot] + share*s.costToGo[(above*len(p.gaps)+j)*slots+slot]
	}
	beyond := endSpeedPenalty * max(s.speeds[0]-speed, 0)
	last := len(p.gaps) - 1
	if last == 0 {
		return at(0) + beyond
	}
	within := min(max(gap, p.gaps[0]), p.gaps[last])
	index := (within - p.gaps[0]) / (p.gaps[1] - p.gaps[0])
	j := min(int(index), last-1)
	return (float64(j+1)-index)*at(j) + (index-float64(j))*at(j+1) + beyond + endGapPenalty*math.Abs(gap-within)
}

// rollOut drives forwards from the exact start (the thesis, section 4.3.5).
func (p *gearSearch) rollOut() Profile {
	at, gear := Point{Position: p.Start, Speed: p.From}, p.Gear
	if p.Ahead != nil {
		at.Gap = p.Ahead.Gap
	}
	var profile Profile
	add := func(to Point, coasting bool) {
		at.Accel, at.Coasting, at.Gear = (to.Speed-at.Speed)/(to.Time-at.Time), coasting, gear
		profile, at = append(profile, at), to
	}
	for k := range p.real {
		n := p.node(k, at.Speed, at.Gap)
		n.driven = true
		shifted := make([]leg, n.stage.slots())
		for slot := range shifted {
			shifted[slot] = p.drive(&n, n.stage.gear(slot), gear != vehicle.AnyGear)
		}
		from, l := gear, leg{cost: math.Inf(1)}
		if from == vehicle.AnyGear {
			for slot, free := range shifted[1:] {
				if free.cost < l.cost {
					gear, l = n.stage.gear(slot+1), free
				}
			}
		} else {
			gear, l = p.choose(&n, from, shifted)
		}

		fuel := at.Fuel
		if from != vehicle.AnyGear && gear != from && gear != vehicle.Neutral {
			fuel += p.truck.Powertrain.ShiftFuel(from, gear, at.Speed)
		}
		if l.shiftTime > 0 {
			distance := l.shiftTime * (at.Speed + l.shiftSpeed) / 2
			add(Point{
				Position: at.Position + distance, Speed: l.shiftSpeed, Time: at.Time + l.shiftTime, Fuel: fuel,
				Gap: at.Gap + (l.gap-at.Gap)*distance/n.stage.length,
			}, true)
		}
		add(Point{Position: n.next.position, Speed: l.speed, Time: at.Time + l.time, Fuel: fuel + l.fuel, Gap: l.gap}, l.coasting)
	}
	at.Gear = gear
	return append(profile, at)
}
