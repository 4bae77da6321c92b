package sumoworld

import (
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/netgeom"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

// tripLog keeps the record that SUMO's trip output would give, for a SUMO whose files are not ours to read.
// It asks about every vehicle in every step. It subscribes to nothing, as the other clients would get that too.
type tripLog struct {
	client *client
	step   float64 // s
	// volumetric is SUMO's option emissions.volumetric-fuel. A volume says nothing of the mass.
	volumetric string

	all, open []*loggedTrip // in order of entry
}

type loggedTrip struct {
	sumo.Trip
	vehicle *world.Vehicle
	// latest is the state before the last step, and earlier the one before that, if hasEarlier is set.
	latest, earlier tripReading
	hasEarlier      bool
	// jumped says that it was teleported between the two.
	jumped bool
	halted bool
}

type tripReading struct {
	laneID                        string
	position, speed, fuel, carbon float64
	stopState                     int
}

func newTripLog(c *client, step float64) *tripLog {
	l := &tripLog{client: c, step: step}
	c.Get("emissions.volumetric-fuel", traci.SimOption.Into(&l.volumetric))
	return l
}

// ask queues a reading of each vehicle, which [tripLog.read] takes in.
func (l *tripLog) ask() {
	for _, t := range l.open {
		r := &t.latest
		l.client.Get(t.ID,
			traci.VehicleLane.Into(&r.laneID), traci.VehicleLanePosition.Into(&r.position),
			traci.VehicleSpeed.Into(&r.speed), traci.VehicleStopState.Into(&r.stopState),
			traci.VehicleFuel.Into(&r.fuel), traci.VehicleCO2.Into(&r.carbon),
			traci.VehicleTimeLoss.Into(&t.TimeLoss))
	}
}

func (l *tripLog) read() {
	for _, t := range l.open {
		if t.hasEarlier { // The first reading is of its insertion, before it drove.
			t.addStep(l.step)
			if !t.jumped && changedLane(l.client.network, &t.earlier, &t.latest, l.step) {
				t.LaneChanges++
			}
		}
		t.earlier, t.hasEarlier, t.jumped = t.latest, true, false
	}
}

// addStep books the step that ended with the latest reading.
func (t *loggedTrip) addStep(seconds float64) {
	const haltingSpeed, kgPerMG = 0.1, 1e-6
	r := &t.latest
	t.Fuel += max(r.fuel, 0) * kgPerMG * seconds // Off the road the flows are invalid, which is negative.
	t.CO2 += max(r.carbon, 0) * kgPerMG * seconds
	switch slow := r.speed <= haltingSpeed; {
	case r.stopState&1 != 0:
		if slow {
			t.StopTime += seconds
		}
	case r.laneID != "":
		if slow && !t.halted {
			t.Stops++
		}
		t.halted = slow
	}
}

// changedLane reports whether a vehicle can only have got from one reading to the next by changing lane.
func changedLane(network *sumo.Network, before, after *tripReading, step float64) bool {
	from, to := network.Lanes[before.laneID], network.Lanes[after.laneID]
	if from == to || from == nil || to == nil {
		return false
	}
	const slack = 3 // m; the ballistic update moves a vehicle by other than its last speed
	if from.Edge == to.Edge || before.position+after.speed*step+slack < from.Length {
		return true
	}
	const maxLinks = 4 // A step may skip short edges.
	return !netgeom.LeadsTo(pastJunction(from), pastJunction(to), maxLinks)
}

func pastJunction(lane *sumo.Lane) *sumo.Lane {
	if lane.Edge.Internal && len(lane.Links) > 0 {
		return lane.Links[0].To
	}
	return lane
}

// follow closes and opens trips as a report says. It takes the time of the present state,
// and how long those that entered were seen to wait.
func (l *tripLog) follow(report *world.Report, now float64, waited map[string]float64) {
	l.open = slices.DeleteFunc(l.open, func(t *loggedTrip) bool {
		t.jumped = slices.Contains(report.Teleported, t.vehicle)
		if !slices.Contains(report.Left, t.vehicle) {
			return false
		}
		t.addStep(l.step) // Its last step cannot be read, and is taken to be like the one before.
		t.Duration, t.Finished = now-t.Depart, true
		return true
	})
	for _, v := range report.Entered {
		t := &loggedTrip{vehicle: v}
		t.Trip = sumo.Trip{ID: v.ID, Depart: now, DepartDelay: waited[v.ID], Length: math.NaN()}
		// SUMO's own figure also has the part of a step by which a vehicle was due before that step.
		const apiWithDepartDelay = 21
		if waited != nil && l.client.Version().API >= apiWithDepartDelay {
			l.client.Get(v.ID, traci.VehicleDepartDelay.Into(&t.DepartDelay))
		}
		l.all, l.open = append(l.all, t), append(l.open, t)
	}
}

// trips returns the records at the end of a run. They lack the length, which the run has measured itself.
func (l *tripLog) trips(end float64) []sumo.Trip {
	for _, t := range l.open {
		t.Duration = end - t.Depart
	}
	trips := make([]sumo.Trip, len(l.all))
	for i, t := range l.all {
		if trips[i] = t.Trip; l.volumetric == "true" {
			trips[i].Fuel = math.NaN()
		}
	}
	return trips
}
