package platoon

// trail is where the truck ahead has been, as the radar saw it.
type trail struct {
	id       string
	step     float64 // s
	odometer float64 // m, of the truck that watches
	marks    []State // the latest last, with positions on the odometer
}

// record adds the present, and keeps at least some seconds of the past.
func (t *trail) record(speed float64, ahead *Ahead, memory float64) {
	t.odometer += speed * t.step
	if ahead == nil || !ahead.Linked || ahead.ID != t.id {
		t.marks = t.marks[:0]
	}
	if ahead == nil || !ahead.Linked {
		return
	}
	if keep := int(min(memory, 60)/t.step) + 2; len(t.marks) > 2*keep {
		t.marks = append(t.marks[:0], t.marks[len(t.marks)-keep:]...)
	}
	t.id, t.marks = ahead.ID, append(t.marks, State{t.odometer + ahead.Gap, ahead.Speed, ahead.Accel})
}

// at returns the mark at a time up to the present, which is 0. Its position is
// from the watching truck's front now. Before the first mark, the speed was steady.
func (t *trail) at(time float64) State {
	index := float64(len(t.marks)-1) + time/t.step
	m := t.marks[max(int(index), 0)]
	if index < 0 {
		m.Position, m.Accel = m.Position+m.Speed*index*t.step, 0
	} else if i := int(index); i+1 < len(t.marks) {
		m = m.towards(t.marks[i+1], index-float64(i))
	}
	m.Position -= t.odometer
	return m
}

func (m State) towards(next State, share float64) State {
	return State{m.Position + share*(next.Position-m.Position), m.Speed + share*(next.Speed-m.Speed), m.Accel + share*(next.Accel-m.Accel)}
}
