package cosim

import (
	"testing"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

func withGears(t *testing.T, config testConfig, model engine.Engine) testConfig {
	t.Helper()
	truck, err := vehicle.Preset("glide-thesis")
	expect.NoError(t, err)
	truck.Powertrain.Engine = model
	config.Trucks["truck"] = truck
	return config
}

func TestTrucksWithGearsStopAndGoUnderEveryController(t *testing.T) {
	config := straightRoad(`<vType id="car" sigma="0" speedDev="0" decel="2"/>
		<vehicle id="car" type="car" route="r" depart="0" departPos="250" departSpeed="25">
		<stop lane="road_0" endPos="900" duration="20"/></vehicle>` + line(3, "r", 0, 27)).Write(t)
	for _, controller := range []string{"", "cacc", "acc", "eacc", "alac", "path", "ploeg", "mpc", "dob"} {
		t.Run(controller, func(t *testing.T) {
			t.Parallel()
			control := lookingAhead()
			control.Settings.Following.Law = controller
			control.Settings.Lookahead.Planner = platoon.PlannerGears
			control.Settings.Lookahead.Glide = true
			run := simulate(t, withGears(t, configure(t, config, "--step-length", "0.2"), engine.ExtendedWillans()), control)
			run.wantNoHarm(4)
			expect.Between(t, "shifts", run.vehicle("t2").Trip.Shifts, 8, 45)
			expect.Between(t, "time", run.vehicle("t2").Trip.Time, 150, 230)
		})
	}
}

func TestAPlanIsMadeWithOneEngineAndChargedWithAnother(t *testing.T) {
	t.Parallel()
	config := hillRoad(hillPair).Write(t)
	control := lookingAhead()
	s := &control.Settings
	s.Following.Law = "alac"
	s.Lookahead.Planner = platoon.PlannerGears
	s.Lookahead.Glide = true
	s.Nominal.Engine = engine.ExtendedWillans()
	var fuel []float64
	for _, model := range []engine.Engine{engine.ExtendedWillans(), engine.Generic(), engine.MeanValue()} {
		run := simulate(t, withGears(t, configure(t, config), model), control)
		run.wantNoHarm(1)
		for _, id := range []string{"t0", "t1"} {
			trip := run.vehicle(id).Trip
			expect.Between(t, id+"'s share of time in neutral", trip.Gliding/trip.Time, 0.15, 0.7)
		}
		fuel = append(fuel, run.vehicle("t0").Trip.Fuel)
	}
	// Both bend upwards with load, and so charge more for the pulses.
	expect.Between(t, "the map against the line", fuel[1]/fuel[0], 1.005, 1.15)
	expect.Between(t, "the mean value model against the line", fuel[2]/fuel[0], 1.005, 1.15)
}

func TestSUMOsOwnDriverIsChargedWithGearsToo(t *testing.T) {
	t.Parallel()
	s := straightRoad(
		`<vType id="calm" vClass="trailer" sigma="0" maxSpeed="22.2222" speedDev="0"/>
			<vehicle id="t" type="calm" route="r" depart="0" departSpeed="22.2222"/>`,
	)
	config := withGears(t, configure(t, s.Write(t)), engine.ExtendedWillans())
	config.Trucks["calm"] = config.Trucks["truck"]
	trip := simulate(t, config, nil).vehicle("t").Trip
	expect.Within(t, "l/km", trip.Fuel/0.836/trip.Distance*1000, 0.2574, 0.002)
}
