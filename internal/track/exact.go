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
	f.Law = controller
	f.Policy = s.Policy
	f.TimeGap = (s.Gap - settings.MinGap) / s.Speed
	f.SpaceGap = s.Gap
	f.PassageGap = (s.Gap + length) / s.Speed
	return settings
}

// Members returns the trucks as the coordinator takes them.
func (p *Platoon) Members(s Spacing) []optimizer.Member {
	members := make([]optimizer.Member, len(p.Trucks))
	for i, truck := range p.Trucks {
		members[i].Truck = truck
		switch s.Policy {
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

// Exactly drives the first truck along a profile, and the others exactly at their gaps,
// whatever power and brakes that takes (Turri, section VII).
// Followers that have plans of their own, from [Platoon.Adapt], drive those instead.
func (p *Platoon) Exactly(profile optimizer.Profile, s Spacing, own ...optimizer.Profile) ([]Drive, error) {
	slopes, err := p.slopesOfStages(profile)
	if err != nil {
		return nil, err
	}
	kept := p.Members(s)[0]
	l := p.newLine(profile[0].Speed, exactStep)
	for i := range l.members {
		l.members[i].position = -float64(i) * (p.Length + kept.Gap + kept.Headway*profile[0].Speed)
	}
	// Each plan starts when its truck reaches the start of the road.
	plans, starts := append([]optimizer.Profile{profile}, own...), []float64{0}
	for i := range own {
		starts = append(starts, starts[i]+plans[i].At(s.Gap+p.Length).Time)
		l.members[i+1].position = own[i].AtTime(-starts[i+1]).Position
	}

	for step := 0; !l.finished(); step++ {
		time := float64(step) * exactStep
		for i := range l.members {
			m, gear := &l.members[i], vehicle.AnyGear
			switch {
			case i < len(plans):
				m.next = plans[i].AtTime(time + exactStep - starts[i]).Speed
				if middle := time + exactStep/2; middle >= starts[i] { // Before that it comes up to the start in gear.
					gear = plans[i].AtTime(middle - starts[i]).Gear
				}
			case s.Policy == platoon.PolicySpace:
				m.next = profile.AtTime(time + exactStep).Speed
			case s.Policy == platoon.PolicyHeadway: // The gap is h·v, so h·dv/dt is the difference in speed.
				ahead, share := &l.members[i-1], exactStep/(2*kept.Headway)
				m.next = (m.speed*(1-share) + share*(ahead.speed+ahead.next)) / (1 + share)
			default:
				m.next = profile.AtTime(time + exactStep - float64(i)*kept.Headway).Speed
			}
			m.Shift(gear, l.stepOf(i, slopes.MeanGrade(m.position, m.position)))
		}
		l.move(time, slopes)
	}
	return l.drives, nil
}

// slopesOfStages returns the road with one slope for each stage of a profile, as its planner saw it.
// On finer slopes, the plan's coasting would become a flutter of fuel and brakes.
func (p *Platoon) slopesOfStages(profile optimizer.Profile) (*road.Profile, error) {
	heights := []road.Height{{}}
	for k, to := range profile[1:] {
		at := &profile[k]
		shifts := k > 0 && at.Coasting && at.Gear > 0 && at.Gear != profile[k-1].Gear
		if shifts && p.Trucks[0].Powertrain.ShiftTime > 0 {
			continue // The end of a shift lies within a stage.
		}
		from := heights[len(heights)-1]
		climb := (to.Position - from.Position) * p.Road.MeanGrade(from.Position, to.Position)
		heights = append(heights, road.Height{Position: to.Position, Altitude: from.Altitude + climb})
	}
	return road.NewProfile(heights)
}
