package platoon

// forecast carries a truck's situation from the start of a long step through its sub-steps.
type forecast struct {
	start, now     Situation
	ahead, merging Ahead // those of now

	done, substeps int
	controlStep    float64 // s

	// trend, in m/s², is the acceleration that a vehicle ahead is taken to keep if its step is not known.
	trend float64
	// lastID and lastAccel are those of the vehicle that was ahead in the last step.
	lastID    string
	lastAccel float64
}

// begin returns the situation of the first sub-step. [forecast.advance] changes it in place.
func (f *forecast) begin(start *Situation, substeps int, controlStep float64) *Situation {
	f.start, f.now = *start, *start
	f.done, f.substeps, f.controlStep = 0, substeps, controlStep
	if start.Merging != nil {
		f.merging, f.now.Merging = *start.Merging, &f.merging
	}
	if start.Ahead == nil {
		f.lastAccel = 0
		return &f.now
	}
	f.ahead, f.now.Ahead = *start.Ahead, &f.ahead
	f.findTrend()
	f.senseAhead()
	return &f.now
}

// findTrend takes only the acceleration that two steps agree on. A driver's jitter would otherwise be doubled.
func (f *forecast) findTrend() {
	accel := f.ahead.Accel
	f.trend = 0
	if f.ahead.ID == f.lastID {
		f.trend = min(max(f.lastAccel, min(accel, 0)), max(accel, 0))
	}
	f.lastID, f.lastAccel = f.ahead.ID, accel
}

// advance moves on by a sub-step that the truck ends at a speed.
func (f *forecast) advance(speed float64) {
	f.done++
	s := &f.now
	s.Time = f.start.Time + float64(f.done)*f.controlStep
	s.Speed = speed
	s.Position += speed * f.controlStep
	if s.Road != nil {
		f.senseRoad()
	}
	if s.Merging != nil {
		f.merging.Gap += (f.merging.Speed - speed) * f.controlStep
	}
	if s.Ahead != nil {
		last := f.ahead.Speed
		f.ahead.Speed = f.ahead.nextSpeed
		f.ahead.Gap += (f.ahead.Speed - speed) * f.controlStep
		if f.ahead.commanded && !f.ahead.Linked {
			f.ahead.Accel = (f.ahead.Speed - last) / f.controlStep
		}
		f.senseAhead()
	}
}

// senseRoad takes the slope and any lower limit here. A higher one waits for the caller, who may know other bounds.
func (f *forecast) senseRoad() {
	s, from := &f.now, f.start.Position
	s.Conditions.Grade = s.Road.MeanGrade(s.Position, s.Position)
	if start, limit := s.Road.LowestLimit(from, s.Position); start > from {
		s.SetSpeed = min(s.SetSpeed, limit)
		s.MaxSpeed = min(s.MaxSpeed, limit)
	}
	if cruise := s.Road.Cruise(s.Position); cruise < s.Road.Cruise(from) {
		s.SetSpeed = min(s.SetSpeed, cruise)
	}
}

// senseAhead gives the vehicle ahead its speed at the end of this sub-step, and what V2V has delivered by now.
func (f *forecast) senseAhead() {
	start, ahead := f.start.Ahead, &f.ahead
	share := float64(f.done+1) / float64(f.substeps)
	switch {
	case !start.commanded:
		ahead.nextSpeed = ahead.Speed + f.trend*f.controlStep
	case len(start.substeps) != f.substeps:
		ahead.nextSpeed = start.Speed + share*(start.nextSpeed-start.Speed)
	default: // Its command may have been lowered after its sub-steps.
		ahead.nextSpeed = start.substeps[f.done].speed + share*(start.nextSpeed-start.substeps[f.substeps-1].speed)
	}
	ahead.nextSpeed = max(ahead.nextSpeed, 0)

	if received := start.Intent.substeps; len(received) == f.substeps {
		part := &received[f.done]
		ahead.Accel, ahead.Intent, ahead.Silent = part.Accel, part.Intent, start.Silent || part.timedOut
	} else {
		ahead.Intent.age = start.Intent.age + float64(f.done)*f.controlStep
	}
}
