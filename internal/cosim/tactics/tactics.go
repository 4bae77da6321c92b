// Package tactics decides what controlled trucks do: who drives, who follows whom, in which lane, and how fast.
//
// Each tactic is a type of its own. It reads a [snapshot.Snapshot], keeps its own state, and returns decisions.
// None talks to the simulator. One that needs more than the snapshot returns a [world.Survey],
// which the caller has answered before it asks for the decision.
package tactics

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/slopestore"
)

// Setup is what tactics know of a run before it begins.
type Setup struct {
	Control *Control
	Seed    int
	// Hilly says that the road has slopes, and Sublanes that vehicles move sideways gradually.
	Hilly, Sublanes bool
	// StartsLate holds the types that have a startup delay.
	StartsLate map[string]bool
	// EarlierSlopes holds the estimates of earlier studies, or is nil.
	EarlierSlopes *slopestore.Store
	// Log receives the events.
	Log func(formation.Event)
}

// Tactics holds those of one run. Each reads only those that stand above it here.
type Tactics struct {
	Limits      *Limits
	Obstacles   *Obstacles
	Roadside    *Roadside
	Outlook     *Outlook
	Undertaking *Undertaking
	Motives     *Motives
	Partners    *Partners
	Lanes       *Lanes
	Merging     *Merging
	SafeSpeed   *SafeSpeed
	Willingness *Willingness
	Handover    *Handover
	Driving     *Driving
}

// New returns the tactics of a run.
func New(setup Setup) *Tactics {
	control := setup.Control
	limits := newLimits(control)
	speeds := &speeds{control: control, limits: limits, hilly: setup.Hilly}
	obstacles := &Obstacles{control: control, limits: limits}
	roadside := &Roadside{control: control}
	outlook := &Outlook{setup: &setup, speeds: speeds}
	undertaking := &Undertaking{control: control, outlook: outlook}
	motives := &Motives{speeds: speeds, outlook: outlook}
	partners := newPartners(&setup, speeds, obstacles, motives)
	lanes := &Lanes{
		setup: &setup, speeds: speeds, obstacles: obstacles, outlook: outlook, motives: motives, partners: partners,
	}
	merging := &Merging{control: control, speeds: speeds, obstacles: obstacles, lanes: lanes}
	safeSpeed := &SafeSpeed{speeds: speeds, partners: partners, sublanes: setup.Sublanes}
	willingness := &Willingness{safeSpeed: safeSpeed, undertaking: undertaking}
	handover := &Handover{setup: &setup, obstacles: obstacles, lanes: lanes, safeSpeed: safeSpeed}
	return &Tactics{
		Limits:      limits,
		Obstacles:   obstacles,
		Roadside:    roadside,
		Outlook:     outlook,
		Undertaking: undertaking,
		Motives:     motives,
		Partners:    partners,
		Lanes:       lanes,
		Merging:     merging,
		SafeSpeed:   safeSpeed,
		Willingness: willingness,
		Handover:    handover,
		Driving: &Driving{
			control:     control,
			speeds:      speeds,
			obstacles:   obstacles,
			roadside:    roadside,
			undertaking: undertaking,
			partners:    partners,
			lanes:       lanes,
			merging:     merging,
			safeSpeed:   safeSpeed,
			willingness: willingness,
			handover:    handover,
			overrides:   overrides{motives: motives, lanes: lanes},
			slopes:      newSlopeMap(setup.EarlierSlopes),
		},
	}
}

// Transfer passes trucks to us, or back to SUMO's driver.
func (x *Tactics) Transfer(s *snapshot.Snapshot, transfers []Transfer) error {
	for _, transfer := range transfers {
		switch t := transfer.Truck; {
		case transfer.Take:
			if err := x.Handover.take(s, t); err != nil {
				return err
			}
		case x.Handover.opensGap(s, t):
			x.Partners.Leave(s, t, transfer.Reason)
		default:
			x.Release(s, t, transfer.Reason)
		}
	}
	return nil
}

// Release gives a truck back to SUMO's driver, if we drive it, and has the tactics drop what they planned for it.
func (x *Tactics) Release(s *snapshot.Snapshot, t *snapshot.Truck, reason string) {
	if !t.Controlled() {
		return
	}
	x.Partners.Leave(s, t, reason)
	x.Lanes.forget(t)
	x.Merging.forget(t)
	x.Driving.release(t)
	x.Handover.release(t, reason)
}

// ReleaseOffRoad gives back the trucks that are parked, teleporting, being removed or on the opposite lane.
// It must come first in a step, so that every tactic can rely on a controlled truck having a lane on its route.
func (x *Tactics) ReleaseOffRoad(s *snapshot.Snapshot) {
	for _, t := range s.Trucks {
		if !t.OnRoute {
			x.Release(s, t, reasonOffRoad)
		}
	}
}

// Retype has the tactics drop what they knew of a truck's old type. A truck that stays one is taken anew.
// One that does not is handed over like any other.
func (x *Tactics) Retype(s *snapshot.Snapshot, t *snapshot.Truck) {
	x.Limits.forget(t)
	if !t.LetGo {
		x.Release(s, t, reasonTypeChanged)
	}
}

// Remove forgets a truck that has left the simulation.
func (x *Tactics) Remove(s *snapshot.Snapshot, t *snapshot.Truck) {
	x.Partners.Leave(s, t, "end of trip")
	x.Limits.forget(t)
	x.Obstacles.forget(t)
	x.Roadside.forget(t)
	x.Outlook.forget(t)
	x.Undertaking.forget(t)
	x.Motives.forget(t)
	x.Partners.forget(t)
	x.Lanes.forget(t)
	x.Merging.forget(t)
	x.SafeSpeed.forget(t)
	x.Willingness.forget(t)
	x.Handover.forget(t)
	x.Driving.forget(t)
}

// draw returns a random number that a name and a seed decide.
// Unlike a shared generator, it gives a truck the same number under every strategy.
func draw(name string, seed int) uint64 {
	hash := sha256.Sum256(fmt.Appendf(nil, "%d/%s", seed, name))
	return binary.BigEndian.Uint64(hash[:])
}
