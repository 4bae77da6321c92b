package papers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	thesisSpeed   = 80 * units.KMH
	dieselDensity = 0.836 // kg/l
	// neutralTolerance is in percentage points. It is wide because the length of a glide hardly changes a plan's cost.
	neutralTolerance = 10
)

var thesisSpacing = track.Spacing{Policy: platoon.PolicyHeadway, Gap: 5, Speed: thesisSpeed}

var glideThesis = Paper{
	Name:  "glide-thesis",
	Title: "Pulse-and-glide in platoons: LAC, ALAC, ACC and EACC",
	Notes: []string{
		"The thesis prints no vehicle parameters. Its fuel on cruise control and the share of drag in it are set, " +
			"so Table 4.3's first row and the level rows without gliding agree by design. All else is predicted.",
		"Fuel is in per cent of a lone truck's on cruise control, at equal time and end speed. A * allows gliding. " +
			"Plans use the extended Willans line, and followers keep from 5 to 20 m.",
		"Each hill is taken to lie in the middle of its road, and cruise control to roll up to 90 km/h. " +
			"The thesis prints neither.",
		"On the hills, the published ALAC followers save more than the drag that they can shed and all that the leader " +
			"saves. At equal time and end speed, ours cannot.",
		"A gap of 5 m is far inside the safe set of a real truck. A study widens it.",
	},
	run: func(ctx context.Context, resources Resources) ([]Case, error) {
		cases, err := thesisChecks(ctx)
		if err != nil {
			return nil, err
		}
		for i, r := range thesisRoads {
			more, err := r.reproduce(ctx)
			if err != nil {
				return nil, err
			}
			cases = append(cases, more...)
			if resources.Progress != nil {
				resources.Progress(float64(i+1) / float64(len(thesisRoads)))
			}
		}
		return cases, nil
	},
}

// thesisRow is a row of the thesis's tables: each truck's control, fuel, and time in neutral.
type thesisRow struct {
	table, controls string
	fuel, neutral   []float64
}

type thesisRoad struct {
	length, grade, tolerance float64
	meanValue                string // the table that is accounted with that model
	rows                     []thesisRow
}

var thesisRoads = []thesisRoad{
	{5000, 0, 2, "6.2", []thesisRow{
		{"6.1", "LAC ACC", []float64{97.1, 85.3}, nil},
		{"6.1", "LAC ALAC", []float64{97.1, 85.3}, nil},
		{"6.1", "LAC ALAC*", []float64{98.3, 83.4}, []float64{0, 56.9}},
		{"6.1", "LAC* ALAC", []float64{95.0, 85.3}, []float64{59.8, 0}},
		{"6.1", "LAC* ALAC*", []float64{96.2, 83.5}, []float64{59.8, 58.8}},
		{"6.2", "LAC ALAC", []float64{97.0, 85.3}, nil},
		{"6.2", "LAC* ALAC*", []float64{97.5, 84.6}, []float64{59.7, 58.8}},
		{"6.3", "LAC ALAC ALAC", []float64{97.1, 85.3, 82.2}, nil},
		{"6.3", "LAC* ALAC* ALAC*", []float64{96.1, 81.2, 77.7}, []float64{59.8, 59.8, 59.8}},
	}},
	{2300, 0.03, 4, "6.5", []thesisRow{
		{"6.4", "LAC ACC", []float64{97.4, 88.5}, nil},
		{"6.4", "LAC ALAC", []float64{97.4, 84.3}, nil},
		{"6.4", "LAC ALAC*", []float64{98.0, 83.0}, []float64{0, 35.3}},
		{"6.4", "LAC* ALAC", []float64{96.4, 84.7}, []float64{46.0, 0}},
		{"6.4", "LAC* ALAC*", []float64{96.8, 83.6}, []float64{46.0, 40.8}},
		{"6.5", "LAC ALAC", []float64{98.0, 85.0}, nil},
		{"6.5", "LAC* ALAC*", []float64{98.0, 85.2}, []float64{46.1, 49.5}},
		{"6.6", "LAC ALAC ALAC", []float64{97.2, 84.4, 80.9}, nil},
		{"6.6", "LAC* ALAC* ALAC*", []float64{96.6, 83.5, 79.4}, []float64{46.0, 39.5, 41.7}},
	}},
	{2300, -0.03, 4, "6.8", []thesisRow{
		{"6.7", "LAC ACC", []float64{96.1, 75.1}, nil},
		{"6.7", "LAC ALAC", []float64{94.6, 71.5}, nil},
		{"6.7", "LAC ALAC*", []float64{96.4, 67.3}, []float64{0, 50.2}},
		{"6.7", "LAC* ALAC", []float64{94.0, 70.7}, []float64{75.8, 0}},
		{"6.7", "LAC* ALAC*", []float64{94.0, 67.9}, []float64{75.8, 24.1}},
		{"6.8", "LAC ALAC", []float64{95.5, 72.9}, nil},
		{"6.8", "LAC* ALAC*", []float64{94.2, 69.9}, []float64{75.8, 24.1}},
		{"6.9", "LAC ALAC ALAC", []float64{94.8, 70.1, 65.1}, nil},
		{"6.9", "LAC* ALAC* ALAC*", []float64{93.9, 68.0, 57.8}, []float64{75.9, 24.3, 41.5}},
	}},
}

