package optimizer

import (
	"github.com/slipstream-sim/slipstream/internal/quick"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// cliff is a grade up which every move takes traction, and down which none does.
const cliff = 1e3

// hinge is a thermal truck's fuel for a move, on any grade. Fuel is linear in
// traction (Eq. 23), so it is that up the cliff less a relief, or else that down it.
type hinge struct{ up, down float64 } // kg

// relief is what a truck gains on a grade against the cliff, whatever its move.
type relief struct{ fuel, accel float64 }

func (h hinge) fuel(r relief) float64 { return quick.Max(h.up-r.fuel, h.down) }

// cliffs is a platoon of thermal trucks on both cliffs. It frees a table of moves from the grade.
type cliffs struct {
	up, down convoy
	reliefs  []relief  // of each truck, on the latest stage
	perAccel []float64 // kg of fuel for each metre and m/s²
}

func newCliffs(platoon []Member) *cliffs {
	c := &cliffs{up: newConvoy(platoon), down: newConvoy(platoon), reliefs: make([]relief, len(platoon))}
	c.up.enter(cliff)
	c.down.enter(-cliff)
	for i := range platoon {
		truck, level := &platoon[i].Truck, vehicle.Conditions{}
		c.perAccel = append(c.perAccel, truck.FuelPerJoule()*(truck.Force(0, 1, level)-truck.Force(0, 0, level)))
	}
	return c
}

// relieve finds the reliefs over a length, on the grade that a convoy has entered.
func (c *cliffs) relieve(p *convoy, length float64) {
	for i := range c.reliefs {
		accel := p.balances[i].CoastAccel(0) - c.up.balances[i].CoastAccel(0)
		c.reliefs[i] = relief{c.perAccel[i] * accel * length, accel}
	}
}

func (c *cliffs) hinge(truck int, from, to, duration float64) hinge {
	mean := (from + to) / 2
	return hinge{c.up.balance(truck, mean).Fuel(from, to, duration), c.down.balance(truck, mean).Fuel(from, to, duration)}
}

// shortfall is the relief, in m/s², that a truck needs for full power to make a move.
func (c *cliffs) shortfall(truck int, from, to, duration float64) float64 {
	mean := (from + to) / 2
	return (to-from)/duration - c.up.balance(truck, mean).MaxAccel(mean)
}
