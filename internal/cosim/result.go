package cosim

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/sumo"
)

// Result is what a run measured.
type Result struct {
	record.Facts
	Vehicles []*record.Vehicle // in order of departure, and then those that never entered
	// Slopes holds what the trucks estimated in this run.
	Slopes *slopestore.Store
}

func (v *account) mainRole() record.Role {
	switch alone := v.Controlled - v.Leading - v.Following; {
	case v.Following > max(v.Leading, alone):
		return record.RoleFollower
	case v.Leading > alone:
		return record.RoleLeader
	}
	return ""
}

func (r *run) result() *Result {
	result := &Result{Facts: r.facts, Slopes: &r.newSlopes, Vehicles: make([]*record.Vehicle, len(r.accounts))}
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
