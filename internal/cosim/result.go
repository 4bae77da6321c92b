package cosim

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Group says which fuel model a vehicle gets.
type Group string

// The groups, as written in vehicles.csv.
const (
	GroupTruck Group = "truck"
	GroupCar   Group = "car"
	GroupOther Group = "other" // has no fuel of ours
)

// Role is a truck's place in a platoon.
type Role string

// The roles. A truck in no platoon has the empty one.
const (
	RoleLeader   Role = "leader"
	RoleFollower Role = "follower"
)

// Result is what a run measured.
type Result struct {
	Facts
	Vehicles []*Vehicle // in order of departure, and then those that never entered
	// Slopes holds what the trucks estimated in this run.
	Slopes *slopestore.Store
}

// Facts describes a run as a whole. It is the content of run.json.
type Facts struct {
	SUMOVersion string  `json:"sumo_version"`
	StepLength  float64 `json:"step_length_s"`
	Begin       float64 `json:"begin_s"`
	End         float64 `json:"end_s"`

	Collisions           int `json:"collisions"`
	ControlledCollisions int `json:"controlled_collisions"`
	Teleports            int `json:"teleports"`
	ControlledTeleports  int `json:"controlled_teleports"`
	MaxPlatoonSize       int `json:"max_platoon_size"`
	// CausedCollisions counts those in which SUMO names a controlled truck as the one that hit.
	CausedCollisions int `json:"caused_collisions"`
	// Stranded counts the trucks that came to stand at a fork, in a lane that does not lead their way.
	Stranded int `json:"stranded_trucks"`
	// Stalled counts the trucks that came to stand on a slope too steep for their grip.
	Stalled int `json:"stalled_trucks"`
	// FailedPlans counts the times that a truck was due to plan, could not, and drove on without.
	FailedPlans int `json:"failed_plans"`
	// Arrived counts the vehicles that reached their destination.
	Arrived int `json:"arrived"`
	// WaitingToEnter counts the vehicles that were due but had found no room by the end.
	WaitingToEnter int `json:"waiting_to_enter"`
	// Discarded counts those that SUMO gave up on after its max-depart-delay.
	Discarded int `json:"discarded"`
	// DiscardsUnseen says that this delay is below one step, so that some go uncounted.
	DiscardsUnseen bool `json:"discards_unseen,omitempty"`

	// Controlled is the time that trucks were driven by us, summed over trucks.
	Controlled float64 `json:"controlled_s"`
	// Overridden is the part of it in which SUMO gave less speed than commanded.
	Overridden float64 `json:"overridden_s"`
	// Planned is the part of it in which a plan decided the speed.
	Planned float64 `json:"planned_s"`
	// Fallback is the part in which the MPC had no solution.
	Fallback float64 `json:"mpc_fallback_s"`
	// Widened is the part in which a follower kept a longer time gap than it was
	// set to, because that could not be safe; WidestTimeGap is the longest such gap.
	Widened       float64 `json:"widened_s"`
	WidestTimeGap float64 `json:"widest_time_gap_s"`
	// BeyondBrakes counts the steps in which SUMO slowed a controlled truck more than its brakes can.
	BeyondBrakes int `json:"beyond_brakes_steps"`
	// SlopesClipped says that a route had a slope steeper than [MaxGrade].
	SlopesClipped bool `json:"slopes_clipped"`
}

// Totals is a vehicle's account over a trip or a zone.
type Totals struct {
	Distance, Time float64
	Fuel           float64        // kg; NaN for GroupOther
	Energy         vehicle.Energy // of a truck
	// Of a truck with gears: their changes, and the time in neutral, shifts aside.
	Shifts, Gliding float64
	// InPlatoon is the part of the distance driven in a platoon, and
	// SizedDistance the same with each metre times the platoon's size.
	InPlatoon, SizedDistance float64
	// Episodes by the thresholds of [Impact].
	HardBrakings, Conflicts float64
}

