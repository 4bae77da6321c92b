package optimizer

import "sort"

// interpolate returns the cost-to-go between grid speeds. It is linear in
// kinetic energy, as the fuel to regain a lost speed is.
func (s *stage) interpolate(speed float64) float64 {
	return s.interpolateFrom(nodeBelow(s.speeds, speed, sort.SearchFloat64s(s.speeds, speed)), speed)
}

// interpolateFrom takes the node below the speed.
func (s *stage) interpolateFrom(below int, speed float64) float64 {
	return between(s.costToGo, below, energyShare(s.speeds, below, speed))
}

// nodeBelow returns the last node that is not above a speed, or else the first.
// It walks there from a guess.
func nodeBelow(speeds []float64, speed float64, guess int) int {
	i := max(min(guess, len(speeds)-1), 0)
	for i+1 < len(speeds) && speeds[i+1] <= speed {
		i++
	}
	for i > 0 && speeds[i] > speed {
		i--
	}
	return i
}

// energyShare returns how far a speed lies from the node below it towards the next.
func energyShare(speeds []float64, below int, speed float64) float64 {
	low := speeds[below]
	if speed <= low || below+1 == len(speeds) {
		return 0
	}
	high := speeds[below+1]
	return (speed*speed - low*low) / (high*high - low*low)
}

func between(costs []float64, below int, share float64) float64 {
	if share == 0 {
		return costs[below]
	}
	return (1-share)*costs[below] + share*costs[below+1]
}
