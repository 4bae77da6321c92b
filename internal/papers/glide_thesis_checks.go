package papers

import (
	"context"
	"math"
	"slices"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// thesisChecks are those of sections 4.4 and 5.4, with the plain Willans line.
func thesisChecks(ctx context.Context) ([]Case, error) {
	const length = 10000 // m
	plan := func(course track.Course, glide bool) (*track.Platoon, optimizer.Profile, error) {
		p, err := thesisPlatoon(course, engine.Willans(), 1)
		if err != nil {
			return nil, nil, err
		}
		profile, _, err := p.LeaderProblem(thesisSpacing, track.Gears{Glide: glide}).SolveFor(length / thesisSpeed)
		return p, profile, err
	}
	level, err := thesisCourse(length)
	if err != nil {
		return nil, err
	}
	_, a, err := plan(level, false)
	if err != nil {
		return nil, err
	}
	p, b, err := plan(level, true)
	if err != nil {
		return nil, err
	}
	glided, err := p.Exactly(b, thesisSpacing)
	if err != nil {
		return nil, err
	}
	cruise, err := cruiseFuel(ctx, level, engine.Willans())
	if err != nil {
		return nil, err
	}

	hilly, err := thesisCourse(length, [3]float64{1500, 500, 0.035},
		[3]float64{4000, 500, -0.015}, [3]float64{6500, 500, 0.015}, [3]float64{8500, 500, -0.01})
	if err != nil {
		return nil, err
	}
	hilly.Min, hilly.Max = 61.2*units.KMH, 97.2*units.KMH
	_, c, err := plan(hilly, false)
	if err != nil {
		return nil, err
	}

	// The follower starts and ends 12 m behind, and may come up to 5 m.
	follower := p.LeaderProblem(thesisSpacing, track.Gears{})
	follower.Ahead = &optimizer.Ahead{Plan: a, Offset: truckLength, Place: 1, Gap: 12, MinGap: 5, MaxGap: 20}
	adapted, err := follower.Solve()
	if err != nil {
		return nil, err
	}

	const noticeable = 0.1 // m/s
	holdsSpeed := func(profile optimizer.Profile, from, to float64) bool {
		return !slices.ContainsFunc(profile, func(p optimizer.Point) bool {
			return p.Position >= from && p.Position <= to && math.Abs(p.Speed-profile.At(from).Speed) > noticeable
		})
	}
	perKM := func(kg float64) float64 { return kg / dieselDensity / (length / units.KM) }
	return []Case{
		holds("Test A: constant speed on a level road", holdsSpeed(a, 0, length)),
		holds("Test B: pulse-and-glide when neutral is allowed",
			glided[0].Shifts >= 4 && slices.ContainsFunc(b, func(p optimizer.Point) bool { return p.Gear == vehicle.Neutral })),
		holds("Test C: speed is gained before the steep climb", c.At(1500).Speed > c.At(500).Speed+noticeable),
		holds("Test C: speed is shed before the steep descent", c.At(4000).Speed < c.At(3200).Speed-noticeable),
		holds("Test C: constant speed over the gentle climb", holdsSpeed(c, 6000, 7500)),
		holds("Section 5.4: ALAC closes to the least gap",
			math.Abs(adapted.At(length/2).Gap-5) < 0.1 && holdsSpeed(adapted, 3000, 7000)),
		within(computedTolerance, "Table 4.3, CC: l/km", 0.2574, perKM(cruise)),
		{
			Name:      "Table 4.3, LAC: fuel saved, %",
			Published: 2.29,
			Measured:  (1 - fuelAtEqualTime(p, glided[0])/cruise) / units.Percent,
			Tolerance: 2,
		},
		{
			Name:      "Table 4.3, LAC: % in neutral",
			Published: 63.5,
			Measured:  glided[0].Gliding / glided[0].Time / units.Percent,
			Tolerance: neutralTolerance,
		},
	}, nil
}
