package papers

import (
	"context"
	"os"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// The tolerances follow from the kind of figure, not from what we measure.
const (
	computedTolerance  = 0.01 // share, for a figure without chance in it
	simulatedTolerance = 0.10 // share, for one that depends on traffic the paper does not specify
	savingTolerance    = 4    // percentage points
)

var johansson2017 = Paper{
	Name:      "johansson2017",
	Title:     "Look-ahead speed planning for heavy-duty vehicle platoons using traffic information",
	NeedsSUMO: true,
	Notes: []string{
		"The paper does not state its grid. " +
			"The three plans that coast are computed on stages of 20 m with speeds in steps of 0.1 m/s, " +
			"which gives its least fuel. " +
			"That grid cannot express coasting, so its results depend on details: " +
			"with the cost of lateness ours picks another path than theirs. " +
			"On the default grid all three are one plan, as published, and it takes 5 % less fuel and time.",
		"Table 3 is the built-in study congestion-ahead, in the last 1000 m before the queue. " +
			"A platoon's fuel is that of both its trucks. " +
			"A spread is the standard deviation among vehicles, averaged over seeds; the paper does not define its own.",
		"The paper's uncontrolled leaders are driven by SUMO with calibrated parameters that it does not print. " +
			"Their fuel depends on the driver imperfection, " +
			"so it is set beside both SUMO's default driver (sumo), who jitters more, and smooth cruise control with " +
			"platoons (platoon), which does not jitter.",
		"Our controlled trucks use less, and vary far less, than the published ones: cars seldom disturb them here. " +
			"The paper's large spread suggests that some of its trucks were disturbed.",
		"The paper's CMEM parameters are not printed either. Ours describe a generic petrol car, which uses less.",
	},
	run: func(ctx context.Context, resources Resources) ([]Case, error) {
		planned, err := johanssonTable2()
		if err != nil {
			return nil, err
		}
		simulated, err := johanssonTable3(ctx, resources)
		return append(planned, simulated...), err
	},
}

func johanssonTable2() ([]Case, error) {
	truck, err := vehicle.Preset("johansson2017")
	if err != nil {
		return nil, err
	}
	const distance, from, to = 1000, 90 * units.KMH, 60 * units.KMH
	var cases []Case
	add := func(name string, publishedFuel, publishedTime, fuel, time float64) {
		cases = append(cases,
			within(computedTolerance, "Table 2, "+name+": fuel kg/km", publishedFuel, fuel),
			within(computedTolerance, "Table 2, "+name+": time s", publishedTime, time))
	}
	coarse := optimizer.Grid{Stage: 20, SpeedStep: 0.1, NodesOnly: true}
	for _, row := range []struct {
		name                               string
		grid                               optimizer.Grid
		fuelWeight, timeWeight, fuel, time float64
	}{
		{"least time", optimizer.Grid{}, 0, 1, 0.1743, 40.2832},
		{"least fuel, coarse grid", coarse, 1, 0, 0.0264, 44.7099},
		{"diesel and lateness, coarse grid", coarse, 13.988, 0.17, 0.0264, 44.7099},
		{"diesel and wage, coarse grid", coarse, 13.988, 0.03, 0.0264, 44.7099},
	} {
		profile, err := optimizer.Slowdown{
			Truck: truck, Distance: distance, From: from, To: to, MaxDecel: truck.MaxDecel,
			FuelWeight: row.fuelWeight, TimeWeight: row.timeWeight, Grid: row.grid,
		}.Solve()
		if err != nil {
			return nil, err
		}
		add(row.name, row.fuel, row.time, profile.End().Fuel, profile.End().Time)
	}

	const pieces = 100
	time := 2 * distance / (from + to)
	fuel := 0.0
	for i := range pieces {
		speed := func(piece int) float64 { return from + (to-from)*float64(piece)/pieces }
		fuel += truck.Fuel(speed(i), speed(i+1), time/pieces, vehicle.Conditions{})
	}
	add("constant deceleration", 0.0283, 47.9962, fuel, time)
	return cases, nil
}

func johanssonTable3(ctx context.Context, resources Resources) ([]Case, error) {
	s, err := spec.Read("congestion-ahead", []string{"strategies=sumo,platoon,lookahead", "seeds=10"})
	if err != nil {
		return nil, err
	}
	prepared, err := experiment.Prepare(ctx, s, experiment.Options{
		SUMO: resources.SUMO, Runner: experiment.Local{Jobs: resources.Jobs}, Progress: resources.Progress,
	})
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	dir, err := os.MkdirTemp("", "slipstream-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	outcome, err := prepared.Run(ctx, dir)
	if err != nil {
		return nil, err
	}
	measured := map[string]map[string]spread{}
	for _, strategy := range s.Strategies {
		if measured[strategy], err = approachFuel(outcome.Points[0], strategy); err != nil {
			return nil, err
		}
	}

	var cases []Case
	for _, row := range []struct {
		group         string
		without, with spread
		saving        float64
	}{
		{"leaders", spread{0.2007, 0.0543}, spread{0.0313, 0.0274}, 84},
		{"platoons", spread{0.3477, 0.1086}, spread{0.0668, 0.0836}, 81},
		{"cars", spread{0.0555, 0.0178}, spread{0.0541, 0.0164}, 2.5}, // the saving follows from the means
	} {
		name := "Table 3, " + row.group
		after := measured[spec.StrategyLookahead][row.group]
		cases = append(cases,
			within(simulatedTolerance, name+", control: fuel kg/km", row.with.mean, after.mean),
			within(simulatedTolerance, name+", control: spread kg/km", row.with.deviation, after.deviation),
			within(simulatedTolerance, name+", no control (sumo): spread kg/km",
				row.without.deviation, measured[spec.StrategySUMO][row.group].deviation))
		for _, baseline := range []string{spec.StrategySUMO, spec.StrategyPlatoon} {
			before := measured[baseline][row.group]
			cases = append(cases,
				within(simulatedTolerance, name+", no control ("+baseline+"): fuel kg/km", row.without.mean, before.mean),
				Case{
					Name:      name + ": saving against " + baseline + " %",
					Published: row.saving,
					Measured:  (1 - after.mean/before.mean) / units.Percent,
					Tolerance: savingTolerance,
				})
		}
	}
	return cases, nil
}

// spread is the mean and standard deviation of fuel among vehicles, in kg/km.
type spread struct{ mean, deviation float64 }

// approachFuel returns the fuel in the approach zone by group, averaged over seeds.
func approachFuel(r *resultdir.Point, strategy string) (map[string]spread, error) {
	groups := map[string]spread{}
	for _, seed := range r.Seeds {
		run, err := r.ReadRun(strategy, seed)
		if err != nil {
			return nil, err
		}
		values := map[string][]float64{}
		leaders := map[string]float64{}
		perKM := func(v record.Vehicle) float64 { return v.Zones[0].Fuel / (v.Zones[0].Distance / units.KM) }
		for _, v := range run.Vehicles {
			// The scenario names the trucks of pair N first.N and second.N.
			if pair, leads := strings.CutPrefix(v.ID, "first."); leads && v.Finished {
				leaders[pair] = perKM(v)
				values["leaders"] = append(values["leaders"], perKM(v))
			}
		}
		for _, v := range run.Vehicles {
			pair, follows := strings.CutPrefix(v.ID, "second.")
			if leader, found := leaders[pair]; follows && found && v.Finished {
				values["platoons"] = append(values["platoons"], leader+perKM(v))
			} else if v.Group == record.GroupCar && v.Finished {
				values["cars"] = append(values["cars"], perKM(v))
			}
		}
		for group, fuel := range values {
			mean, deviation := stat.MeanStdDev(fuel, nil)
			groups[group] = spread{
				groups[group].mean + mean/float64(len(r.Seeds)),
				groups[group].deviation + deviation/float64(len(r.Seeds)),
			}
		}
	}
	return groups, nil
}
