package papers

import (
	"context"

	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

var hellstrom = Paper{
	Name:  "hellstrom",
	Title: "Design of a well-behaved algorithm for on-board look-ahead control",
	Notes: []string{
		"The published savings were measured in a real truck, on 120 km of a Swedish motorway whose heights are not " +
			"published. Ours are for the default truck with gears, " +
			"on the synthetic road of rolling-hills, from 68 to 85 km/h around 80. " +
			"They depend on the road, and the shifts on our assumed schedule.",
		"Section 6.1 needs a road on which a plan has to shift. " +
			"Ours is 4.5 km long, as theirs, with a climb of 5 % for 1.5 km.",
		"Cruise control takes the same time as the plan. The tolerances are 2 points for fuel and 20 for shifts.",
	},
	run: func(ctx context.Context, _ Resources) ([]Case, error) {
		profile, err := syntheticRoad(syntheticSeed)
		if err != nil {
			return nil, err
		}
		course := track.Course{Slopes: profile, Min: 68 * units.KMH, Speed: thesisSpeed, Max: 85 * units.KMH}
		c, err := compareGears(ctx, course, 1)
		if err != nil {
			return nil, err
		}
		cruise := &c.Outcomes[0].Drives[0]
		planned := &c.Outcomes[1].Drives[0]
		truck := &c.Trucks[0]

		steep, err := thesisCourse(4500, [3]float64{500, 1500, 0.05})
		if err != nil {
			return nil, err
		}
		var shifts [2]int
		for seconds := range shifts {
			if c, err = compareGears(ctx, steep, float64(seconds)); err != nil {
				return nil, err
			}
			shifts[seconds] = c.Outcomes[1].Drives[0].Shifts
		}
		return []Case{
			{
				Name:      "Section 6: fuel saved, %",
				Published: 3.5,
				Measured:  (1 - planned.FuelAtEqualSpeed(truck)/cruise.FuelAtEqualSpeed(truck)) / units.Percent,
				Tolerance: 2,
			},
			{
				Name:      "Section 6: fewer shifts, %",
				Published: 42,
				Measured:  (1 - float64(planned.Shifts)/float64(max(cruise.Shifts, 1))) / units.Percent,
				Tolerance: 20,
			},
			holds("Section 6.1: a shift time of 1 s gives fewer shifts than 0 s", shifts[1] < shifts[0]),
		}, nil
	},
}

func compareGears(ctx context.Context, course track.Course, shiftTime float64) (*track.Comparison, error) {
	truck, err := vehicle.Preset(vehicle.DefaultPreset)
	if err != nil {
		return nil, err
	}
	truck.Powertrain = vehicle.GenericPowertrain()
	truck.Powertrain.ShiftTime = shiftTime
	return course.Compare(ctx, truckLength, []vehicle.Truck{truck},
		track.Spacing{Policy: platoon.PolicySpace}, nil, &track.Gears{})
}
