package track

import (
	"context"
	"math"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// Course is a profile, and the speeds allowed on it in m/s.
type Course struct {
	Slopes          *road.Profile
	Min, Speed, Max float64
}

// Platoon puts trucks of one length on the course.
func (c Course) Platoon(length float64, trucks ...vehicle.Truck) (*Platoon, error) {
	r, err := road.New(road.Segment{Length: c.Slopes.Length(), Cruise: c.Speed, Limit: c.Max})
	if err != nil {
		return nil, err
	}
	return &Platoon{Road: r.Over(c.Slopes), Trucks: trucks, Length: length, Underspeed: c.Speed - c.Min}, nil
}

// Problem returns the coordinator's for the whole road, from the cruise speed back to it.
func (p *Platoon) Problem(planner platoon.Planner, s Spacing) optimizer.Coordinator {
	c := optimizer.Coordinator{
		Platoon: p.Members(s), Road: p.Road, Distance: p.Road.Length(),
		From: p.Road.Cruise(0), To: p.Road.Cruise(0), Underspeed: p.Underspeed,
	}
	if planner == platoon.PlannerLAC {
		c.Platoon = c.Platoon[:1]
	}
	return c
}

// Outcome is one way to drive a course.
type Outcome struct {
	Name    string
	Profile optimizer.Profile // of the first truck, as planned
	Drives  []Drive
}

// Comparison sets plans beside cruise control, at equal time and end speed.
type Comparison struct {
	Course
	Trucks []vehicle.Truck
	// Outcomes holds cruise control first and the full plan last.
	Outcomes []Outcome
	// SetSpeed, in m/s, is that with which cruise control takes the plan's time.
	SetSpeed float64
	// TimeWeight, in kg/s, is that with which the plan averages the course's speed.
	TimeWeight float64
	// SafeGap, in m, is the least that a controller would keep, if that is more than was asked.
	SafeGap float64
}

// Compare plans to average the course's speed: for the whole platoon, and if there
// are followers for the leader alone too. With a loop, its controllers drive each outcome.
// With gears, it plans those of the leader, and then of each follower.
func (c Course) Compare(
	ctx context.Context,
	length float64,
	trucks []vehicle.Truck,
	s Spacing,
	loop *Loop,
	gears *Gears,
) (*Comparison, error) {
	p, err := c.Platoon(length, trucks...)
	if err != nil {
		return nil, err
	}
	result := &Comparison{Course: c, Trucks: trucks}
	duration := c.Slopes.Length() / c.Speed
	if len(trucks) > 1 {
		l, err := p.lineUp(Loop{Settings: s.Settings(platoon.DefaultController, length), Step: exactStep})
		if err != nil {
			return nil, err
		}
		if gap := l.gap(1); gap > s.Gap+1e-6 {
			result.SafeGap = gap
		}
	}
	if gears != nil {
		return result, result.compareGears(ctx, p, s, loop, *gears)
	}
	for _, planner := range []platoon.Planner{platoon.PlannerCLAC, platoon.PlannerLAC}[:min(len(trucks), 2)] {
		problem := p.Problem(planner, s)
		if loop != nil {
			for i := range problem.Platoon {
				problem.Platoon[i].Truck = loop.Settings.Nominal.Of(trucks[i])
			}
		}
		outcome := Outcome{Name: string(planner)}
		if outcome.Profile, problem.Hurry, err = problem.SolveFor(duration); err != nil {
			return nil, err
		}
		if planner == platoon.PlannerCLAC {
			duration = outcome.Profile.End().Time
			result.TimeWeight = problem.TimeWeight(0)
		}
		if outcome.Drives, err = p.drive(ctx, outcome.Profile, s, loop, true); err != nil {
			return nil, err
		}
		result.Outcomes = append([]Outcome{outcome}, result.Outcomes...)
	}

	cruise := Outcome{Name: "cruise"}
	for slow, fast := c.Speed/2, c.Max; fast-slow > 1e-5; {
		result.SetSpeed = (slow + fast) / 2
		if p, err = (Course{c.Slopes, 0, result.SetSpeed, c.Max}).Platoon(length, trucks...); err != nil {
			return nil, err
		}
		problem := p.Problem(platoon.PlannerCLAC, s)
		problem.From = c.Speed
		if cruise.Profile, err = problem.Cruise(); err != nil {
			return nil, err
		}
		if cruise.Profile.End().Time > duration {
			slow = result.SetSpeed
		} else {
			fast = result.SetSpeed
		}
	}
	if cruise.Drives, err = p.drive(ctx, cruise.Profile, s, loop, false); err != nil {
		return nil, err
	}
	result.Outcomes = append([]Outcome{cruise}, result.Outcomes...)
	return result, nil
}

func (p *Platoon) drive(
	ctx context.Context,
	profile optimizer.Profile,
	s Spacing,
	loop *Loop,
	planned bool,
) ([]Drive, error) {
	if loop == nil {
		return p.Exactly(profile, s)
	}
	own := *loop
	if planned {
		own.Plan = profile
	} else {
		own.Settings.Lookahead.Glide = false
	}
	lap, err := p.Run(ctx, own)
	if err != nil {
		return nil, err
	}
	return lap.Drives, nil
}

// FuelAtEqualSpeed returns a truck's fuel, less that which is stored in a gain of
// speed over the drive. It is fair to drives that end at different speeds.
func (d *Drive) FuelAtEqualSpeed(truck *vehicle.Truck) float64 {
	return d.Fuel - truck.FuelPerJoule()*d.Energy.Kinetic
}

// GapError returns the root mean square, and the largest, of the metres by which
// a follower was off the place that the truck ahead had a time gap before.
func GapError(ahead, follower Drive, timeGap float64) (rms, largest float64) {
	back := int(math.Round(timeGap / (ahead.Samples[1].Time - ahead.Samples[0].Time)))
	for k, sample := range follower.Samples[back:] {
		off := math.Abs(ahead.Samples[k].Position - sample.Position)
		rms, largest = rms+off*off, max(largest, off)
	}
	return math.Sqrt(rms / float64(len(follower.Samples)-back)), largest
}
