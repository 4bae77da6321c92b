// Package track drives a platoon along an empty road, without SUMO: either
// exactly as planned, or in closed loop with the controllers of a study.
package track

import (
	"math"

	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Platoon is a line of trucks on a road. The first starts at the road's start,
// and the others behind it at their gaps. Each is measured from the start to the end.
type Platoon struct {
	Road   *road.Road
	Trucks []vehicle.Truck
	Length float64 // m, of each truck
	// Underspeed, in m/s, is how far a plan may go below the cruise speed.
	Underspeed float64
}

// Drive is what one truck did.
type Drive struct {
	Fuel, Time float64 // kg, s
	EndSpeed   float64 // m/s
	Energy     vehicle.Energy
	Overpower  float64 // J of its work that its engine could not have given
	Shifts     int
	Gliding    float64 // s in neutral, shifts aside
	gearbox    *vehicle.Gearbox
	counted    int // of its shifts
	// Samples holds every step, also those before the start and beyond the end.
	Samples []Sample
}

// Sample is a truck at the start of a step.
type Sample struct {
	Time, Position, Speed float64
	Gap                   float64      // m; NaN for the first truck
	Force                 float64      // N at the wheels, during the step
	Gear                  vehicle.Gear // selected
	Braking               bool
	Mode                  platoon.Mode // the law that decided the step, if any did
}

func (p *Platoon) newDrives(step float64) []Drive {
	const mostSamples = 1e6 // to make room for at once
	drives := make([]Drive, len(p.Trucks))
	samples := min(1.05*p.Road.Length()/max(p.Road.Cruise(0), 1)/step, mostSamples)
	for i := range drives {
		drives[i].gearbox = vehicle.NewGearbox(p.Trucks[i])
		drives[i].Samples = make([]Sample, 0, int(samples))
	}
	return drives
}

// conditions returns those of truck i on a grade, with the trucks at some positions.
func (p *Platoon) conditions(i int, positions []float64, grade float64) vehicle.Conditions {
	c := vehicle.Conditions{Grade: grade}
	if len(positions) > 1 {
		c.DragReduction = p.Trucks[i].DragReduction(i, p.gap(max(i, 1), positions))
	}
	return c
}

func (p *Platoon) gap(i int, positions []float64) float64 {
	if i == 0 {
		return math.NaN()
	}
	return positions[i-1] - p.Length - positions[i]
}

// charge books a step of truck i, as far as it lies on the road.
func (p *Platoon) charge(d *Drive, i int, at Sample, to, step float64, positions []float64, slopes road.Slopes) {
	truck, distance := &p.Trucks[i], (at.Speed+to)/2*step
	c := p.conditions(i, positions, slopes.MeanGrade(at.Position, at.Position+distance))
	c.Gear, at.Gear = d.gearbox.Engaged(), d.gearbox.Selected()
	fuel, energy := d.gearbox.Burn(at.Speed, to, step, c)
	shifts := d.gearbox.Shifts - d.counted
	d.counted = d.gearbox.Shifts

	const noticeable = 0.01 // m/s² of braking
	at.Gap, at.Force = p.gap(i, positions), truck.Force((at.Speed+to)/2, (to-at.Speed)/step, c)
	at.Braking = energy.Brakes > noticeable*truck.Mass*distance
	d.Samples = append(d.Samples, at)

	if onRoad := min(at.Position+distance, p.Road.Length()) - max(at.Position, 0); onRoad > 0 || distance == 0 && at.Position >= 0 {
		share := 1.0
		if distance > 0 {
			share = onRoad / distance
		}
		d.Fuel, d.Time, d.EndSpeed = d.Fuel+share*fuel, d.Time+share*step, to
		d.Energy.Add(energy, share)
		if d.Shifts += shifts; at.Gear == vehicle.Neutral {
			d.Gliding += share * step
		}
		d.Overpower += share * max(energy.Traction-truck.TransmissionEfficiency*truck.Power*step, 0)
	}
}

// Fuel returns that of all trucks together, in kg.
func Fuel(drives []Drive) (kg float64) {
	for _, d := range drives {
		kg += d.Fuel
	}
	return kg
}
