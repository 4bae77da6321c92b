package cosim

import (
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/traci"
)

const (
	// sight, in m, is how far ahead any driver knows of a sign: enough to brake for it in comfort.
	sight = 400.0
	// closedSpeed, in m/s, stands for a limit of zero, which no road can have.
	closedSpeed = 0.1
)

// signs holds the speed limits as they are now, which variable signs,
// calibrators and other clients may have changed from the network's.
type signs struct {
	lanes   map[*sumo.Lane]*sign
	asked   []*sign
	version int // goes up with each change
}

type sign struct {
	shown, read float64 // m/s
	askedAt     int     // step
}

func (s *signs) limit(lane *sumo.Lane, class string) float64 {
	limit := lane.Limit(class)
	if s.version == 0 { // as in most scenarios, none has ever changed
		return max(limit, closedSpeed)
	}
	if now := s.lanes[lane]; now != nil && now.shown != lane.Speed {
		if limit == lane.Speed { // the class has no restriction of its own
			limit = now.shown
		}
		limit = min(limit, now.shown)
	}
	return max(limit, closedSpeed)
}

// askSigns queues a reading of every lane that some controlled truck can know of.
func (r *run) askSigns() {
	s := &r.signs
	if s.asked = s.asked[:0]; s.lanes == nil {
		s.lanes = map[*sumo.Lane]*sign{}
	}
	reach := sight
	if look := r.Control.Settings.Lookahead; look.Enabled {
		reach = max(reach, look.Range)
	}
	for _, t := range r.trucks {
		if t.lane == nil {
			continue
		}
		for _, l := range t.route.legs[t.routeIndex:] {
			if l.start > t.position+reach+t.state.speed*surveyPeriod {
				break
			}
			for _, lane := range l.edge.Lanes {
				if s.lanes[lane] == nil {
					s.lanes[lane] = &sign{shown: lane.Speed}
				}
				if now := s.lanes[lane]; now.askedAt != r.steps {
					now.askedAt, s.asked = r.steps, append(s.asked, now)
					r.conn.Get(lane.ID, traci.LaneMaxSpeed.Into(&now.read))
				}
			}
		}
	}
}

func (r *run) readSigns() {
	for _, now := range r.signs.asked {
		if now.read != now.shown {
			now.shown = now.read
			r.signs.version++
		}
	}
}
