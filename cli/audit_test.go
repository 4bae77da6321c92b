package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

func twoTrucks(t *testing.T, length, options string) (config string) {
	t.Helper()
	return sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="` + length + `" y="0"/>`,
		Edges: `<edge id="road" from="a" to="b" speed="30"/>`,
		Routes: `<vType id="lorry" vClass="truck" maxSpeed="25" sigma="0"/><route id="r" edges="road"/>
			<flow id="t" type="lorry" route="r" period="3" number="2" departSpeed="max"/>`,
		Options: options,
	}.Write(t)
}

// wantOutput runs the program, and checks its exit status and what it says, however that is wrapped.
func wantOutput(t *testing.T, status int, args []string, parts ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "slipstream", args...)
	output, _ := cmd.CombinedOutput() // The status is checked below.
	text := strings.Join(strings.Fields(string(output)), " ")
	expect.Equal(t, "exit status after: "+text, cmd.ProcessState.ExitCode(), status)
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%v does not say %q: %s", args, part, text)
		}
	}
}

func TestMesosimIsRefusedBeforeAnyRun(t *testing.T) {
	config, dir := twoTrucks(t, "1000", `<mesosim value="true"/>`), t.TempDir()
	wantOutput(t, 2, []string{"run", config, "--out", filepath.Join(dir, "out")}, "mesosim", "Leave the option out")
	wantOutput(t, 2, []string{"init", config, "--out", filepath.Join(dir, "study.yaml")}, "mesosim")
	written, err := os.ReadDir(dir)
	expect.NoError(t, err)
	expect.Equal(t, "files written", len(written), 0)
}

func TestAReplacedDeviceIsNamedByInitRunAndReport(t *testing.T) {
	const warning = "have the driverstate device"
	config, out := twoTrucks(t, "1000", `<device.driverstate.probability value="1"/>`), t.TempDir()
	wantOutput(t, 0, []string{"init", config, "--out", filepath.Join(t.TempDir(), "study.yaml")}, warning)
	// The run of sumo is read last, and has no such warning of its own.
	wantOutput(t, 0, []string{"run", config, "--seeds", "1", "--strategies", "cruise,sumo", "--out", out}, warning)
	page := filepath.Join(out, "report.html")
	expect.NoError(t, os.Remove(page))
	wantOutput(t, 0, []string{"report", out}, warning)
	content, err := os.ReadFile(page)
	expect.NoError(t, err)
	expect.Equal(t, "warnings on the page", strings.Count(string(content), warning), 1)
}

func TestIgnoredAccidentsAreCounted(t *testing.T) {
	config := sumotest.Scenario{
		Nodes: `<node id="a" x="0" y="0"/><node id="b" x="1500" y="0"/>`,
		Edges: `<edge id="road" from="a" to="b" speed="30"/>`,
		Routes: `<vType id="lorry" vClass="truck" maxSpeed="25" speedDev="0"/><route id="r" edges="road"/>
			<vehicle id="t" type="lorry" route="r" depart="0" departPos="20" departSpeed="max"/>
			<vehicle id="c" route="r" depart="4" departPos="130" departSpeed="0" insertionChecks="none"/>`,
		Options: `<ignore-accidents value="true"/>`,
	}.Write(t)
	wantOutput(t, 0, []string{"run", config, "--seeds", "1", "--strategies", "cruise", "--out", t.TempDir()},
		"Collisions with a controlled truck")
}

func TestAnAttachedSUMOIsAskedWhatItRuns(t *testing.T) {
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	micro, meso := twoTrucks(t, "1000", ""), twoTrucks(t, "1200", `<mesosim value="true"/>`)
	for _, c := range []struct {
		config  string
		options []string
		status  int
		parts   []string
	}{
		{micro, []string{"--mesosim"}, 2, []string{"Start SUMO with --mesosim false"}},
		{micro, []string{"-n", filepath.Join(filepath.Dir(meso), "s.net.xml")}, 2, []string{"another network", "road_0"}},
		{
			meso, []string{"--mesosim", "false", "--collision.action", "none", "--device.driverstate.probability", "1",
				"--time-to-teleport.remove", "-a", filepath.Join(filepath.Dir(micro), "s.con.xml")},
			0, []string{"collisions are not counted", "driverstate device", "time-to-teleport.remove", `name: "s.con.xml"`},
		},
	} {
		port := freePort(t)
		server := background(t, []string{"SUMO_HOME=" + installation.Home}, installation.Binary,
			append([]string{"-c", c.config, "--remote-port", port, "--xml-validation", "never"}, c.options...)...)
		wantOutput(t, c.status, []string{"run", c.config, "--attach", "127.0.0.1:" + port, "--out", t.TempDir()}, c.parts...)
		server() // SUMO ends well, as we took our leave.
	}
}
