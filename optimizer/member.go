package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/vehicle"
)

// Member is one truck of a platoon.
type Member struct {
	Truck vehicle.Truck
	// Its bumper gap to the truck ahead, in m, is Gap + Headway·speed (Turri,
	// Eq. 16). For a time gap τ behind a truck of length l, they are -l and τ.
	// They mean nothing for the first truck.
	Gap, Headway float64
}

func (p *search) conditions(i int, speed, grade float64) vehicle.Conditions {
	c := vehicle.Conditions{Grade: grade}
	if len(p.platoon) > 1 {
		follower := &p.platoon[max(i, 1)]
		c.DragReduction = p.platoon[i].Truck.DragReduction(i, follower.Gap+follower.Headway*speed)
	}
	return c
}

// fuel returns that of all trucks together.
func (p *search) fuel(from, to, duration, grade float64) (kg float64) {
	for i := range p.platoon {
		kg += p.platoon[i].Truck.Fuel(from, to, duration, p.conditions(i, (from+to)/2, grade))
	}
	return kg
}

// fullPower returns the speed that the weakest truck reaches across a stage.
func (p *search) fullPower(speed float64, s *stage) float64 {
	return cross(speed, s.length, func(mean float64) float64 {
		accel := math.Inf(1)
		for i := range p.platoon {
			accel = min(accel, p.platoon[i].Truck.MaxAccel(mean, p.conditions(i, mean, s.grade)))
		}
		return accel
	})
}

// coast returns a truck's speed after coasting a distance, or before a negative one.
func (p *search) coast(i int, speed, distance float64, s *stage) float64 {
	return cross(speed, distance, func(mean float64) float64 {
		return p.platoon[i].Truck.CoastAccel(mean, p.conditions(i, mean, s.grade))
	})
}

// cross returns the speed after a distance, under an acceleration that depends
// on speed. Like the fuel account it uses the mean speed, so that coasting is
// charged no traction.
func cross(speed, distance float64, accel func(mean float64) float64) float64 {
	next := speed
	for range 20 {
		previous := next
		next = speedAfter(speed, accel((speed+next)/2), distance)
		if math.Abs(next-previous) < 1e-7 {
			break
		}
	}
	return next
}
