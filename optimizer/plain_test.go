package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// plainDP is the textbook recursion of Johansson's Eq. 21 and Turri's Eq. 21: from
// each speed of a grid to each that brakes and power allow. It shares no code with
// the planners but the physics.
type plainDP struct {
	platoon []Member
	road    *road.Road

	stages          int
	length          float64 // m, of a stage
	from, to        float64 // m/s; to is on the grid
	lowest, highest float64
	step            float64
	maxDecel        float64
	timeWeight      float64
}

// solve returns the least fuel + timeWeight·time, and the speeds that give it.
func (p plainDP) solve() (cost float64, plan []float64) {
	var speeds, costToGo []float64
	for i := math.Ceil((p.lowest-p.to)/p.step - 1e-9); p.to+i*p.step <= p.highest+1e-9; i++ {
		speeds, costToGo = append(speeds, p.to+i*p.step), append(costToGo, math.Inf(1))
		if i == 0 {
			costToGo[len(costToGo)-1] = 0
		}
	}
	policy := make([][]int, p.stages)
	for k := p.stages - 1; k >= 0; k-- {
		starts := speeds
		if k == 0 {
			starts = []float64{p.from}
		}
		grade := p.road.MeanGrade(float64(k)*p.length, float64(k+1)*p.length)
		costs := make([]float64, len(starts))
		policy[k] = make([]int, len(starts))
		for i, from := range starts {
			costs[i], policy[k][i] = p.choose(from, grade, speeds, costToGo)
		}
		costToGo = costs
	}
	i := 0
	for k := range policy {
		i = policy[k][i]
		plan = append(plan, speeds[i])
	}
	return costToGo[0], plan
}

func (p *plainDP) choose(from, grade float64, speeds, costToGo []float64) (best float64, chosen int) {
	best = math.Inf(1)
	for j, to := range speeds {
		accel := (to*to - from*from) / (2 * p.length)
		if accel < -p.maxDecel || math.IsInf(costToGo[j], 1) {
			continue
		}
		mean := (from + to) / 2
		duration := p.length / mean
		cost := p.timeWeight*duration + costToGo[j]
		for place := range p.platoon {
			truck, c := &p.platoon[place].Truck, vehicle.Conditions{Grade: grade}
			if len(p.platoon) > 1 {
				follower := &p.platoon[max(place, 1)]
				c.DragReduction = truck.DragReduction(place, follower.Gap+follower.Headway*mean)
			}
			if accel > truck.MaxAccel(mean, c) {
				return best, chosen // and so are all faster ones
			}
			cost += truck.Fuel(from, to, duration, c)
		}
		if cost < best {
			best, chosen = cost, j
		}
	}
	return best, chosen
}
