package platoon

import "math"

// path is the CACC of the PATH programme, as Plexe has it. It hears the platoon's
// leader too, which lets it keep a constant spacing without errors growing.
type path struct{ tracker }

func newPATH(d *Driver) controller { return path{tracker{d}} }

func (c path) follow(now *moment, _ course) (float64, Mode) {
	s, ahead := c.settings.PATH, now.Ahead
	leader := ahead.Intent.leader
	leader.speed += leader.accel * ahead.Intent.age
	if !ahead.Intent.heard {
		leader = mark{speed: ahead.Speed, accel: ahead.Accel}
	}
	q := s.LeaderWeight * (s.Damping + math.Sqrt(s.Damping*s.Damping-1))
	return (1-s.LeaderWeight)*ahead.Accel + s.LeaderWeight*leader.accel -
		(2*s.Damping-q)*s.Bandwidth*(now.Speed-ahead.Speed) - q*s.Bandwidth*(now.Speed-leader.speed) +
		s.Bandwidth*s.Bandwidth*min(c.Surplus(now.Speed, *ahead), 2*mostSurplus), ModeFollow
}
