package platoon

// trail is where the truck ahead has been, as the radar saw it.
type trail struct {
	id       string
	step     float64 // s
	odometer float64 // m, of the truck that watches
	marks    []mark  // the latest last, with positions on the odometer
}

// mark is the rear of the truck ahead, and the acceleration that was heard from it.
type mark struct{ position, speed, accel float64 }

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
	t.id, t.marks = ahead.ID, append(t.marks, mark{t.odometer + ahead.Gap, ahead.Speed, ahead.Accel})
}

// at returns the mark at a time up to the present, which is 0. Its position is
// from the watching truck's front now. Before the first mark, the speed was steady.
func (t *trail) at(time float64) mark {
	index := float64(len(t.marks)-1) + time/t.step
	m := t.marks[max(int(index), 0)]
	if index < 0 {
		m.position, m.accel = m.position+m.speed*index*t.step, 0
	} else if i := int(index); i+1 < len(t.marks) {
		m = m.towards(t.marks[i+1], index-float64(i))
	}
	m.position -= t.odometer
	return m
}

func (m mark) towards(next mark, share float64) mark {
	return mark{m.position + share*(next.position-m.position), m.speed + share*(next.speed-m.speed), m.accel + share*(next.accel-m.accel)}
}
