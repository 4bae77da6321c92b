package tactics

import (
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
)

// These reasons for a handover are no obstacles. They are in the words of events.csv.
const (
	reasonOffRoad     = "off the road"
	reasonMustChange  = "must change lane"
	reasonTakeTurns   = "merging in a jam"
	reasonTypeChanged = "type changed"
	reasonOvertaking  = "overtaking"
	reasonStartsLate  = "startup delay"
	// ReasonTeleport is for a truck that SUMO has lifted off the road.
	ReasonTeleport = "teleport"
)

const (
	// settleTime, in s, is how long a truck stays with SUMO once the reason has passed.
	settleTime = 3.0
	// Below standing, in m/s, SUMO gets a truck that has a startup delay, and keeps it until it is moving.
	standing, moving = 0.5, 1.5
	// A truck that follows closely first opens its gap, for at most openingTime, in s.
	// It aims for openingSpeed, in m/s, less than the vehicle ahead, which makes it brake by about 1 m/s².
	openingTime, openingSpeed = 3.0, 3.0
)

// Transfer is the decision to take a truck from SUMO's driver, or to give it back for a reason.
type Transfer struct {
	Truck  *snapshot.Truck
	Take   bool
	Reason string
}

// Handover gives us the trucks that have fast, open road ahead, and SUMO the others.
type Handover struct {
	setup     *Setup
	obstacles *Obstacles
	lanes     *Lanes
	safeSpeed *SafeSpeed
	// leftAloneUntil, in s, is how long SUMO keeps a truck, however open the road.
	leftAloneUntil snapshot.PerTruck[float64]
	// openingUntil, in s, is when SUMO gets a truck that opens its gap, at the latest. Otherwise it is zero.
	openingUntil snapshot.PerTruck[float64]
}

// Decide returns the transfers of this step. It also restarts the wait of each truck that must change lane.
func (h *Handover) Decide(s *snapshot.Snapshot) (transfers []Transfer) {
	for _, t := range s.Trucks {
		if t.OnRoute && h.lanes.mustChange(t) {
			h.leaveAlone(s, t)
		}
		reason, take := h.judge(s, t)
		if until := h.openingUntil.Of(t); reason == "" && s.Now > *until+SurveyPeriod {
			*until = 0 // The reason has passed meanwhile.
		}
		if reason != "" && t.Controlled() || take && !t.Controlled() {
			transfers = append(transfers, Transfer{Truck: t, Take: take, Reason: reason})
		}
	}
	return transfers
}

// judge returns a reason why SUMO must drive, or whether we should. With neither, whoever drives goes on.
func (h *Handover) judge(s *snapshot.Snapshot, t *snapshot.Truck) (reason string, take bool) {
	if !t.OnRoute {
		return reasonOffRoad, false
	}
	if t.LetGo {
		return reasonTypeChanged, false
	}
	if h.lanes.mustChange(t) {
		// SUMO's driver finds a gap by changing speed, which it cannot do while we set that.
		return reasonMustChange, false
	}
	if h.lanes.motives.of(t).atSpeed {
		// On a two-way road SUMO's driver pulls out later than adaptive cruise control would brake.
		return reasonOvertaking, false
	}
	// Only SUMO knows how much of a startup delay is left. With its assertions on, it aborts if a truck starts sooner.
	startsLate := t.Speed < moving && h.setup.StartsLate[t.Type]
	open := h.obstacles.distance(t) - h.setup.Control.HandoverDistance
	switch {
	case startsLate && t.Speed < standing:
		return reasonStartsLate, false
	case open < 0:
		return h.obstacles.of(t).Reason, false
	case s.Now < *h.leftAloneUntil.Of(t), t.Lane.Edge.Internal, startsLate:
		return "", false
	case h.obstacles.isSlow(t.Lane):
		return reasonSlowRoad, false
	}
	return "", open > worthTaking
}

// TakeTurns gives trucks to SUMO for the next few seconds, so that they merge in a jam as its drivers do.
func (h *Handover) TakeTurns(s *snapshot.Snapshot, trucks []*snapshot.Truck) (transfers []Transfer) {
	for _, t := range trucks {
		h.leaveAlone(s, t)
		transfers = append(transfers, Transfer{Truck: t, Reason: reasonTakeTurns})
	}
	return transfers
}

func (h *Handover) leaveAlone(s *snapshot.Snapshot, t *snapshot.Truck) {
	*h.leftAloneUntil.Of(t) = s.Now + settleTime
}

// opensGap reports whether a truck that SUMO should get must first drop back.
// SUMO's driver would brake hard at a gap that is shorter than its own.
func (h *Handover) opensGap(s *snapshot.Snapshot, t *snapshot.Truck) bool {
	if _, seen := t.Gap(); !seen || !t.OnRoute || !h.safeSpeed.isClose(s, t) || !ownDriverIsSlower(t) {
		return false
	}
	until := h.openingUntil.Of(t)
	if *until == 0 {
		*until = s.Now + openingTime
	}
	return s.Now < *until
}

// ceiling returns the most that a truck drives while it opens its gap. Otherwise it is infinite.
func (h *Handover) ceiling(s *snapshot.Snapshot, t *snapshot.Truck) float64 {
	if ahead := t.Leader.Vehicle; ahead != nil && s.Now < *h.openingUntil.Of(t) {
		return max(ahead.Speed-openingSpeed, closedSpeed)
	}
	return math.Inf(1)
}

func (h *Handover) forget(t *snapshot.Truck) {
	h.leftAloneUntil.Forget(t)
	h.openingUntil.Forget(t)
}

func (h *Handover) take(s *snapshot.Snapshot, t *snapshot.Truck) error {
	settings := h.setup.Control.Settings
	settings.MinGap = max(settings.MinGap, t.MinGap) // SUMO counts any closer gap as a collision.
	settings.Noise.Seed = draw(t.ID, h.setup.Seed) + uint64(s.Steps)
	if !t.Equipped {
		settings.Following.Law = ""
		settings.Lookahead.Enabled = false
	}
	if err := t.TakeControl(settings, s.StepLength); err != nil {
		return err
	}
	h.setup.Log(t.Event("take-over", ""))
	return nil
}

func (h *Handover) release(t *snapshot.Truck, reason string) {
	t.Release()
	*h.openingUntil.Of(t) = 0
	h.setup.Log(t.Event("hand-over", reason))
}
