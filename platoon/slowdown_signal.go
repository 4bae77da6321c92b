package platoon

// slowdownDecel, in m/s² beyond coasting, is the braking from which a truck signals a slowdown.
const slowdownDecel = 0.5

// slowdownSignal tells the trucks behind that braking is no ripple to be coasted through, but is going to last.
//
// Turri's followers brake only where the plan or their safety asks, as the paper's leader either keeps to the plan
// or is driven by a person. Ours also brakes by itself for traffic and limits. That is known to last, which
// Turri, section VIII, names as the way to smoother braking.
type slowdownSignal struct{ on bool }

// received reports whether a follower is asked to slow down, or is still doing so.
func (s *slowdownSignal) received(o *Observation) bool { return s.on || o.Ahead.Intent.slowing }

// update takes the step's final command, and returns what to send.
func (s *slowdownSignal) update(now *stepState, command *Command) bool {
	braking := min(now.CoastAccel, 0) - command.Accel
	switch {
	case now.follows && now.Ahead.Intent.slowing:
		s.on = true
	case s.on:
		s.on = braking > leak
	case now.follows:
		s.on = braking > slowdownDecel && (command.Mode == ModeLimit || command.Mode == ModeYield)
	default:
		s.on = braking > slowdownDecel && command.Mode != ModePlan
	}
	return s.on
}
