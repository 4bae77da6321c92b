package tactics

import (
	"cmp"
	"iter"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
)

// carLength, in m, stands for the length of each vehicle that is no truck.
const carLength = 5.0

// traffic holds all vehicles by lane, so that a driver can look further than the nearest one.
// SUMO names only that one, and beyond the end of an edge only within the braking distance.
type traffic struct {
	byLane map[*sumo.Lane][]placed
	lanes  []*sumo.Lane // that have any vehicle
}

// placed is a vehicle with the position of its front on a lane. That is negative in the junction before the lane.
type placed struct {
	vehicle *world.Vehicle
	front   float64
}

// sighting is a vehicle whose front is ahead of a truck's. The gap is negative while the two overlap.
type sighting struct {
	vehicle    *world.Vehicle
	gap, speed float64
}

// fill is for a survey. Vehicles that are no trucks were last read in the survey before, so it moves them on.
func (r *traffic) fill(s *snapshot.Snapshot) {
	if r.byLane == nil {
		r.byLane = map[*sumo.Lane][]placed{}
	}
	for _, lane := range r.lanes {
		clear(r.byLane[lane]) // This lets go of vehicles that have left.
		r.byLane[lane] = r.byLane[lane][:0]
	}
	r.lanes = r.lanes[:0]
	if len(s.Trucks) == 0 {
		return
	}
	for _, t := range s.Trucks {
		if t.OnRoute { // One that overtakes on the lane of the other direction is not oncoming.
			r.add(t.Vehicle, 0)
		}
	}
	for _, v := range s.Others {
		r.add(v, SurveyPeriod)
	}
	for _, lane := range r.lanes {
		slices.SortStableFunc(r.byLane[lane], func(a, b placed) int { return cmp.Compare(a.front, b.front) })
	}
}

func (r *traffic) add(v *world.Vehicle, age float64) {
	if v.Lane == nil || !v.OnRoad() {
		return
	}
	lane, front := v.Lane, v.LanePosition+v.Speed*age
	if len(lane.Links) == 1 && (lane.Edge.Internal || front > lane.Length) {
		lane, front = lane.Links[0].To, front-lane.Length
	}
	if len(r.byLane[lane]) == 0 {
		r.lanes = append(r.lanes, lane)
	}
	r.byLane[lane] = append(r.byLane[lane], placed{v, front})
}

// ahead yields the vehicles within some metres, nearest first, that a truck would meet in a lane of its edge.
func (r *traffic) ahead(t *snapshot.Truck, lane *sumo.Lane, metres float64) iter.Seq[sighting] {
	return func(yield func(sighting) bool) {
		for start, lane := range lanesAhead(t, lane, metres) {
			line := r.byLane[lane]
			first, _ := slices.BinarySearchFunc(line, -start, func(p placed, own float64) int {
				return cmp.Compare(p.front, own)
			})
			for _, p := range line[first:] {
				gap := start + p.front - lengthOf(p.vehicle)
				if gap > metres || p.vehicle != t.Vehicle && !yield(sighting{p.vehicle, gap, p.vehicle.Speed}) {
					return
				}
			}
		}
	}
}

// hasOncoming reports whether a vehicle comes towards a truck on a two-way road, within some metres.
func (r *traffic) hasOncoming(t *snapshot.Truck, lane *sumo.Lane, metres float64) bool {
	for start, lane := range lanesAhead(t, lane, metres) {
		for _, p := range r.byLane[lane.Opposite] {
			if distance := start + lane.Length - p.front; distance > 0 && distance < metres {
				return true
			}
		}
	}
	return false
}

// lanesAhead yields a lane of a truck's edge, and those that it leads to along the route within some metres.
// Each comes with the distance from the truck to its start. Within a junction, the truck's edge is the next one.
func lanesAhead(t *snapshot.Truck, lane *sumo.Lane, metres float64) iter.Seq2[float64, *sumo.Lane] {
	return func(yield func(float64, *sumo.Lane) bool) {
		i, _ := t.LegAndLane()
		for lane := lane; lane != nil; i++ {
			leg := &t.Route.Legs[i]
			if start := leg.Start - t.Position; start > metres || !yield(start, lane) {
				return
			}
			lane = leg.Lanes[lane.Index].Next
		}
	}
}

func lengthOf(v *world.Vehicle) float64 { return cmp.Or(v.Length, carLength) }
