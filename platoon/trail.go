package platoon

// trail is where the truck ahead has been, as the radar saw it.
type trail struct {
	id       string
	step     float64 // s
	odometer float64 // m, of the truck that watches
	states   []State // of its rear, oldest first, with positions on the odometer
}

// record adds the present, and keeps at least memory seconds of the past, up to a minute.
func (t *trail) record(speed float64, ahead *Ahead, memory float64) {
	t.odometer += speed * t.step
	if ahead == nil || !ahead.Linked || ahead.ID != t.id {
		t.states = t.states[:0]
	}
	if ahead == nil || !ahead.Linked {
		return
	}
	if keep := int(min(memory, 60)/t.step) + 2; len(t.states) > 2*keep {
		t.states = append(t.states[:0], t.states[len(t.states)-keep:]...)
	}
	t.id = ahead.ID
	t.states = append(t.states, State{t.odometer + ahead.Gap, ahead.Speed, ahead.Accel})
}

// at returns the state at a time up to the present, which is 0. Its position is
// from the watching truck's front now. Before the first state, the speed was steady.
func (t *trail) at(time float64) State {
	index := float64(len(t.states)-1) + time/t.step
	m := t.states[max(int(index), 0)]
	if index < 0 {
		m.Position += m.Speed * index * t.step
		m.Accel = 0
	} else if i := int(index); i+1 < len(t.states) {
		m = m.towards(t.states[i+1], index-float64(i))
	}
	m.Position -= t.odometer
	return m
}

// towards interpolates linearly between two states.
func (s State) towards(next State, share float64) State {
	return State{
		Position: s.Position + share*(next.Position-s.Position),
		Speed:    s.Speed + share*(next.Speed-s.Speed),
		Accel:    s.Accel + share*(next.Accel-s.Accel),
	}
}
