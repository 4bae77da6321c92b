package measure

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/record"
)

// safety finds the episodes that the surrogate safety measures count: hard braking, and conflicts.
type safety struct {
	impact   *Impact
	byNumber []*history // nil for vehicles that have left
}

// history follows a vehicle from one sample to the next.
type history struct {
	now, before sample
	brakingHard bool
	// conflictWith is the vehicle ahead while there is a conflict.
	conflictWith *world.Vehicle
}

type sample struct {
	world.Motion
	time  float64
	ahead *world.Vehicle
	gap   float64
}

// add takes vehicles in the order of their numbers.
func (s *safety) add() { s.byNumber = append(s.byNumber, &history{}) }

func (s *safety) forget(v *world.Vehicle) { s.byNumber[v.Number] = nil }

func (s *safety) sample(v *world.Vehicle, time float64) {
	h := s.byNumber[v.Number]
	h.before = h.now
	h.now = sample{Motion: v.Motion, time: time, ahead: v.Leader.Vehicle, gap: v.Leader.Gap}
}

func (s *safety) latest(v *world.Vehicle) *sample { return &s.byNumber[v.Number].now }

// updateEpisodes begins and ends a vehicle's episodes by its latest sample, and returns those that began.
// All vehicles must have been sampled.
func (s *safety) updateEpisodes(v *world.Vehicle) (begun record.Totals, found bool) {
	h := s.byNumber[v.Number]
	now, before := &h.now, &h.before

	slowed := before.Speed-now.Speed >= s.impact.HardBraking*(now.time-before.time)
	brakingHard := slowed && now.OnRoad() && before.OnRoad()
	if brakingHard && !h.brakingHard {
		begun.HardBrakings, found = 1, true
	}
	h.brakingHard = brakingHard

	var conflictWith *world.Vehicle
	if now.ahead != nil && now.OnRoad() {
		ahead := s.latest(now.ahead)
		if ahead.OnRoad() && now.gap < s.impact.TimeToCollision*(now.Speed-ahead.Speed) {
			conflictWith = now.ahead
		}
	}
	if conflictWith != nil && conflictWith != h.conflictWith {
		begun.Conflicts, found = 1, true
	}
	h.conflictWith = conflictWith
	return begun, found
}
