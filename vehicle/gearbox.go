package vehicle

import "github.com/slipstream-sim/slipstream/engine"

// The ordinary shift schedule. Its lines are assumptions; the spacings, in s, are VECTO's.
const (
	// A gear is left below LowestSpeed up to half load, and loadRise above that at full
	// load. It is taken from hysteresis above that line, or with power to spare from a fifth of it.
	loadRise, hysteresis = 200 * engine.RPM, 100 * engine.RPM
	// reserve is the share by which a higher gear must be able to beat the road's resistance.
	reserve                                = 0.05
	shiftSpacing, downAfterUp, upAfterDown = 2.0, 6.0, 10.0
)

// Gearbox is the state of one truck's powertrain, and its account of fuel and
// shifts. In each step, call [Gearbox.Select] and then [Gearbox.Burn]. For a
// truck without gears it is just [Truck.Fuel] and [Truck.Energy].
type Gearbox struct {
	// Shifts counts the changes of gear, to and from neutral too.
	Shifts int

	truck    Truck
	gear     Gear    // selected; AnyGear until the first step
	shifting float64 // s that the shift still takes
	syncing  float64 // kg that it still burns
	since    float64 // s since the last shift began
	up       bool    // which way that went
	running  engine.Running
}

// NewGearbox returns one that starts in whichever gear is first selected.
func NewGearbox(truck Truck) *Gearbox { return &Gearbox{truck: truck, since: upAfterDown} }

// Selected returns the gear that is engaged, or is being shifted into.
func (g *Gearbox) Selected() Gear { return g.gear }

// Engaged returns the gear that drives the wheels, which is none during a shift.
func (g *Gearbox) Engaged() Gear {
	if g.shifting > 0 {
		return Neutral
	}
	return g.gear
}

// Select starts a shift if one is wanted for the next step. For [AnyGear], or a
// gear that would stall or race the engine, the ordinary schedule chooses by the
// acceleration that is asked for.
func (g *Gearbox) Select(wanted Gear, speed, accel, step float64, c Conditions) {
	p := g.truck.gears()
	if p == nil {
		return
	}
	if g.shifting < step/2 {
		g.shifting = 0
	}
	if wanted > p.Top() || wanted >= 1 && !drivable(p.EngineSpeed(wanted, speed)) {
		wanted = AnyGear
	}
	if c.Gear = AnyGear; wanted == AnyGear {
		wanted = g.schedule(speed, accel, c)
	}
	if g.gear == AnyGear {
		g.gear = wanted
	}
	if wanted == g.gear || g.shifting > 0 {
		return
	}
	if wanted != Neutral {
		if g.syncing += p.ShiftFuel(g.gear, wanted, speed); p.ShiftTime >= step/2 {
			g.shifting = p.ShiftTime
		}
	}
	g.up, g.gear, g.since = g.gear != Neutral && wanted > g.gear, wanted, 0
	g.Shifts++
}

func drivable(turning float64) bool {
	return turning >= launchSpeed && turning <= HighestSpeed+hysteresis
}

func (g *Gearbox) schedule(speed, accel float64, c Conditions) Gear {
	t, p := &g.truck, g.truck.Powertrain
	force, resistance := t.Force(speed, accel, c), t.Force(speed, 0, c)
	above := func(gear Gear, speed float64) (margin, load float64) { // the line of the downshift
		load = force / max(p.pull(gear, speed), 1)
		return p.EngineSpeed(gear, speed) - LowestSpeed - loadRise*min(max(2*load-1, 0), 1), load
	}
	// A gear is judged at the speed that the shift leaves. On a steep climb that is much less.
	after := speed
	if c.Gear = Neutral; g.gear != AnyGear {
		after = max(speed+p.ShiftTime*min(t.CoastAccel(speed, c), 0), 0)
	}
	suits := func(gear Gear) bool {
		margin, load := above(gear, after)
		holds := p.pull(gear, after) >= (1+reserve)*resistance || gear <= g.gear
		return holds && (margin >= hysteresis || margin >= hysteresis/5 && load < 0.8 || gear == g.gear && margin >= 0)
	}
	best, start := p.Top(), min(2, p.Top())
	if p.pull(start, 0) < 1.5*resistance {
		start = 1
	}
	for best > start && !suits(best) && p.EngineSpeed(best-1, after) <= HighestSpeed+hysteresis {
		best--
	}
	if g.gear < 1 {
		return best
	}
	turning := p.EngineSpeed(g.gear, speed)
	switch margin, _ := above(g.gear, speed); {
	case g.since < shiftSpacing:
	case best > g.gear && (suits(best) || best == start || turning > HighestSpeed && resistance <= 0) && (g.up || g.since >= upAfterDown || turning > HighestSpeed):
		return best
	case best < g.gear && margin < 0 && (!g.up || g.since >= downAfterUp || turning < launchSpeed):
		return best
	}
	return g.gear
}

// Burn accounts a step as it was really driven, and returns its kilograms of fuel and its energy.
func (g *Gearbox) Burn(from, to, duration float64, c Conditions) (float64, Energy) {
	t := &g.truck
	c.Gear = g.Engaged()
	fuel, energy := t.Fuel(from, to, duration, c), t.Energy(from, to, duration, c)
	if !t.HasGears() || duration <= 0 {
		return fuel, energy
	}
	speed := (from + to) / 2
	turning, torque := t.Powertrain.load(c.Gear, speed, t.Force(speed, (to-from)/duration, c))
	steady := t.Powertrain.Engine.Fuel(turning, torque) * duration
	own := steady
	if dynamic, ok := t.Powertrain.Engine.(engine.Dynamic); ok {
		if g.running == nil {
			g.running = dynamic.Start(turning, torque)
		}
		own = g.running.Burn(turning, torque, duration)
	}
	share := 1.0
	if g.shifting > 0 { // the engine is being synchronised, and does not idle
		own, share = 0, min(duration/g.shifting, 1)
	}
	fuel += own - steady + share*g.syncing
	g.syncing, g.shifting, g.since = (1-share)*g.syncing, max(g.shifting-duration, 0), g.since+duration
	if g.shifting < duration/2 {
		g.shifting = 0
	}
	return fuel, energy
}
