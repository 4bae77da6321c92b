package track

import (
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// exactStep is the time step in s.
const exactStep = 0.1

// Spacing is a gap policy, with the bumper gap that it keeps at one speed. Policies
// are compared at the same gap (Turri, section VII-A).
type Spacing struct {
	Policy     platoon.GapPolicy
	Gap, Speed float64 // m at m/s
}

// Settings returns those with which a controller keeps the spacing behind a truck of a length.
func (s Spacing) Settings(controller string, length float64) platoon.Settings {
	settings := platoon.DefaultSettings()
	settings.MinGap = min(settings.MinGap, s.Gap/2)
	f := &settings.Following
	f.Law, f.Policy = controller, s.Policy
	f.TimeGap, f.SpaceGap, f.PassageGap = (s.Gap-settings.MinGap)/s.Speed, s.Gap, (s.Gap+length)/s.Speed
	return settings
}

// Members returns the trucks as the coordinator takes them.
func (p *Platoon) Members(s Spacing) []optimizer.Member {
	members := make([]optimizer.Member, len(p.Trucks))
	for i, truck := range p.Trucks {
		switch members[i].Truck = truck; s.Policy {
		case platoon.PolicySpace:
			members[i].Gap = s.Gap
		case platoon.PolicyHeadway:
			members[i].Headway = s.Gap / s.Speed
		default:
			members[i].Gap, members[i].Headway = -p.Length, (s.Gap+p.Length)/s.Speed
		}
	}
	return members
}

// Exactly drives the first truck along a profile, and the others exactly at
// their gaps, whatever power and brakes that takes (Turri, section VII). Followers
// that have plans of their own, from [Platoon.Adapt], drive those instead.
func (p *Platoon) Exactly(profile optimizer.Profile, s Spacing, own ...optimizer.Profile) ([]Drive, error) {
	// A profile knows one slope a stage. On finer ones, its coasting would be a flutter of fuel and brakes.
	heights := []road.Height{{}}
	for k, to := range profile[1:] {
		// The end of a shift lies within a stage.
		shiftEnds := k > 0 && profile[k].Coasting && profile[k].Gear > 0 && profile[k].Gear != profile[k-1].Gear && p.Trucks[0].Powertrain.ShiftTime > 0
		if from := heights[len(heights)-1]; !shiftEnds {
			heights = append(heights, road.Height{Position: to.Position, Altitude: from.Altitude + (to.Position-from.Position)*p.Road.MeanGrade(from.Position, to.Position)})
		}
	}
	slopes, err := road.NewProfile(heights)
	if err != nil {
		return nil, err
	}

	member, count := p.Members(s)[0], len(p.Trucks)
	drives, positions := p.newDrives(exactStep), make([]float64, count)
	speeds, next := make([]float64, count), make([]float64, count)
	for i := range speeds {
		speeds[i], positions[i] = profile[0].Speed, -float64(i)*(p.Length+member.Gap+member.Headway*profile[0].Speed)
	}
	plans, starts := append([]optimizer.Profile{profile}, own...), []float64{0}
	for i := range own {
		starts = append(starts, starts[i]+plans[i].At(s.Gap+p.Length).Time)
		positions[i+1] = own[i].AtTime(-starts[i+1]).Position
	}
	for step := 0; positions[count-1] < p.Road.Length(); step++ {
		time := float64(step) * exactStep
		for i := range next {
			gear := vehicle.AnyGear
			switch {
			case i < len(plans):
				next[i], gear = plans[i].AtTime(time+exactStep-starts[i]).Speed, plans[i].AtTime(time+exactStep/2-starts[i]).Gear
				if time+exactStep/2 < starts[i] { // it comes up to the start in gear
					gear = vehicle.AnyGear
				}
			case s.Policy == platoon.PolicySpace:
				next[i] = profile.AtTime(time + exactStep).Speed
			case s.Policy == platoon.PolicyHeadway: // the gap is h·v, so h·dv/dt is the difference in speed
				share := exactStep / (2 * member.Headway)
				next[i] = (speeds[i]*(1-share) + share*(speeds[i-1]+next[i-1])) / (1 + share)
			default:
				next[i] = profile.AtTime(time + exactStep - float64(i)*member.Headway).Speed
			}
			drives[i].gearbox.Select(gear, speeds[i], (next[i]-speeds[i])/exactStep, exactStep, p.conditions(i, positions, slopes.MeanGrade(positions[i], positions[i])))
		}
		p.move(drives, positions, speeds, next, time, exactStep, slopes)
	}
	return drives, nil
}

// move charges a step to every truck, and makes it.
func (p *Platoon) move(drives []Drive, positions, speeds, next []float64, time, step float64, slopes road.Slopes) {
	for i := range drives {
		p.charge(&drives[i], i, Sample{Time: time, Position: positions[i], Speed: speeds[i]}, next[i], step, positions, slopes)
	}
	for i := range drives {
		positions[i], speeds[i] = positions[i]+(speeds[i]+next[i])/2*step, next[i]
	}
}
