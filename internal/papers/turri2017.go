package papers

import (
	"context"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	truckLength   = 18.0 // m, in both papers
	turriTimeGap  = 1.4  // s, from front to front
	fuelTolerance = 3    // percentage points, for a figure that depends on a road we do not have

	syntheticNote = "The paper's road, from Mariefred to Eskilstuna, is not published. Ours is synthetic: " +
		"45 km without net climb, of which 23 % is too steep to hold 22 m/s, " +
		"and on which a lone truck on cruise control loses 8 % of its energy in the brakes. " +
		"Other roads with those facts give figures a few points apart."
)

var turri2017 = Paper{
	Name:  "turri2017",
	Title: "Cooperative look-ahead control for fuel-efficient and safe heavy-duty vehicle platooning",
	Notes: []string{
		syntheticNote,
		"Fuel is in per cent of the same truck's, alone on cruise control. " +
			"As in the paper, all drives take the same time and end at the same speed, and the follower keeps its gap " +
			"exactly, whatever power that takes.",
		"Our followers use some points more. " +
			"The drag curve, whose constants are from na2019, saves 37 % at their gap of 12.8 m, " +
			"and the paper's Figure 12 shows 44 %.",
		"Under LAC, the time gap and the headway all but tie here. " +
			"A headway loses where the slope changes fast, and that of the synthetic road changes slowly.",
		"The braking tests run the MPC on three trucks without actuator lag. " +
			"The paper prints neither its weights nor the bounds on braking in its safe set, " +
			"which decide how soon a follower must brake.",
	},
	run: func(ctx context.Context, _ Resources) ([]Case, error) {
		profile, err := syntheticRoad(syntheticSeed)
		if err != nil {
			return nil, err
		}
		tables, err := turriTables(profile)
		if err != nil {
			return nil, err
		}
		braking, err := turriBraking(ctx)
		return append(tables, braking...), err
	},
}

var controls = [3]string{"CC", "LAC", "CLAC"}

// column is the fuel of the first and second truck under each of controls, in per cent.
type column [3][2]float64

func (c column) platoon(control int) float64 { return c[control][0] + c[control][1] }

func turriTables(profile *road.Profile) (cases []Case, err error) {
	var measured []column
	for _, c := range []struct {
		name      string
		tonnes    [2]float64
		policy    platoon.GapPolicy
		published column
	}{
		{"Table II, 35 t and 45 t", [2]float64{35, 45}, platoon.PolicyTime, column{{100, 90.2}, {97.6, 84.9}, {97.8, 78.0}}},
		{"Table II, 45 t and 35 t", [2]float64{45, 35}, platoon.PolicyTime, column{{100, 82.1}, {96.3, 77.2}, {96.4, 76.7}}},
		{
			"Tables II and III, 40 t, time gap",
			[2]float64{40, 40}, platoon.PolicyTime, column{{100, 86.3}, {96.9, 80.6}, {97.0, 77.4}},
		},
		{
			"Table III, headway gap", [2]float64{40, 40}, platoon.PolicyHeadway, column{{100, 87.7}, {96.9, 81.9}, {97.0, 79.3}},
		},
		{"Table III, space gap", [2]float64{40, 40}, platoon.PolicySpace, column{{100, 88.6}, {96.9, 82.7}, {97.0, 80.4}}},
	} {
		ours, err := turriColumn(profile, c.tonnes, c.policy)
		if err != nil {
			return nil, err
		}
		for control, name := range controls {
			for i, truck := range []string{"first", "second"} {
				if control > 0 || i > 0 { // the first truck on cruise control is the 100 %
					cases = append(cases, Case{
						Name:      fmt.Sprintf("%s, %s, %s: fuel %%", c.name, name, truck),
						Published: c.published[control][i],
						Measured:  ours[control][i],
						Tolerance: fuelTolerance,
					})
				}
			}
		}
		cases = append(cases, holds(c.name+": CLAC beats LAC beats CC",
			ours.platoon(2) < ours.platoon(1) && ours.platoon(1) < ours.platoon(0)))
		measured = append(measured, ours)
	}
	for control, name := range controls {
		time := measured[2].platoon(control)
		headway := measured[3].platoon(control)
		space := measured[4].platoon(control)
		cases = append(cases, holds("Table III, "+name+": time gap beats headway beats space gap",
			time < headway && headway < space))
	}
	return cases, nil
}

func turriColumn(profile *road.Profile, tonnes [2]float64, policy platoon.GapPolicy) (ours column, err error) {
	trucks, err := presetTrucks("turri2017", tonnes[:]...)
	if err != nil {
		return ours, err
	}
	course := track.Course{Slopes: profile, Min: minSpeed, Speed: cruiseSpeed, Max: maxSpeed}
	p, err := course.Platoon(truckLength, trucks...)
	if err != nil {
		return ours, err
	}
	spacing := track.Spacing{Policy: policy, Gap: cruiseSpeed*turriTimeGap - truckLength, Speed: cruiseSpeed}
	var alone, plans [3]optimizer.Profile
	for i := range trucks {
		problem := p.Problem(platoon.PlannerLAC, spacing)
		problem.Platoon[0].Truck = trucks[i]
		if alone[i], err = problem.Cruise(); err != nil {
			return ours, err
		}
	}
	plans[0] = alone[0]
	for i, planner := range []platoon.Planner{platoon.PlannerLAC, platoon.PlannerCLAC} {
		problem := p.Problem(planner, spacing)
		problem.To = plans[0].End().Speed
		if plans[i+1], _, err = problem.SolveFor(plans[0].End().Time); err != nil {
			return ours, err
		}
	}
	for control, plan := range plans {
		drives, err := p.Exactly(plan, spacing)
		if err != nil {
			return ours, err
		}
		for i, drive := range drives {
			ours[control][i] = drive.Fuel / alone[i].End().Fuel / units.Percent
		}
	}
	return ours, nil
}

// presetTrucks returns a paper's trucks, which have no actuator lag.
func presetTrucks(preset string, tonnes ...float64) ([]vehicle.Truck, error) {
	truck, err := vehicle.Preset(preset)
	truck.ActuatorLag = 0
	trucks := slices.Repeat([]vehicle.Truck{truck}, len(tonnes))
	for i := range trucks {
		trucks[i].Mass = tonnes[i] * units.Tonne
	}
	return trucks, err
}
