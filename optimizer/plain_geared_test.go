package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// The thesis's Tables 4.1 and 5.1 have the top five gears, and 280 fuellings.
	plainGears, plainFuellings = 5, 280
	// forbidden, in kg, is its Ω (section 4.3.6), for a state with no way on.
	forbidden = 10.0
)

// plainGeared is the thesis's algorithm for a leader (section 4.3) and a follower
// (section 5.3), on an even grid of kinetic energy and gap. It takes its problem,
// and the price of missing a bound, from a [Geared], and shares only the physics.
type plainGeared struct {
	Geared
	lowest, highest float64 // m/s
	energies, gaps  int     // points of the grid

	truck      *vehicle.Truck
	timeWeight float64
	costToGo   [][][plainGears + 1]float64 // by stage, by energy and gap, by slot; neutral is slot 0
}

type plainState struct {
	speed, gap float64
	slot       int
}

// plainLeg is a way across a stage.
type plainLeg struct {
	end         plainState
	step, total float64 // its own cost, and that with the cost-to-go
}

// solve returns fuel + β·time of the plan, with the price of what it misses at the end.
func (p plainGeared) solve() (cost float64) {
	p.truck, p.timeWeight = &p.Platoon[0].Truck, p.TimeWeight(0)
	stages := int(math.Round(p.Distance / p.Grid.Stage))
	p.costToGo = make([][][plainGears + 1]float64, stages+1)
	for k := stages; k > 0; k-- {
		p.costToGo[k] = make([][plainGears + 1]float64, p.energies*p.gaps)
		for n := range p.costToGo[k] {
			at, costs := p.state(n), &p.costToGo[k][n]
			if k == stages {
				for slot := range costs {
					costs[slot] = missed(p.Geared, Point{Speed: at.speed, Gap: at.gap, Gear: p.gear(slot)})
				}
				continue
			}
			for slot, best := range p.choose(k, at) {
				costs[slot] = best.total
			}
		}
	}

	at := plainState{speed: p.From, slot: plainGears - int(p.truck.Powertrain.Top()-p.Gear)}
	if p.Ahead != nil {
		at.gap = p.Ahead.Gap
	}
	for k := range stages {
		best := p.choose(k, at)[at.slot]
		cost, at = cost+best.step, best.end
	}
	return cost + missed(p.Geared, Point{Speed: at.speed, Gap: at.gap, Gear: p.gear(at.slot)})
}

// missed is the terminal cost of the thesis's Eq. 4.13.
func missed(g Geared, end Point) float64 {
	kg := endSpeedPenalty * max(g.To-end.Speed, 0)
	if train := g.Platoon[0].Truck.Powertrain; end.Gear == vehicle.Neutral {
		kg += train.ShiftFuel(end.Gear, train.Top(), end.Speed)
	}
	if g.Ahead != nil {
		kg += endGapPenalty * max(end.Gap-g.Ahead.Gap, 0)
	}
	return kg
}

func (p *plainGeared) gear(slot int) vehicle.Gear {
	if slot == 0 {
		return vehicle.Neutral
	}
	return p.truck.Powertrain.Top() - vehicle.Gear(plainGears-slot)
}

func (p *plainGeared) state(n int) plainState {
	share := float64(n/p.gaps) / float64(p.energies-1)
	at := plainState{speed: math.Sqrt((1-share)*p.lowest*p.lowest + share*p.highest*p.highest)}
	if a := p.Ahead; a != nil {
		at.gap = a.MinGap + (a.MaxGap-a.MinGap)*float64(n%p.gaps)/float64(p.gaps-1)
	}
	return at
}

// choose is Eq. 4.15 for each gear. The leg after a shift does not depend on
// the gear before it, so it is sought once.
func (p *plainGeared) choose(k int, at plainState) (best [plainGears + 1]plainLeg) {
	var shifted [plainGears + 1]plainLeg
	for at.slot = range best {
		best[at.slot] = p.drive(k, at, false)
		if at.slot > 0 {
			shifted[at.slot] = p.drive(k, at, true)
		}
	}
	shifted[0] = best[0]
	for from := range best {
		for to, l := range shifted {
			if to == from || l.total >= best[from].total {
				continue
			}
			if to > 0 {
				fuel := p.truck.Powertrain.ShiftFuel(p.gear(from), p.gear(to), at.speed)
				l.step, l.total = l.step+fuel, l.total+fuel
			}
			if l.total < best[from].total {
				best[from] = l
			}
		}
	}
	return best
}

