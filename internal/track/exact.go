package track

import (
	"math"
	"sort"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

// exactStep, in s, is short enough that halving it changes no figure's third digit.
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
// their gaps, whatever power and brakes that takes (Turri, section VII).
func (p *Platoon) Exactly(profile optimizer.Profile, s Spacing) ([]Drive, error) {
	// A profile knows one slope a stage. On finer ones, its coasting would be a flutter of fuel and brakes.
	heights := make([]road.Height, len(profile))
	for k := 1; k < len(profile); k++ {
		from, to := profile[k-1].Position, profile[k].Position
		heights[k] = road.Height{Position: to, Altitude: heights[k-1].Altitude + (to-from)*p.Road.MeanGrade(from, to)}
	}
	slopes, err := road.NewProfile(heights)
	if err != nil {
		return nil, err
	}

	member, count := p.Members(s)[0], len(p.Trucks)
	drives, positions := make([]Drive, count), make([]float64, count)
	speeds, next := make([]float64, count), make([]float64, count)
	for i := range speeds {
		speeds[i], positions[i] = profile[0].Speed, -float64(i)*(p.Length+member.Gap+member.Headway*profile[0].Speed)
	}
	for step := 0; positions[count-1] < p.Road.Length(); step++ {
		time := float64(step) * exactStep
		for i := range next {
			switch {
			case i == 0 || s.Policy == platoon.PolicySpace:
				next[i] = speedAt(profile, time+exactStep)
			case s.Policy == platoon.PolicyHeadway: // the gap is h·v, so h·dv/dt is the difference in speed
				share := exactStep / (2 * member.Headway)
				next[i] = (speeds[i]*(1-share) + share*(speeds[i-1]+next[i-1])) / (1 + share)
			default:
				next[i] = speedAt(profile, time+exactStep-float64(i)*member.Headway)
			}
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

func speedAt(profile optimizer.Profile, time float64) float64 {
	at := profile[max(sort.Search(len(profile), func(k int) bool { return profile[k].Time > time })-1, 0)]
	return at.Speed + at.Accel*math.Max(time-at.Time, 0)
}
