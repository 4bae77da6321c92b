package optimizer

import "math"

const (
	// Beyond these hurries, a plan is as slow or as fast as it can be.
	leastHurry, mostHurry = -0.95, 4.0
	// closeEnough is the share of the duration by which two plans may differ to be blended.
	closeEnough = 0.003
)

// timed is a plan, and how much longer than wanted it takes.
type timed struct {
	Profile
	hurry, late float64
}

// SolveFor returns the cheapest profile that takes a given time in seconds, and
// the [Coordinator.Hurry] that gives it. If the trucks cannot be that fast or that
// slow, it returns the nearest profile: compare its time.
func (c Coordinator) SolveFor(duration float64) (profile Profile, hurry float64, err error) {
	if err := checkFields(0, 1, 0, 0, 0, Grid{}, field{"duration", duration}); err != nil {
		return nil, 0, err
	}
	p, stages, err := c.prepare()
	if err != nil {
		return nil, 0, err
	}
	if err := c.findLowest(p, stages); err != nil {
		return nil, 0, err
	}
	var slow, fast timed
	for reach := 1.5; ; reach *= 2 {
		if profile, err = c.solve(p, stages); err != nil {
			return nil, 0, err
		}
		latest := timed{profile, c.Hurry, profile.End().Time/duration - 1}
		if latest.late > 0 {
			slow = latest
		} else {
			fast = latest
		}
		switch {
		case math.Abs(latest.late) < 1e-9:
			return profile, c.Hurry, nil
		case slow.Profile == nil || fast.Profile == nil:
			// A level road would need a hurry of just the lateness, and hills need more.
			if c.Hurry = min(max(c.Hurry+reach*latest.late, leastHurry), mostHurry); c.Hurry != latest.hurry {
				continue
			}
			if latest.late < 0 { // downhill, only braking can make it any slower
				profile = p.blend(stages, p.slowest(stages, c.From), profile, duration)
			}
			return profile, c.Hurry, nil
		}
		share := slow.late / (slow.late - fast.late)
		if slow.late-fast.late < closeEnough || math.Abs(latest.late) < closeEnough/30 || math.Abs(fast.hurry-slow.hurry) < 1e-4 {
			return p.blend(stages, slow.Profile, fast.Profile, duration), slow.hurry + share*(fast.hurry-slow.hurry), nil
		}
		c.Hurry = slow.hurry + min(max(share, 0.1), 0.9)*(fast.hurry-slow.hurry)
	}
}

// slowest returns the drive along the lowest speeds.
func (p *search) slowest(stages []stage, from float64) Profile {
	profile := Profile{{Position: stages[0].position, Speed: from}}
	for k := range len(stages) - 1 {
		profile = p.extend(profile, &stages[k], max(speedAfter(profile[k].Speed, -p.maxDecel, stages[k].length), stages[k+1].lowest), false)
	}
	return profile
}

// blend mixes the kinetic energies of two plans so as to take a time between
// theirs. Forces are linear in that energy, so the mix costs no more than its parts.
func (p *search) blend(stages []stage, slow, fast Profile, duration float64) Profile {
	mixed := make(Profile, 0, len(slow))
	for low, high := 0.0, 1.0; high-low > 1e-7; {
		share := (low + high) / 2
		mixed = append(mixed[:0], slow[0])
		for k := range len(slow) - 1 {
			a, b := slow[k+1].Speed, fast[k+1].Speed
			mixed = p.extend(mixed, &stages[k], math.Sqrt(a*a+share*(b*b-a*a)), slow[k].Coasting && fast[k].Coasting)
		}
		if mixed.End().Time > duration {
			low = share
		} else {
			high = share
		}
	}
	return mixed
}