// Vehicle is the record of one vehicle that was due to enter the network.
type Vehicle struct {
	ID, Type string
	Class    string // SUMO's
	Group    Group
	Role     Role    // the one in which it spent most of its controlled time
	Depart   float64 // s; NaN if it never entered
	Due      float64 // s, when it was to enter
	Waited   float64 // s for room to enter
	Finished bool
	Equipped bool

	Trip  Totals
	Zones []Totals // by the index in Config.Zones
	// SUMO's own emission model over the trip, in kg; NaN if it was not fitted.
	SUMOFuel, SUMOCO2 float64
	// From SUMO's records; NaN without them.
	TimeLoss, Stops, LaneChanges float64
	// RampDelay is the time lost on on-ramps and in merging from them; NaN if it used none.
	RampDelay float64
	// Met says that it came within [Impact.MeetingRange] of a controlled truck.
	Met bool

	// Seconds under our control, and of those, in each role.
	Controlled, Leading, Following float64
}

// Entered is false for a vehicle that never found room.
func (v *Vehicle) Entered() bool { return !math.IsNaN(v.Depart) }

// IsCar includes the electric ones, which are in [GroupOther] as they have no fuel.
func (v *Vehicle) IsCar() bool {
	return v.Group == GroupCar || v.Group == GroupOther && isCarClass(v.Class)
}

func (v *Vehicle) mainRole() Role {
	switch alone := v.Controlled - v.Leading - v.Following; {
	case v.Following > max(v.Leading, alone):
		return RoleFollower
	case v.Leading > alone:
		return RoleLeader
	}
	return ""
}

func (r *run) result() *Result {
	result := &Result{Facts: r.facts, Slopes: &r.newSlopes, Vehicles: make([]*Vehicle, len(r.accounts))}
	for _, seconds := range []*float64{&result.Controlled, &result.Overridden, &result.Planned, &result.Fallback, &result.Widened, &result.WidestTimeGap} {
		*seconds = math.Round(*seconds*1000) / 1000
	}
	for i, a := range r.accounts {
		a.Role = a.mainRole()
		if result.Vehicles[i] = &a.Vehicle; a.Finished {
			result.Arrived++
		}
	}
	for _, w := range r.entry.left {
		result.Vehicles = append(result.Vehicles, w.record(r))
	}
	return result
}

// adoptTrips completes the accounts from SUMO's records, so that distance and
// time are the ones that its own trip output gives.
func (r *run) adoptTrips(trips []sumo.Trip) error {
	// An id may be used again after its vehicle has left. Its trips stay in order, and the first counts those taken.
	slices.SortStableFunc(trips, func(a, b sumo.Trip) int { return strings.Compare(a.ID, b.ID) })
	taken := make([]int, len(trips)+1)
	for _, a := range r.accounts {
		first := sort.Search(len(trips), func(i int) bool { return trips[i].ID >= a.ID })
		next := first + taken[first]
		if next >= len(trips) || trips[next].ID != a.ID {
			return fmt.Errorf("SUMO wrote no trip record for vehicle %q; let every vehicle have the tripinfo device", a.ID)
		}
		trip := &trips[next]
		taken[first]++

		a.Depart, a.Finished, a.SUMOFuel, a.SUMOCO2 = trip.Depart, trip.Finished, trip.Fuel, trip.CO2
		a.Due, a.Waited, a.TimeLoss, a.Stops = trip.Depart-trip.DepartDelay, trip.DepartDelay, trip.TimeLoss, float64(trip.Stops)
		if trip.LaneChanges >= 0 {
			a.LaneChanges = float64(trip.LaneChanges)
		}
		if a.enteredOnRamp {
			a.RampDelay += a.Waited // the ramp's queue reaches beyond the network
		}
		if !a.joinedLate {
			a.Trip.Time = trip.Duration
			if !a.teleported { // SUMO counts the jump, which took no fuel
				a.Trip.Distance = trip.Length
			}
		}
	}
	return nil
}
