package vehicle

import "github.com/slipstream-sim/slipstream/engine"

// Gearbox is the state of one truck's powertrain, and its account of fuel and
// shifts. In each step, call [Gearbox.Select] and then [Gearbox.Burn]. For a
// truck without gears it is just [Truck.Fuel] and [Truck.Energy].
type Gearbox struct {
	// Shifts counts the changes of gear, to and from neutral too.
	Shifts int

	truck    Truck
	schedule shiftSchedule
	gear     Gear    // selected; AnyGear until the first step
	shifting float64 // s that the shift still takes
	syncFuel float64 // kg that the shift still burns
	running  engine.Running
}

// NewGearbox returns a gearbox that starts in whichever gear is first selected.
func NewGearbox(truck Truck) *Gearbox {
	return &Gearbox{truck: truck, schedule: shiftSchedule{sinceShift: upAfterDown}}
}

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
	if wanted == AnyGear {
		wanted = g.schedule.choose(&g.truck, g.gear, speed, accel, c)
	}
	if g.gear == AnyGear {
		g.gear = wanted
	}
	if wanted == g.gear || g.shifting > 0 {
		return
	}
	if wanted != Neutral {
		g.syncFuel += p.ShiftFuel(g.gear, wanted, speed)
		if p.ShiftTime >= step/2 {
			g.shifting = p.ShiftTime
		}
	}
	g.schedule = shiftSchedule{shiftedUp: g.gear != Neutral && wanted > g.gear}
	g.gear = wanted
	g.Shifts++
}

func drivable(engineSpeed float64) bool {
	return engineSpeed >= launchSpeed && engineSpeed <= HighestSpeed+hysteresis
}

// Burn accounts a step as it was really driven, and returns its kilograms of fuel and its energy.
func (g *Gearbox) Burn(from, to, duration float64, c Conditions) (float64, Energy) {
	t := &g.truck
	c.Gear = g.Engaged()
	fuel := t.Fuel(from, to, duration, c)
	energy := t.Energy(from, to, duration, c)
	if !t.HasGears() || duration <= 0 {
		return fuel, energy
	}
	speed := (from + to) / 2
	engineSpeed, torque := t.Powertrain.load(c.Gear, speed, t.Force(speed, (to-from)/duration, c))
	// The fuel so far is that of a steady engine. A dynamic engine or a shift replaces that part.
	steady := t.Powertrain.Engine.Fuel(engineSpeed, torque) * duration
	actual := steady
	if dynamic, ok := t.Powertrain.Engine.(engine.Dynamic); ok {
		if g.running == nil {
			g.running = dynamic.Start(engineSpeed, torque)
		}
		actual = g.running.Burn(engineSpeed, torque, duration)
	}
	share := 1.0        // of the shift's remaining fuel that this step burns
	if g.shifting > 0 { // the engine is being synchronised, and does not idle
		actual = 0
		share = min(duration/g.shifting, 1)
	}
	fuel += actual - steady + share*g.syncFuel
	g.syncFuel *= 1 - share
	g.shifting = max(g.shifting-duration, 0)
	g.schedule.sinceShift += duration
	if g.shifting < duration/2 {
		g.shifting = 0
	}
	return fuel, energy
}