// drive is Eq. 4.19 and 4.25. Its fuellings lead evenly from coasting to full power.
func (p *plainGeared) drive(k int, at plainState, shift bool) plainLeg {
	best, gear, train := plainLeg{end: at, step: forbidden, total: forbidden}, p.gear(at.slot), p.truck.Powertrain
	if gear == vehicle.Neutral && !p.Glide {
		return best
	}
	if gear != vehicle.Neutral {
		if turning := train.EngineSpeed(gear, at.speed); turning < vehicle.LowestSpeed || turning > vehicle.HighestSpeed {
			return best
		}
	}
	start, end := float64(k)*p.Grid.Stage, float64(k+1)*p.Grid.Stage
	c := vehicle.Conditions{Grade: p.Road.MeanGrade(start, end), Gear: vehicle.Neutral}
	from, length, shiftTime, clock := at.speed, p.Grid.Stage, 0.0, 0.0
	if a := p.Ahead; a != nil {
		clock, c.DragReduction = plainTimeAt(a, start+at.gap), p.truck.DragReduction(a.Place, at.gap)
	}
	if shift { // Eq. 4.20 and 4.24
		shiftTime = train.ShiftTime
		from += shiftTime * p.truck.CoastAccel(from, c)
		length -= shiftTime * (at.speed + from) / 2
	}

	c.Gear = gear
	coast, fullPower := from, from
	for range 4 { // the forces are those at the mean speed
		coast = math.Sqrt(from*from + 2*length*p.truck.CoastAccel((from+coast)/2, c))
		fullPower = math.Sqrt(from*from + 2*length*p.truck.MaxAccel((from+fullPower)/2, c))
	}
	try := func(to float64) {
		time := 2 * length / (from + to)
		l := plainLeg{end: plainState{speed: to, slot: at.slot}}
		if a := p.Ahead; a != nil {
			l.end.gap = a.Plan.AtTime(clock+shiftTime+time).Position - a.Offset - end
			l.step = p.Grid.Stage * (closePenalty*max(a.MinGap-l.end.gap, 0) + farPenalty*max(l.end.gap-a.MaxGap, 0))
		}
		if to >= p.lowest {
			l.step += p.truck.Fuel(from, to, time, c) + p.timeWeight*(shiftTime+time)
			l.total = l.step + p.interpolate(k+1, l.end)
			if l.total < best.total {
				best = l
			}
		}
	}
	for u := range plainFuellings {
		to := min(coast+(fullPower-coast)*float64(u)/(plainFuellings-1), p.highest)
		try(to)
		if gear == vehicle.Neutral || to == p.highest {
			break
		}
	}
	if a := p.Ahead; a != nil { // downhill, a follower's drafting may make it brake for the least gap
		if time := plainTimeAt(a, end+a.MinGap) - clock - shiftTime; time > 0 && 2*length/time-from < min(coast, p.highest) {
			try(2*length/time - from)
		}
	}
	return best
}

// plainTimeAt is when the rear of the truck ahead passes a position.
func plainTimeAt(a *Ahead, position float64) float64 {
	rear := a.Plan.At(position + a.Offset)
	return rear.Time + (position+a.Offset-rear.Position)/rear.Speed
}

func (p *plainGeared) interpolate(k int, at plainState) float64 {
	place := (at.speed*at.speed - p.lowest*p.lowest) / (p.highest*p.highest - p.lowest*p.lowest) * float64(p.energies-1)
	i := min(int(place), p.energies-2)
	along := func(j int) float64 {
		low, high := p.costToGo[k][i*p.gaps+j][at.slot], p.costToGo[k][(i+1)*p.gaps+j][at.slot]
		return low + (place-float64(i))*(high-low)
	}
	a := p.Ahead
	if a == nil {
		return along(0)
	}
	within := min(max(at.gap, a.MinGap), a.MaxGap)
	across := (within - a.MinGap) / (a.MaxGap - a.MinGap) * float64(p.gaps-1)
	j := min(int(across), p.gaps-2)
	return (float64(j+1)-across)*along(j) + (across-float64(j))*along(j+1) + endGapPenalty*math.Abs(at.gap-within)
}
