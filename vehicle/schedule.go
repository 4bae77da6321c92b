package vehicle

import "github.com/slipstream-sim/slipstream/engine"

// The engine speeds and the reserve are assumptions. The times are VECTO's.
const (
	// The downshift line is at LowestSpeed up to half load, and rises by loadRise up to full load.
	loadRise = 200 * engine.RPM
	// A gear is taken from hysteresis above that line, or from a fifth of it if there is power to spare.
	hysteresis = 100 * engine.RPM
	// reserve is the share by which a higher gear must be able to beat the road's resistance.
	reserve = 0.05
	// The least times, in s, between any two shifts, and between two in opposite directions.
	shiftSpacing, downAfterUp, upAfterDown = 2.0, 6.0, 10.0
)

// shiftSchedule chooses the gears of a truck that has no plan for them.
type shiftSchedule struct {
	sinceShift float64 // s since the last shift began
	shiftedUp  bool    // that shift was to a higher gear
}

// choose returns the gear for an acceleration, given the gear that is selected now.
func (s *shiftSchedule) choose(t *Truck, current Gear, speed, accel float64, c Conditions) Gear {
	p := t.Powertrain
	c.Gear = AnyGear
	force, resistance := t.Force(speed, accel, c), t.Force(speed, 0, c)
	// aboveLine returns the rad/s by which a gear runs above the downshift line, and its share of full load.
	aboveLine := func(gear Gear, speed float64) (margin, load float64) {
		load = force / max(p.pull(gear, speed), 1)
		return p.EngineSpeed(gear, speed) - LowestSpeed - loadRise*min(max(2*load-1, 0), 1), load
	}
	// A gear is judged at the speed that is left after the shift. On a steep climb that is much less.
	after := speed
	if current != AnyGear {
		c.Gear = Neutral
		after = max(speed+p.ShiftTime*min(t.CoastAccel(speed, c), 0), 0)
	}
	suits := func(gear Gear) bool {
		margin, load := aboveLine(gear, after)
		holdsSpeed := p.pull(gear, after) >= (1+reserve)*resistance || gear <= current
		fastEnough := margin >= hysteresis || margin >= hysteresis/5 && load < 0.8 || gear == current && margin >= 0
		return holdsSpeed && fastEnough
	}
	startGear := min(2, p.Top())
	if p.pull(startGear, 0) < 1.5*resistance {
		startGear = 1
	}
	best := p.Top()
	for best > startGear && !suits(best) && p.EngineSpeed(best-1, after) <= HighestSpeed+hysteresis {
		best--
	}

	switch {
	case current < 1:
		return best
	case s.sinceShift < shiftSpacing:
	case best > current:
		races := p.EngineSpeed(current, speed) > HighestSpeed
		wanted := suits(best) || best == startGear || races && resistance <= 0
		if wanted && (s.shiftedUp || s.sinceShift >= upAfterDown || races) {
			return best
		}
	case best < current:
		stalls := p.EngineSpeed(current, speed) < launchSpeed
		margin, _ := aboveLine(current, speed)
		if margin < 0 && (!s.shiftedUp || s.sinceShift >= downAfterUp || stalls) {
			return best
		}
	}
	return current
}
