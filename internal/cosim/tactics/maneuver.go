package tactics

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/sumo"
)

// moveTime, in s, is how long a lane change may take. With sublanes it takes about four.
const moveTime = 6.0

// maneuver carries out one truck's lane change, once that has been decided.
type maneuver struct {
	// A change from lane to lane is asked for while side is not zero, and at most up to the time askUntil.
	side     world.Side
	from     *sumo.Lane
	askUntil float64
	// sideways, in m, is a gradual move that has yet to be commanded.
	sideways float64
	// until, in s, is when the change must be over. No other starts sooner.
	until float64
}

// ask has the truck ask for the lane on a side until the next survey. Later than that, the room may be gone.
// One step would not do, since a driver with an action step acts only now and then.
func (m *maneuver) ask(s *snapshot.Snapshot, t *snapshot.Truck, side world.Side) {
	m.side, m.from, m.askUntil = side, t.Lane, s.Now+SurveyPeriod
}

// moveSideways starts a gradual move to the middle of the lane on a side, from an offset in the truck's own.
// Asked for a lane instead, SUMO 1.15's sublane model stays put if the route needs that very lane.
func (m *maneuver) moveSideways(t *snapshot.Truck, side world.Side, offset float64) {
	m.sideways = float64(side)*(t.Lane.Width+beside(t, t.Lane, side).Width)/2 - offset
}

// advance adds the next step of the change to a command. Held says that SUMO does not check the truck's gaps.
func (m *maneuver) advance(s *snapshot.Snapshot, t *snapshot.Truck, held bool, command *world.Command) {
	command.MoveSideways, m.sideways = m.sideways, 0
	if m.side == 0 || t.Lane.Edge.Internal {
		return
	}
	target := beside(t, t.Lane, m.side)
	// A truck that only signals has no room, so it must stop when SUMO ceases to check the gap.
	signals := s.Now >= m.until
	if target == nil || hasLeft(t, m.from) || s.Now >= m.askUntil-s.StepLength/2 || signals && held {
		m.side = 0
		return
	}
	m.from = t.Lane
	command.ChangeTo = target
}
