package optimizer

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/quick"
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

func (p *search) dragReduction(i int, speed float64) float64 {
	if len(p.platoon) == 1 {
		return 0
	}
	gaps := vehicle.Gaps{Behind: p.gap(i+1, speed), Ahead: p.gap(i, speed), SecondAhead: p.gap(i-1, speed)}
	return p.platoon[i].Truck.DragReductionAmong(gaps)
}

// gap returns the bumper gap ahead of truck i at a speed. It is infinite unless that truck is a follower.
func (p *search) gap(i int, speed float64) float64 {
	if i < 1 || i >= len(p.platoon) {
		return math.Inf(1)
	}
	return p.platoon[i].Gap + p.platoon[i].Headway*speed
}

// enter puts the trucks on a grade.
func (p *search) enter(grade float64) {
	if p.balances == nil {
		p.balances = make([]vehicle.Balance, len(p.platoon))
	} else if grade == p.grade {
		return
	}
	p.grade = grade
	for i := range p.balances {
		p.balances[i].Set(&p.platoon[i].Truck, vehicle.Conditions{Grade: grade})
	}
}

// balance returns that of a truck at a speed, on the grade last entered.
func (p *search) balance(i int, speed float64) *vehicle.Balance {
	b := &p.balances[i]
	if len(p.balances) > 1 {
		b.Shelter(p.dragReduction(i, speed))
	}
	return b
}

// fuel returns that of all trucks together.
func (p *search) fuel(from, to, duration, grade float64) (kg float64) {
	p.enter(grade)
	for i := range p.balances {
		kg += p.balance(i, (from+to)/2).Fuel(from, to, duration)
	}
	return kg
}

// maxAccel returns that of the weakest truck, on the grade last entered.
func (p *search) maxAccel(speed float64) float64 {
	accel := math.Inf(1)
	for i := range p.balances {
		accel = quick.Min(accel, p.balance(i, speed).MaxAccel(speed))
	}
	return accel
}

// fullPower returns the speed that the weakest truck reaches across a stage.
func (p *search) fullPower(speed float64, s *stage) float64 {
	p.enter(s.grade)
	return cross(speed, s.length, p.maxAccel)
}

// reaches reports whether [search.fullPower] gives at least a speed. Unless that
// is close, one look at the acceleration tells.
func (p *search) reaches(from, to float64, s *stage) bool {
	p.enter(s.grade)
	if spare := spareAccel(from, to, s.length, p.maxAccel); math.Abs(spare) > clearMargin && !p.geared() {
		return spare > 0 || to == 0
	}
	return p.fullPower(from, s) >= to
}

// coast returns a truck's speed after coasting a distance, or before a negative one.
func (p *search) coast(i int, speed, distance float64, s *stage) float64 {
	p.enter(s.grade)
	return cross(speed, distance, func(mean float64) float64 { return p.balance(i, mean).CoastAccel(mean) })
}

// geared reports whether a truck has gears. Its forces then jump where the gear that suits it changes.
func (p *search) geared() bool {
	for i := range p.platoon {
		if p.platoon[i].Truck.Powertrain != nil {
			return true
		}
	}
	return false
}

// alone returns the search for the first truck without the others.
func (p *search) alone() *search { return &search{platoon: p.platoon[:1]} }
