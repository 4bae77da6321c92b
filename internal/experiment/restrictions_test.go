package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// The sweep also shows that points which share a network file do not share its limits.
func TestAPlanKnowsOfALimitFromAnAdditionalFile(t *testing.T) {
	t.Parallel()
	const works = `<type id="works"><restriction vClass="truck" speed="16.67"/></type>`
	write := func(types string) string {
		return sumotest.Scenario{
			Nodes: `<node id="0" x="0" y="0"/><node id="1" x="2000" y="0"/><node id="2" x="2500" y="0"/>`,
			Edges: `<edge id="a" from="0" to="1" speed="27.78"/><edge id="b" from="1" to="2" speed="27.78" type="works"/>`,
			Routes: `<vType id="truck" vClass="truck" maxSpeed="25" sigma="0" speedDev="0"/>
				<trip id="t" type="truck" from="a" to="b" depart="0" departSpeed="max"/>`,
			Netconvert: []string{"-t", studytest.WriteFile(t, "t.xml", "<types>"+types+"</types>")},
		}.Write(t)
	}
	brief := []string{"seeds=1", "strategies=cruise,lookahead"}
	inNetwork := studytest.Run(t, 1, write(works), brief...)
	want := inNetwork.Trucks("lookahead", "cruise", analysis.MetricFuel)
	expect.Between(t, "change in fuel with the limit in the network, %", want, -60, -5)

	config := write(`<type id="works"/>`)
	file := filepath.Join(filepath.Dir(config), "works.xml")
	expect.NoError(t, os.WriteFile(file, []byte("<additional>"+works+"</additional>"), 0o666))
	swept := studytest.Run(t, 1, config, append(brief, fmt.Sprintf("sweep.sumo_options=[[], [-a, %q]]", file))...)
	swept.Point = swept.Outcome.Points[1]
	expect.Near(t, "change in fuel, %", swept.Trucks("lookahead", "cruise", analysis.MetricFuel), want, 0.01)
}
