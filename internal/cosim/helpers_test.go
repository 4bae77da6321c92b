package cosim

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
	"github.com/slipstream-sim/slipstream/vehicle"
)

const (
	congestionAhead = "../../scenarios/congestion-ahead/scenario/congestion-ahead.sumocfg"
	truckType       = `<vType id="truck" vClass="trailer" length="16.5" minGap="2" maxSpeed="25" speedDev="0"/>`
	truckLength     = 16.5
)

// configure returns a run that SUMO drives, with the paper's truck as the type "truck".
func configure(t *testing.T, config string, options ...string) Config {
	t.Helper()
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	scenario, err := installation.Load(t.Context(), config, options, ".")
	expect.NoError(t, err)
	network, err := sumo.ReadNetwork(scenario.NetFile)
	expect.NoError(t, err)
	truck, err := vehicle.Preset("johansson2017")
	expect.NoError(t, err)
	return Config{
		SUMO: installation, Scenario: scenario, Network: network, Run: sumo.Run{Dir: t.TempDir(), Seed: 1},
		Trucks: map[string]vehicle.Truck{"truck": truck}, TracePeriod: 0.01,
	}
}

func cruising() *Control { return DefaultControl() }

func platooning() *Control {
	c := cruising()
	c.Settings.Following.Law = "cacc"
	return c
}

func lookingAhead() *Control {
	c := platooning()
	c.Settings.Lookahead.Enabled = true
	return c
}

// outcome is a finished run.
type outcome struct {
	*Result
	t   *testing.T
	dir string
}

func simulate(t *testing.T, config Config, control *Control) outcome {
	t.Helper()
	config.Control = control
	result, err := Run(t.Context(), config)
	expect.NoError(t, err)
	return outcome{result, t, config.Run.Dir}
}

func (o outcome) vehicle(id string) Vehicle {
	o.t.Helper()
	i := slices.IndexFunc(o.Vehicles, func(v Vehicle) bool { return v.ID == id })
	if i < 0 {
		o.t.Fatalf("%s never entered", id)
	}
	return o.Vehicles[i]
}

func (o outcome) trace(id string) []TracePoint {
	o.t.Helper()
	traces, err := ReadTraces(o.dir, id)
	expect.NoError(o.t, err)
	if len(traces[id]) == 0 {
		o.t.Fatalf("%s has no trace", id)
	}
	return traces[id]
}

// sample is a vehicle in one step of SUMO's trajectory output.
type sample struct {
	ID    string  `xml:"id,attr"`
	Type  string  `xml:"type,attr"`
	Lane  string  `xml:"lane,attr"`
	X     float64 `xml:"x,attr"`
	Z     float64 `xml:"z,attr"`
	Speed float64 `xml:"speed,attr"`
	Slope float64 `xml:"slope,attr"`
}

type timestep struct {
	Time     float64  `xml:"time,attr"`
	Vehicles []sample `xml:"vehicle"`
}

var withTrajectories = []string{"--fcd-output", "fcd.xml", "--precision", "6"}

func trajectories(t *testing.T, dir string) []timestep {
	t.Helper()
	return sumotest.ReadXML[struct {
		Steps []timestep `xml:"timestep"`
	}](t, filepath.Join(dir, "fcd.xml")).Steps
}

// straightRoad is one lane of 3 km at 90 km/h, named "road".
func straightRoad(routes string) sumotest.Scenario {
	return sumotest.Scenario{
		Nodes:   `<node id="a" x="0" y="0"/><node id="b" x="3000" y="0"/>`,
		Edges:   `<edge id="road" from="a" to="b" speed="25"/>`,
		Routes:  truckType + `<route id="r" edges="road"/>` + routes,
		Options: `<step-length value="0.1"/>`,
	}
}
