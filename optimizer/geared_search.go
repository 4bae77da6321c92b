package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// shiftPenalty, in kg, and gearRipplePenalty, in the unit of ripplePenalty, only break ties.
	shiftPenalty, gearRipplePenalty = 2e-5, 1e-4
	// maxGears bounds a stage's gears, with neutral.
	maxGears = 25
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

	sweep    *gearSweep
	balances [maxGears]vehicle.Balance // for each slot of the latest node's stage
	// The latest look-ups in a stage's speeds and in the plan ahead ended here.
	lastNode, lastPoint int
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

// costs returns the cost-to-go in a gear: that of each speed, for one gap after the other.
func (s *gearStage) costs(gear vehicle.Gear) []float64 {
	return s.costToGo[s.slot(gear)*s.nodes:][:s.nodes]
}

func (p *gearSearch) solve() Profile {
	alone := p.ideal.alone()
	var wanted, weight float64
	for k := range p.stages {
		s := &p.stages[max(k, 1)]
		if here := p.wanted(s.position + s.length/2); here != wanted {
			wanted, weight = here, alone.timeWeight(here)
		}
		p.stages[k].wanted, p.stages[k].timeWeight = wanted, weight
	}
	end := &p.stages[len(p.stages)-1]
	for slot := range end.slots() {
		gear := end.gear(slot)
		for i := range end.nodes {
			end.costs(gear)[i] = p.endCost(gear, end.speeds[i%len(end.speeds)], p.gaps[i/len(end.speeds)])
		}
	}
	p.sweep.run()
	return p.rollOut()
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
	// Hellström gives kinetic energy no value at the end of the level road.
	// With a fuel map that is not linear, the truck would then lose speed all along that road.
	wanted := p.wanted(p.Start + p.Distance)
	flow := func(grade float64) (kg, joules float64) {
		c := vehicle.Conditions{Grade: grade}
		return p.truck.Fuel(wanted, wanted, 1, c), p.truck.Force(wanted, 0, c) * wanted
	}
	lessFuel, lessWork := flow(-1e-4)
	moreFuel, moreWork := flow(1e-4)
	return kg - (moreFuel-lessFuel)/(moreWork-lessWork)*(p.truck.Mass+p.truck.RotatingMass)*speed*speed/2
}

// choose returns the best gear to cross a stage in, given the ways across after a shift into each.
func (p *gearSearch) choose(n *node, gear vehicle.Gear, shifted []leg) (vehicle.Gear, leg) {
	chosen, best := gear, shifted[0] // neutral takes no time to reach
	if gear != vehicle.Neutral {
		best = p.drive(n, gear, false)
	}
	for slot, l := range shifted {
		to := n.stage.gear(slot)
		l.cost += shiftPenalty + p.ShiftCost
		if to == gear || l.cost >= best.cost {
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

// rollOut drives forwards from the exact start (the thesis, section 4.3.5).
func (p *gearSearch) rollOut() Profile {
	at, gear := Point{Position: p.Start, Speed: p.From}, p.Gear
	if p.Ahead != nil {
		at.Gap = p.Ahead.Gap
	}
	var legs [maxGears]leg
	profile := make(Profile, 0, p.real+1)
	add := func(to Point, coasting bool) {
		at.Accel = (to.Speed - at.Speed) / (to.Time - at.Time)
		at.Coasting, at.Gear = coasting, gear
		profile = append(profile, at)
		at = to
	}
	for k := range p.real {
		n := p.node(k, at.Gap)
		n.speed, n.driven = at.Speed, true
		p.setDrafting(&n)
		shifted := legs[:n.stage.slots()]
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
		end := Point{Position: n.next.position, Speed: l.speed, Time: at.Time + l.time, Fuel: fuel + l.fuel, Gap: l.gap}
		add(end, l.coasting)
	}
	at.Gear = gear
	return append(profile, at)
}