// thesisCourse is level but for hills, each given as its start, length and grade.
func thesisCourse(length float64, hills ...[3]float64) (track.Course, error) {
	heights := []road.Height{{}}
	for _, hill := range append(hills, [3]float64{length}) {
		foot := heights[len(heights)-1].Altitude
		heights = append(heights,
			road.Height{Position: hill[0], Altitude: foot},
			road.Height{Position: hill[0] + hill[1], Altitude: foot + hill[1]*hill[2]})
	}
	slopes, err := road.NewProfile(heights)
	return track.Course{Slopes: slopes, Min: 68.4 * units.KMH, Speed: thesisSpeed, Max: 90 * units.KMH}, err
}

func thesisPlatoon(course track.Course, model engine.Engine, count int) (*track.Platoon, error) {
	trucks, err := presetTrucks("glide-thesis", slices.Repeat([]float64{40}, count)...)
	if err != nil {
		return nil, err
	}
	trucks[0].Powertrain.Engine = model // all the trucks share this powertrain
	return course.Platoon(truckLength, trucks...)
}

// cruiseFuel returns the fuel in kg of a lone truck on cruise control, at the course's mean speed.
func cruiseFuel(ctx context.Context, course track.Course, model engine.Engine) (fuel float64, err error) {
	p, err := thesisPlatoon(course, model, 1)
	if err != nil {
		return 0, err
	}
	profile, _, err := course.CruiseFor(ctx, p.Trucks[0], course.Slopes.Length()/thesisSpeed)
	if err != nil {
		return 0, err
	}
	drives, err := p.Exactly(profile, thesisSpacing)
	if err != nil {
		return 0, err
	}
	return fuelAtEqualTime(p, drives[0]), nil
}

// fuelAtEqualTime returns a drive's fuel in kg, corrected to the course's travel time and to equal start and end
// speeds.
func fuelAtEqualTime(p *track.Platoon, d track.Drive) float64 {
	late := d.Time - p.Road.Length()/thesisSpeed
	return d.FuelAtEqualSpeed(&p.Trucks[0]) + late*p.Problem(platoon.PlannerLAC, thesisSpacing).TimeWeight(0)
}

// thesisPlans caches a truck's plan by the controls of the trucks up to it, because many rows start with the same
// trucks.
type thesisPlans struct {
	*track.Platoon
	known map[string]optimizer.Profile
}

func (t thesisPlans) of(controls []string) (plans []optimizer.Profile, err error) {
	for i, control := range controls {
		key := strings.Join(controls[:i+1], " ")
		gears := track.Gears{Glide: strings.HasSuffix(control, "*")}
		switch {
		case t.known[key] != nil || control == "ACC":
		case i == 0:
			t.known[key], _, err = t.LeaderProblem(thesisSpacing, gears).SolveFor(t.Road.Length() / thesisSpeed)
		default:
			t.known[key], err = t.Adapt(i, plans[i-1], thesisSpacing, 15, gears)
		}
		if err != nil {
			return nil, err
		}
		plans = append(plans, t.known[key])
	}
	return plans, nil
}

func (r thesisRoad) reproduce(ctx context.Context) (cases []Case, err error) {
	course, err := thesisCourse(r.length, [3]float64{r.length/2 - 150, 300, r.grade})
	if err != nil {
		return nil, err
	}
	planner, err := thesisPlatoon(course, engine.ExtendedWillans(), 3)
	if err != nil {
		return nil, err
	}
	plans := thesisPlans{planner, map[string]optimizer.Profile{}}
	for _, row := range r.rows {
		model := engine.ExtendedWillans()
		controls := strings.Fields(row.controls)
		if row.table == r.meanValue {
			model = engine.MeanValue()
		}
		p, err := thesisPlatoon(course, model, len(controls))
		if err != nil {
			return nil, err
		}
		drives, err := plans.drive(ctx, p, controls)
		if err != nil {
			return nil, err
		}
		base, err := cruiseFuel(ctx, course, model)
		if err != nil {
			return nil, err
		}
		for i, d := range drives {
			name := fmt.Sprintf("Table %s, %s, truck %d: ", row.table, strings.Join(controls, ", "), i+1)
			cases = append(cases, Case{
				Name:      name + "fuel %",
				Published: row.fuel[i],
				Measured:  fuelAtEqualTime(p, d) / base / units.Percent,
				Tolerance: r.tolerance,
			})
			if strings.HasSuffix(controls[i], "*") {
				cases = append(cases, Case{
					Name:      name + "% in neutral",
					Published: row.neutral[i],
					Measured:  d.Gliding / d.Time / units.Percent,
					Tolerance: neutralTolerance,
				})
			}
		}
	}
	return cases, nil
}

// drive runs ACC in closed loop, and plans exactly.
func (t thesisPlans) drive(ctx context.Context, p *track.Platoon, controls []string) ([]track.Drive, error) {
	plans, err := t.of(controls)
	if err != nil {
		return nil, err
	}
	if controls[1] != "ACC" {
		return p.Exactly(plans[0], thesisSpacing, plans[1:]...)
	}
	loop := track.Loop{Settings: thesisSpacing.Settings(platoon.ControllerACC, truckLength), Step: 0.02, Plan: plans[0]}
	loop.Settings.MinGap = 0
	loop.Settings.Following.TimeGap = thesisSpacing.Gap / thesisSpeed
	loop.Settings.Radio.Delay = 0
	lap, err := p.Run(ctx, loop)
	if err != nil {
		return nil, err
	}
	return lap.Drives, nil
}
