package papers

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/slipstream-sim/slipstream/internal/track"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/road"
)

const (
	naTimeGap  = 1.2  // s, from front to front
	naMaxSpeed = 25.0 // m/s
)

var na2019 = Paper{
	Name:  "na2019",
	Title: "Disturbance observer approach for fuel-efficient heavy-duty vehicle platooning",
	Notes: []string{
		syntheticNote,
		"Three trucks of 40, 36 and 44 t are all taken for 40 t. " +
			"Fuel is the platoon's, in per cent of its fuel when the observer holds 22 m/s without a plan. " +
			"Every plan takes the time of that drive.",
		"The paper calls the fuel on estimated and true slopes similar, and prints no figure; we allow one point. " +
			"It leaves open which platoon drives the plan, so both are given. " +
			"A light truck takes every slope for gentler than it is, and heavier trucks that keep to the resulting plan must " +
			"brake downhill.",
		"The paper prints no sensor noise, and these runs have none. " +
			"Its observer has no filter, and turns noise into fuel and braking, which may be why it used more than ours.",
		"Run time is measured on this machine, and depends on the solver more than on the method.",
	},
	run: func(ctx context.Context, _ Resources) ([]Case, error) {
		profile, err := syntheticRoad(syntheticSeed)
		if err != nil {
			return nil, err
		}
		e, err := naExperiments(ctx, profile)
		if err != nil {
			return nil, err
		}
		var cases []Case
		for i, tonnes := range estimatorTonnes {
			name := fmt.Sprintf("Figure 11, estimated by a leader of %g t, ", tonnes)
			cases = append(cases,
				Case{Name: name + "for its own platoon: points of fuel lost", Measured: e.ownLoss[i], Tolerance: 1},
				Case{
					Name:      name + "for one led by 40 t: points of fuel lost",
					Measured:  e.estimated[i].fuel - e.onTruth.fuel,
					Tolerance: 1,
				})
		}
		dob := e.estimated[0]
		return append(cases,
			holds("Figures 9 and 12: the observer holds the gap more tightly", dob.gapError < e.mpc.gapError),
			Case{Name: "Table 1, observer: fuel %", Published: 88.57, Measured: dob.fuel, Tolerance: fuelTolerance},
			Case{Name: "Table 1, MPC: fuel %", Published: 80.82, Measured: e.mpc.fuel, Tolerance: fuelTolerance},
			holds("Table 1: the MPC uses less fuel", e.mpc.fuel < dob.fuel),
			within(simulatedTolerance, "Table 1, MPC: run time, % of the observer's",
				927, float64(e.mpc.took)/float64(dob.took)/units.Percent),
		), nil
	},
}

// estimatorTonnes are the true masses of the truck that estimates the slope.
var estimatorTonnes = [3]float64{35, 40, 45}

type naDrive struct {
	fuel     float64 // per cent
	gapError float64 // m, the root mean square of the worse follower
	took     time.Duration
	*track.Lap
}

type naResults struct {
	unplanned, onTruth naDrive
	estimated          [len(estimatorTonnes)]naDrive
	ownLoss            [len(estimatorTonnes)]float64 // points, for the platoon that made the estimate
	mpc                naDrive                       // on the first of those slopes
}

// naPlatoon is that of Appendix 2, with another mass for its leader if need be.
func naPlatoon(profile *road.Profile, leaderTonnes float64) (*track.Platoon, error) {
	trucks, err := presetTrucks("na2019", leaderTonnes, 36, 44)
	if err != nil {
		return nil, err
	}
	for i, truth := range []struct{ rolling, brakes, grip float64 }{
		{0.0028, 1, 0.77}, {0.003, 0.98, 0.78}, {0.0032, 0.99, 0.81},
	} {
		trucks[i].Rolling = truth.rolling
		trucks[i].Grip = truth.grip
		trucks[i].MaxDecel = truth.brakes * truth.grip * 9.8
	}
	course := track.Course{Slopes: profile, Min: minSpeed, Speed: cruiseSpeed, Max: naMaxSpeed}
	return course.Platoon(truckLength, trucks...)
}

var naNominal = platoon.Nominal{Mass: 40 * units.Tonne, Rolling: 0.003}

func naLoop(controller string) track.Loop {
	loop := paperLoop(controller, naTimeGap)
	loop.Settings.Nominal = naNominal
	return loop
}

func naRun(
	ctx context.Context, p *track.Platoon, loop track.Loop, plan optimizer.Profile, slopes road.Slopes,
) (d naDrive, err error) {
	loop.Plan, loop.Map = plan, slopes
	start := time.Now()
	if d.Lap, err = p.Run(ctx, loop); err != nil {
		return d, err
	}
	d.took = time.Since(start)
	d.fuel = track.Fuel(d.Drives)
	for i := range d.Drives[1:] {
		rms, _ := track.GapError(d.Drives[i], d.Drives[i+1], naTimeGap)
		d.gapError = max(d.gapError, rms)
	}
	return d, nil
}

// naPlanned drives a plan that is made on some slopes, and takes as long as a drive without one.
func naPlanned(
	ctx context.Context, p *track.Platoon, unplanned naDrive, loop track.Loop, slopes road.Slopes,
) (naDrive, error) {
	problem := p.Problem(platoon.PlannerCLAC, track.Spacing{
		Policy: platoon.PolicyTime, Gap: cruiseSpeed*naTimeGap - truckLength, Speed: cruiseSpeed,
	})
	problem.Road = p.Road.Over(slopes)
	for i := range problem.Platoon {
		problem.Platoon[i].Truck = naNominal.Of(p.Trucks[i])
	}
	plan, _, err := problem.SolveFor(unplanned.Drives[0].Time)
	if err != nil {
		return naDrive{}, err
	}
	d, err := naRun(ctx, p, loop, plan, slopes)
	d.fuel /= unplanned.fuel * units.Percent
	return d, err
}

func naExperiments(ctx context.Context, profile *road.Profile) (e naResults, err error) {
	p, err := naPlatoon(profile, 40)
	if err != nil {
		return e, err
	}
	if e.unplanned, err = naRun(ctx, p, naLoop(platoon.ControllerDOB), steady(profile.Length()), nil); err != nil {
		return e, err
	}
	if e.onTruth, err = naPlanned(ctx, p, e.unplanned, naLoop(platoon.ControllerDOB), profile); err != nil {
		return e, err
	}
	for i, tonnes := range estimatorTonnes {
		estimating, err := naPlatoon(profile, tonnes)
		if err != nil {
			return e, err
		}
		first, err := naRun(ctx, estimating, naLoop(platoon.ControllerDOB), steady(profile.Length()), nil)
		if err != nil {
			return e, err
		}
		if e.estimated[i], err = naPlanned(ctx, p, e.unplanned, naLoop(platoon.ControllerDOB), first.Survey); err != nil {
			return e, err
		}
		onEstimate, errEstimate := naPlanned(ctx, estimating, first, naLoop(platoon.ControllerDOB), first.Survey)
		onTruth, errTruth := naPlanned(ctx, estimating, first, naLoop(platoon.ControllerDOB), profile)
		if err := cmp.Or(errEstimate, errTruth); err != nil {
			return e, err
		}
		e.ownLoss[i] = onEstimate.fuel - onTruth.fuel
		if i == 0 {
			if e.mpc, err = naPlanned(ctx, p, e.unplanned, naLoop(platoon.ControllerMPC), first.Survey); err != nil {
				return e, err
			}
		}
	}
	return e, nil
}
