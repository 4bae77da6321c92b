package tactics

import (
	"cmp"
	"math"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
)

const (
	// sight, in m, is how far ahead any driver knows of a sign: enough to brake for it in comfort.
	sight = 400.0
	// closedSpeed, in m/s, stands for a limit of zero, which no road can have.
	closedSpeed = 0.1
)

// Limits knows the speed limits as they are now.
// Variable signs, calibrators and other clients may have changed them from the network's.
//
// The limits ahead have to be worked out, but SUMO tells each truck its allowed speed where it is.
// Wherever the two differ, SUMO is right, and the difference is kept for the road ahead.
type Limits struct {
	reach float64 // m ahead of a truck
	// changed holds the lanes that have ever shown another limit than the network's.
	changed map[*sumo.Lane]float64
	// version goes up with each change.
	version int

	// raised holds the limits that SUMO has shown to be higher than we worked out.
	raised map[limitCase]float64
	// personals holds the limit that a truck keeps to on any road, such as its type's desiredMaxSpeed, or zero.
	personals snapshot.PerTruck[float64]
}

// limitCase is all that the limit on a lane depends on.
type limitCase struct {
	lane  *sumo.Lane
	class string
	shown float64
}

func newLimits(control *Control) *Limits {
	l := &Limits{reach: sight, changed: map[*sumo.Lane]float64{}, raised: map[limitCase]float64{}}
	if look := control.Settings.Lookahead; look.Enabled {
		l.reach = max(l.reach, look.Range)
	}
	return l
}

// Survey asks for the limit of every lane that some truck can know of before the next survey.
func (l *Limits) Survey(s *snapshot.Snapshot) *world.Survey {
	survey := &world.Survey{}
	asked := map[*sumo.Edge]bool{}
	for _, t := range s.Trucks {
		if !t.OnRoute {
			continue
		}
		horizon := t.Position + l.reach + t.Speed*SurveyPeriod
		for i := t.RouteIndex; i < len(t.Route.Legs) && t.Route.Legs[i].Start <= horizon; i++ {
			edge := t.Route.Legs[i].Edge
			if asked[edge] {
				continue
			}
			asked[edge] = true
			for _, lane := range edge.Lanes {
				survey.Limits = append(survey.Limits, world.LimitQuestion{Lane: lane, Limit: l.shown(lane)})
			}
		}
	}
	return survey
}

// Learn takes the answers to [Limits.Survey].
func (l *Limits) Learn(s *snapshot.Snapshot, answered *world.Survey) {
	for _, q := range answered.Limits {
		if q.Limit != l.shown(q.Lane) {
			l.changed[q.Lane] = q.Limit
			l.version++
		}
	}
	for _, t := range s.Trucks {
		if t.OnRoute && !t.Lane.Edge.Internal && t.SpeedFactor > 0 {
			l.learnAllowed(t)
		}
	}
}

// learnAllowed makes the limits agree with the speed that SUMO allows a truck now.
func (l *Limits) learnAllowed(t *snapshot.Truck) {
	limit := max(t.AllowedSpeed/t.SpeedFactor, closedSpeed)
	onLane := l.of(t.Lane, t.Class)
	if limit > onLane+speedRounding {
		l.raised[limitCase{t.Lane, t.Class, l.shown(t.Lane)}] = limit
		l.version++
	}
	switch personal := l.personals.Of(t); {
	case limit < min(onLane, t.MaxSpeed/t.SpeedFactor)-speedRounding:
		*personal = limit
	case limit > *personal+speedRounding:
		*personal = 0
	}
}

// personal returns a truck's own limit, before its speed factor. Most have none, and it is then infinite.
func (l *Limits) personal(t *snapshot.Truck) float64 { return cmp.Or(*l.personals.Of(t), math.Inf(1)) }

func (l *Limits) forget(t *snapshot.Truck) { l.personals.Forget(t) }

func (l *Limits) shown(lane *sumo.Lane) float64 {
	if l.version > 0 { // In most scenarios no limit ever changes, and the look-up is spared.
		if limit, changed := l.changed[lane]; changed {
			return limit
		}
	}
	return lane.Speed
}

// of returns a lane's limit for a class of vehicles.
func (l *Limits) of(lane *sumo.Lane, class string) float64 {
	limit := lane.Limit(class)
	switch shown := l.shown(lane); {
	case shown == lane.Speed:
	case limit == lane.Speed: // The class has no restriction of its own.
		limit = shown
	default:
		limit = min(limit, shown)
	}
	if len(l.raised) > 0 {
		limit = max(limit, l.raised[limitCase{lane, class, l.shown(lane)}])
	}
	return max(limit, closedSpeed)
}

// fastestLane stands for its edge in a plan. Which lane a truck will take is not known,
// and SUMO still holds it to the limit of a slower one.
func (l *Limits) fastestLane(edge *sumo.Edge, class string) *sumo.Lane {
	best := edge.Lanes[0]
	for _, lane := range edge.Lanes[1:] {
		if lane.Allows(class) && (!best.Allows(class) || l.of(lane, class) > l.of(best, class)) {
			best = lane
		}
	}
	return best
}
