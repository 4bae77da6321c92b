package platoon

import "math"

// stepGuard is the safety filter for a whole step that has sub-steps. Those rest on a forecast of
// the vehicle ahead, which may turn out wrong. The guard allows for anything that it can do in the step.
type stepGuard struct {
	set    *safeSet
	filter safetyFilter
	// brakes have only the lag that a step leaves; see [safeSet].
	brakes actuator

	// last is how the last step began, and euler whether the last change of speed showed the Euler update.
	last  motion
	euler bool
}

func newStepGuard(set *safeSet) stepGuard {
	return stepGuard{set: set, brakes: actuator{lag: set.lagLeft, step: set.step}}
}

// limit returns the speed to end a step with: the wanted one, or less if that is not safe.
func (g *stepGuard) limit(s *Situation, wanted float64) float64 {
	step := g.set.step
	g.brakes.observe(s.Speed, step)
	g.observeUpdate(s)
	if s.Ahead == nil {
		g.filter = safetyFilter{}
	} else {
		behind := approach{s.Speed, g.brakes.settled(0, s.Speed), s.Ahead, g.euler}
		asked := g.brakes.commandFor((wanted - s.Speed) / step)
		minAccel := -min(g.set.maxDecel, max(s.Speed, behind.settled.speed)/step)
		if allowed := g.filter.limit(g.set, behind, minAccel, asked); allowed < asked {
			return g.brakes.advance(s.Speed, allowed, math.Inf(1))
		}
	}
	g.note(s.Speed, wanted)
	return wanted
}

// observeUpdate finds out how the simulator moves vehicles. Allowing for the ballistic update where there is none
// would add up to half of the closing speed to a step's braking.
func (g *stepGuard) observeUpdate(s *Situation) {
	const tolerance = 1e-3 // m
	ballisticExtra := (g.last.speed - s.Speed) / 2 * g.set.step
	if math.Abs(ballisticExtra) > 5*tolerance {
		driven := s.Position - g.last.position
		g.euler = math.Abs(driven-s.Speed*g.set.step) < tolerance && (driven > 0 || g.euler)
	}
	g.last = motion{s.Position, s.Speed}
}

// note takes in a step that goes from one speed to another.
func (g *stepGuard) note(from, to float64) {
	g.brakes.accel, g.brakes.expected = (to-from)/g.set.step, to
}
