package cosim

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/traci"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	// carPeriod, in seconds, is the time scale of CMEM.
	carPeriod = 1.0
	// overrideTolerance, in m/s², is how much less than commanded still counts as obeyed.
	overrideTolerance = 0.1
)

// state is where a vehicle is and how it moves.
type state struct {
	speed, odometer float64
	lane            string
	lanePosition    float64
}

// onRoad is false for a vehicle that is parked or teleporting.
func (s state) onRoad() bool { return s.lane != "" && s.speed >= 0 }

func (s *state) bindings() []traci.Binding {
	return []traci.Binding{
		traci.VehicleSpeed.Into(&s.speed), traci.VehicleDistance.Into(&s.odometer),
		traci.VehicleLane.Into(&s.lane), traci.VehicleLanePosition.Into(&s.lanePosition),
	}
}

// account sums up one vehicle's drive, from sample to sample.
type account struct {
	record.Vehicle
	last     state
	lastTime float64
	grade    float64 // of a car, at its last sample on an edge
	// tracking says that the vehicle has driven on from the last sample.
	tracking   bool
	teleported bool
	// joinedLate marks a vehicle from a saved state, whose trip began before the run.
	joinedLate bool
	// enteredOnRamp marks one whose trip began on an on-ramp.
	enteredOnRamp bool
}

// newVehicle returns a record in which nothing is known that SUMO has yet to tell.
func (r *run) newVehicle(id string, k *kind, group record.Group) record.Vehicle {
	unknown := math.NaN()
	v := record.Vehicle{
		ID: id, Type: k.vehicleType, Class: k.class, Group: group, Zones: make([]record.Totals, len(r.Zones)),
		Depart: unknown, Waited: unknown, SUMOFuel: unknown, SUMOCO2: unknown, TimeLoss: unknown, Stops: unknown, LaneChanges: unknown, RampDelay: unknown,
	}
	if group == record.GroupOther {
		v.Trip.Fuel = unknown
	}
	return v
}

func (r *run) openAccount(p *participant, group record.Group) {
	a := p.account
	a.Vehicle = r.newVehicle(p.id, &p.kind, group)
	a.Depart, a.Due = r.now(), r.now()
	if lane := r.laneOf(p, p.state.lane); lane != nil && r.Impact.Ramps.edges[lane.Edge] {
		a.enteredOnRamp, a.RampDelay = true, 0
	}
	r.accounts = append(r.accounts, a)
	r.charge(p, p.state, r.now())
}

// charge accounts the drive from the last sample to this one.
func (r *run) charge(p *participant, next state, time float64) {
	a := p.account
	gradeBefore := a.grade
	if a.Group == record.GroupCar && r.Hilly() {
		if lane := r.laneOf(p, next.lane); lane != nil && !lane.Edge.Internal {
			a.grade = r.gradeAt(lane.Edge, next.lanePosition)
		}
	}
	if a.tracking && next.onRoad() && time > a.lastTime {
		part := record.Totals{Distance: max(next.odometer-a.last.odometer, 0), Time: time - a.lastTime, Fuel: math.NaN()}
		switch a.Group {
		case record.GroupTruck:
			r.chargeTruck(p.truck, &part, next)
			if size := p.truck.member.Size(); size > 1 {
				part.InPlatoon, part.SizedDistance = part.Distance, part.Distance*float64(size)
			}
		case record.GroupCar:
			part.Fuel = vehicle.CarFuel(a.last.speed, next.speed, part.Time, (gradeBefore+a.grade)/2)
		}
		a.Trip.Add(&part, 1)
		r.chargeRamp(p, next, part.Time)
		for i := range r.Zones {
			if share := r.Zones[i].share(a.last, next, part.Distance); share > 0 {
				a.Zones[i].Add(&part, share)
			}
		}
	}
	a.last, a.lastTime, a.tracking = next, time, next.onRoad()
}

func (r *run) chargeTruck(t *truck, part *record.Totals, next state) {
	end, from := next.odometer+t.offset, t.account.last.speed
	conditions := vehicle.Conditions{Grade: t.slopes().MeanGrade(end-part.Distance, end), DragReduction: t.draft.reduction}
	if t.driver == nil { // SUMO's driver has chosen no gear
		t.gearbox.Select(vehicle.AnyGear, from, (next.speed-from)/part.Time, part.Time, conditions)
	}
	if t.gearbox.Selected() == vehicle.Neutral {
		part.Gliding = part.Time
	}
	part.Shifts, t.shiftsBooked = float64(t.gearbox.Shifts-t.shiftsBooked), t.gearbox.Shifts
	part.Fuel, part.Energy = t.gearbox.Burn(from, next.speed, part.Time, conditions)
}

func (r *run) accountOthers(time float64) {
	for _, p := range r.others {
		r.charge(p, p.state, time)
	}
}

func (r *run) accountTrucks() {
	for _, t := range r.trucks {
		t.accel = 0
		if t.account.tracking && t.state.onRoad() {
			t.accel = (t.state.speed - t.account.last.speed) / r.step
		}
		r.accountControl(t)
		r.charge(t.participant, t.state, r.now())
	}
}

// accountControl books the last step to whoever drove it, and compares the
// speed that was commanded with the one that SUMO gave.
func (r *run) accountControl(t *truck) {
	t.overridden = false
	if t.driver == nil {
		return
	}
	t.account.Controlled += r.step
	r.facts.Controlled += r.step
	if t.command.Mode == platoon.ModePlan || t.command.Mode == platoon.ModeQueue {
		r.facts.Planned += r.step
	}
	if t.command.Mode == platoon.ModeFallback {
		r.facts.Fallback += r.step
	}
	switch t.role() {
	case record.RoleLeader:
		t.account.Leading += r.step
	case record.RoleFollower:
		t.account.Following += r.step
	}
	if t.account.tracking && t.state.onRoad() && t.state.speed < t.command.Speed-overrideTolerance*r.step {
		t.overridden = true
		r.facts.Overridden += r.step
		if t.accel < -t.physics.MaxDecel-overrideTolerance {
			r.facts.BeyondBrakes++
		}
	}
}

// accountArrival covers the stretch since the last sample, which SUMO no longer
// reports, at the last speed.
func (r *run) accountArrival(p *participant) {
	if p.truck != nil {
		p.truck.accel, p.truck.command.Speed = 0, p.state.speed
		r.accountControl(p.truck)
	}
	end := p.account.last
	distance := end.speed * (r.now() - p.account.lastTime)
	end.odometer += distance
	end.lanePosition += distance
	r.charge(p, end, r.now())
}
