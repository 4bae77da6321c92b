package track

import (
	"context"
	"fmt"

	"github.com/slipstream-sim/slipstream/internal/slopestore"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

// Loop says how a platoon is driven in closed loop.
type Loop struct {
	Settings platoon.Settings
	Step     float64 // s
	// Plan, if set, is tracked. Otherwise the leader cruises, or plans as it goes.
	Plan optimizer.Profile
	// Map holds the slopes that the trucks believe in; nil is the true ones.
	Map road.Slopes

	// Script, if set, may give the leader's acceleration at a time, in place of its driver's.
	Script func(time float64) (accel float64, given bool)
	// Until, in s, ends the drive early; zero does not.
	Until float64
}

// Lap is the outcome of a [Loop].
type Lap struct {
	Drives []Drive
	// Survey is the road as the leader's observer estimated it. Without one it is level.
	Survey *road.Profile
}

// rig is a platoon in motion.
type rig struct {
	*Platoon
	Loop
	drivers                 []*platoon.Driver
	drives                  []Drive
	links                   []*platoon.Link // to each truck from the one ahead
	commands                []platoon.Command
	positions, speeds, next []float64
}

// Run drives until the last truck has reached the end. A collision is an error, and so is a plan that cannot be made.
func (p *Platoon) Run(ctx context.Context, loop Loop) (*Lap, error) {
	r, err := p.lineUp(loop)
	if err != nil {
		return nil, err
	}
	r.drives = p.newDrives(loop.Step)
	lap, last := &Lap{Drives: r.drives}, len(p.Trucks)-1
	var survey slopestore.Store
	for step, moved := 0, 0.0; r.positions[last] < p.Road.Length(); step++ {
		time := float64(step) * r.Step
		if loop.Until > 0 && time >= loop.Until {
			break
		}
		const patience = 600 // s
		if r.speeds[0] > 0.1 {
			moved = time
		} else if time > moved+patience {
			return nil, fmt.Errorf("the first truck has stood still for %d s at %.0f m; check the slope there, and the truck's mass", patience, r.positions[0])
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.decide(time)
		slope := r.commands[0].Slope
		survey.Add("", slope.Position-slope.Length/2, slope.Position+slope.Length/2, slope.Grade)
		p.move(lap.Drives, r.positions, r.speeds, r.next, time, r.Step, p.Road)
		for i := range lap.Drives {
			lap.Drives[i].Samples[step].Mode = r.commands[i].Mode
			if err := r.commands[i].Err; err != nil {
				return nil, fmt.Errorf("truck %d after %.1f s: %w", i+1, time, err)
			}
			if err := r.commands[i].PlanErr; err != nil {
				return nil, fmt.Errorf("truck %d could not plan after %.1f s: %w", i+1, time, err)
			}
			if p.gap(i, r.positions) < 0 {
				return nil, fmt.Errorf("truck %d hit the one ahead after %.1f s", i+1, time)
			}
		}
	}

	const spacing = 10.0 // m, half a cell of the store
	heights := []road.Height{{}}
	for at := heights[0]; at.Position < p.Road.Length(); heights = append(heights, at) {
		at = road.Height{Position: at.Position + spacing, Altitude: at.Altitude + spacing*survey.Grade("", at.Position+spacing/2)}
	}
	lap.Survey, err = road.NewProfile(heights)
	return lap, err
}

// lineUp starts the trucks at the cruise speed and their gaps, with the links up.
func (p *Platoon) lineUp(loop Loop) (*rig, error) {
	count, speed := len(p.Trucks), p.Road.Cruise(0)
	r := &rig{
		Platoon: p, Loop: loop, commands: make([]platoon.Command, count),
		positions: make([]float64, count), speeds: make([]float64, count), next: make([]float64, count),
	}
	for i, truck := range p.Trucks {
		settings := loop.Settings
		settings.Noise.Seed += uint64(i)
		driver, err := platoon.NewDriver(truck, settings, loop.Step)
		if err != nil {
			return nil, err
		}
		link := platoon.NewLink(settings.Radio, loop.Step, settings.Noise.Seed)
		for range int((settings.Radio.Delay+settings.Radio.Timeout)/loop.Step) + 1 {
			link.Carry(platoon.Message{})
		}
		r.drivers, r.links, r.speeds[i] = append(r.drivers, driver), append(r.links, link), speed
		if i > 0 {
			// A gap policy needs the set speed, which a driver learns from its first step.
			driver.Drive(platoon.Situation{Speed: speed, SetSpeed: speed})
			r.positions[i] = r.positions[i-1] - p.Length + driver.Surplus(speed, platoon.Ahead{Linked: true, Length: p.Length, MaxDecel: p.Trucks[i-1].MaxDecel})
		}
	}
	return r, nil
}

// decide finds each truck's speed at the end of the step.
func (r *rig) decide(time float64) {
	for i, driver := range r.drivers {
		position := r.positions[i]
		s := platoon.Situation{
			Time:  time,
			Speed: r.speeds[i], SetSpeed: r.Road.Cruise(position), Road: r.Road, Position: position, Map: r.Map, Gearbox: r.drives[i].gearbox,
			Conditions: r.conditions(i, r.positions, r.Road.MeanGrade(position, position)),
		}
		if _, s.MaxSpeed = r.Road.LowestLimit(position, position); i == 0 {
			s.Plan, s.Followers = r.Plan, r.drivers[1:]
		} else {
			heard, silent := r.links[i].Carry(r.commands[i-1].Message)
			s.Ahead = &platoon.Ahead{
				Gap: r.gap(i, r.positions), Speed: r.speeds[i-1], MaxDecel: r.Trucks[i-1].MaxDecel, Length: r.Length,
				Accel: heard.Accel, Intent: heard.Intent, Linked: true, Silent: silent,
			}
		}
		if i == 0 && r.Script != nil {
			if accel, given := r.Script(time); given {
				r.commands[0] = driver.Obey(s, accel)
				r.next[0] = r.commands[0].Speed
				continue
			}
		}
		r.commands[i] = driver.Drive(s)
		r.next[i] = r.commands[i].Speed
	}
}
