package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
)

// floor bounds the cost of all moves slower than a given one: each takes longer,
// burns at least the least flow, and has at least the cheapest of the slower
// nodes to go. So a recursion that starts with the fastest move rarely tries braking.
type floor struct {
	rate  float64   // the least cost of a second on the stage
	below []float64 // for each next node, the least cost-to-go at or below it
}

func (f *floor) set(fuelFloor float64, s, next *stage) {
	f.rate = fuelFloor + s.timeWeight
	f.below = append(f.below[:0], next.costToGo...)
	least := math.Inf(1)
	if f.rate < 0 { // slower moves then have no bound
		least = math.Inf(-1)
	}
	for j, cost := range f.below {
		least = quick.Min(least, cost)
		f.below[j] = least
	}
}
