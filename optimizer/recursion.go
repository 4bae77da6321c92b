package optimizer

import (
	"fmt"
	"math"
	"sort"
)

// speedUpToll is added, as a share, to the fuel spent on gaining speed while
// choosing. Fuel is linear in traction, so a ripple of pulses and glides costs
// next to nothing, and interpolation errors would otherwise make the plan jitter.
// A plan that only slows down never pays it, and reported fuel never holds it.
const speedUpToll = 0.01

// choice is how to cross one stage.
type choice struct {
	speed    float64 // at the end of the stage
	cost     float64 // from the start of the stage to the end of the plan
	coasting bool
}

// fillCostToGo is the backward recursion of Eq. 21.
func (p *Slowdown) fillCostToGo(stages []stage) {
	for k := len(stages) - 2; k > 0; k-- {
		s := &stages[k]
		s.costToGo = make([]float64, len(s.speeds))
		for i, speed := range s.speeds {
			s.costToGo[i] = p.choose(speed, s, &stages[k+1]).cost
		}
	}
}

// rollOut drives forwards from the exact start speed, choosing anew at each
// stage. Time and fuel are therefore those of the profile, not interpolated.
func (p *Slowdown) rollOut(stages []stage) (Profile, error) {
	profile := make(Profile, len(stages))
	profile[0] = Point{Position: p.Start, Speed: p.From}
	for k := range len(stages) - 1 {
		s, at := &stages[k], &profile[k]
		best := p.choose(at.Speed, s, &stages[k+1])
		if math.IsInf(best.cost, 1) {
			return nil, fmt.Errorf("%w on this grid: use a smaller speed step or another stage length", ErrInfeasible)
		}
		duration := travelTime(at.Speed, best.speed, s.length)
		at.Accel, at.Coasting = (best.speed-at.Speed)/duration, best.coasting
		profile[k+1] = Point{
			Position: stages[k+1].position,
			Speed:    best.speed,
			Time:     at.Time + duration,
			Fuel:     at.Fuel + p.Truck.Fuel(at.Speed, best.speed, duration, s.conditions),
		}
	}
	return profile, nil
}

// choose returns the cheapest way across a stage. Beside the next stage's grid
// speeds it tries the controls that optimal drives are made of: coasting,
// holding the speed, full braking and full power. Coasting loses less than one
// grid step in a stage, so the grid alone cannot express it.
func (p *Slowdown) choose(speed float64, s, next *stage) choice {
	slowest := max(speedAfter(speed, -p.MaxDecel, s.length), next.lowest)
	fastest := min(p.fullPower(speed, s), next.highest)
	best := choice{cost: math.Inf(1)}
	// Rounding grows under the square root as the speed nears zero, so compare squares.
	if slowest*slowest > fastest*fastest+1e-6 {
		return best
	}
	try := func(to, costToGo float64, coasting bool) {
		if speed+to == 0 {
			return
		}
		duration := travelTime(speed, to, s.length)
		fuel := p.Truck.Fuel(speed, to, duration, s.conditions)
		if to > speed && !p.Grid.NodesOnly {
			fuel += speedUpToll * (fuel - p.Truck.Fuel(to, to, duration, s.conditions))
		}
		if cost := p.FuelWeight*fuel + p.TimeWeight*duration + costToGo; cost < best.cost {
			best = choice{to, cost, coasting}
		}
	}

	if !p.Grid.NodesOnly {
		coast := s.cross(speed, s.length, p.Truck.CoastAccel)
		for _, to := range [...]float64{coast, speed, slowest, fastest} {
			to = min(max(to, slowest), fastest)
			try(to, next.interpolate(to), to == coast)
		}
	}
	first := sort.SearchFloat64s(next.speeds, slowest-speedTolerance)
	for i := first; i < len(next.speeds) && next.speeds[i] <= fastest+speedTolerance; i++ {
		try(next.speeds[i], next.costToGo[i], false)
	}
	return best
}

// interpolate returns the cost-to-go between grid speeds. It is linear in
// kinetic energy, as the fuel to regain a lost speed is.
func (s *stage) interpolate(speed float64) float64 {
	above := min(sort.SearchFloat64s(s.speeds, speed), len(s.speeds)-1)
	if above == 0 || s.speeds[above] <= speed {
		return s.costToGo[above]
	}
	low, high := s.speeds[above-1], s.speeds[above]
	share := (speed*speed - low*low) / (high*high - low*low)
	return (1-share)*s.costToGo[above-1] + share*s.costToGo[above]
}
