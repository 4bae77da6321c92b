package cosim

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func TestAnyKindOfScenario(t *testing.T) {
	const (
		types = `<vTypeDistribution id="mix"><vType id="truck" vClass="trailer" maxSpeed="24" probability="1"/>
			<vType id="car" probability="1"/></vTypeDistribution>`
		flow = `<flow id="f" type="mix" from="road" to="onward" begin="0" number="24" period="2.5" departSpeed="desired"/>`
	)
	options := func(elements string) func(*sumotest.Scenario) {
		return func(s *sumotest.Scenario) { s.Options = elements }
	}
	for name, change := range map[string]func(*sumotest.Scenario){
		"step 0.01":    options(`<step-length value="0.01"/>`),
		"step 0.3":     options(`<step-length value="0.3"/>`),
		"step 1":       options(""),
		"ballistic":    options(`<step-length value="0.5"/><step-method.ballistic value="true"/>`),
		"action steps": options(`<step-length value="0.2"/><default.action-step-length value="0.8"/>`),
		"sublane":      options(`<step-length value="0.5"/><lateral-resolution value="0.8"/>`),
		"slow changes": options(`<step-length value="0.5"/><lanechange.duration value="3"/>`),
		"EIDM":         options(`<step-length value="0.25"/><default.carfollowmodel value="EIDM"/>`),
		"IDM":          options(`<step-length value="0.25"/><default.carfollowmodel value="IDM"/>`),
		"own port, seed and prefix": options(`<step-length value="0.5"/><remote-port value="1"/><num-clients value="3"/>
			<seed value="9"/>
			<output-prefix value="TIME"/><tripinfo-output value="trips.xml"/>`),
		"left-hand traffic":    func(s *sumotest.Scenario) { s.Netconvert = []string{"--lefthand"} },
		"no internal lanes":    func(s *sumotest.Scenario) { s.Netconvert = []string{"--no-internal-links"} },
		"demand in additional": func(s *sumotest.Scenario) { s.Routes, s.Additional = "", s.Routes },
		"late begin": func(s *sumotest.Scenario) {
			s.Options += `<begin value="7:00:00"/>`
			s.Routes = strings.Replace(s.Routes, `begin="0"`, `begin="25200"`, 1)
		},
		"trips": func(s *sumotest.Scenario) {
			s.Routes = types + `<trip id="a" type="truck" from="road" to="onward" depart="0" departSpeed="desired"/>
				<trip id="b" type="truck" from="road" to="onward" depart="3" departSpeed="desired"/>`
		},
		"gzipped": func(*sumotest.Scenario) {},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scenario := twoRoads(`numLanes="2"`, `numLanes="2"`, "")
			scenario.Edges = strings.Replace(scenario.Edges, `to="c" speed="30"`, `to="c" speed="18"`, 1)
			scenario.Routes, scenario.Options = types+flow, `<step-length value="0.5"/>` // and no end
			change(&scenario)
			path := scenario.Write(t)
			var extra []string
			if name == "gzipped" {
				extra = []string{
					"-n",
					gzipped(t, filepath.Dir(path), "s.net.xml"),
					"-r",
					gzipped(t, filepath.Dir(path), "s.rou.xml"),
				}
			}
			config := configure(t, path, extra...)
			config.Measure.TracePeriod = 0.5
			run := simulate(t, config, lookingAhead())
			run.wantNoHarm(4)
			expect.Equal(t, "step", run.StepLength, config.Scenario.StepLength)
			expect.Between(t, "largest platoon", float64(run.MaxPlatoonSize), 2, 3)
			expect.Between(t, "share of the time on a plan", run.Planned/run.Controlled, 0.02, 0.3)
			// The IDM family holds a truck further behind a car than cruise control would.
			expect.Between(t, "share of the time overridden",
				run.Overridden/run.Controlled, 0, cmp.Or(map[string]float64{"IDM": 0.1, "EIDM": 0.5}[name], 0.05))
		})
	}
}

func gzipped(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	expect.NoError(t, err)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(text)
	path := filepath.Join(dir, name+".gz")
	expect.NoError(
		t,
		errors.Join(err, w.Close(), os.WriteFile(path, packed.Bytes(), 0o666), os.Remove(filepath.Join(dir, name))),
	)
	return path
}

func TestNoisyHeightsNeitherStallNorLaunchATruck(t *testing.T) {
	t.Parallel()
	scenario := straightRoad(line(2, "r", 0, 27))
	scenario.Edges = `<edge id="road" from="a" to="b" speed="25"
		shape="0,0,0 1000,0,0 1004,0,4 1008,0,0 2000,0,0 2010,0,-10 2020,0,0 3000,0,0"/>`
	run := simulate(t, configure(t, scenario.Write(t)), lookingAhead())
	run.wantNoHarm(2)
	expect.Equal(t, "slopes clipped", run.SlopesClipped, true)
	for _, p := range run.trace("t0") {
		expect.Between(t, "speed", p.Speed, 23, 25+1e-9)
	}
	level := configure(t, straightRoad(line(2, "r", 0, 27)).Write(t))
	// At face value the two spikes are 14 m of climbing.
	const faceValue = 40000 * 9.81 * 14 / (0.94 * 0.44 * 44.8e6)
	extra := run.vehicle("t0").Trip.Fuel - simulate(t, level, lookingAhead()).vehicle("t0").Trip.Fuel
	expect.Between(t, "fuel beyond that of a level road", extra, 0, faceValue/2)
}
