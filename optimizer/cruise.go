package optimizer

// Cruise returns what the first truck would do on cruise control, without a
// plan (Turri, section VII-A). It holds the cruise speed as far as its power
// allows, coasts when it is faster, and brakes only for the limit. The end
// speed is free. The fuel is that of all trucks, if all drove so.
func (c Coordinator) Cruise() (Profile, error) {
	c.OpenEnd = true
	p, stages, err := c.prepare()
	if err != nil {
		return nil, err
	}
	profile := append(make(Profile, 0, len(stages)), Point{Position: c.Start, Speed: c.From})
	for k := range len(stages) - 1 {
		s, speed := &stages[k], profile[k].Speed
		p.enter(s.grade)
		maxAccel := func(mean float64) float64 { return p.balance(0, mean).MaxAccel(mean) }
		coast := p.coast(0, speed, s.length, s)
		to := min(max(c.Road.Cruise(s.position+s.length), coast), stages[k+1].highest)
		if spareAccel(speed, to, s.length, maxAccel) < clearMargin || !p.linear {
			to = min(to, cross(speed, s.length, maxAccel))
		}
		if to < crawl {
			return nil, stalled(s)
		}
		profile = p.extend(profile, s, to, to == coast)
	}
	return profile, nil
}
