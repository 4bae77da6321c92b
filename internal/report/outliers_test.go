package report

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

// Seed 2 gets a run in which a bus blocks the middle edge from about 135 to 235 s.
func TestASeedThatStandsOutIsNamedWithItsPlaceAndTime(t *testing.T) {
	t.Parallel()
	run := func(bus string, overrides ...string) studytest.Study {
		return studytest.Run(t, 1, sumotest.Scenario{
			Nodes: `<node id="a" x="0" y="0"/><node id="b" x="600" y="0"/>
				<node id="c" x="1200" y="0"/><node id="d" x="1800" y="0"/>`,
			Edges: `<edge id="first" from="a" to="b" speed="25"/><edge id="middle" from="b" to="c" speed="25"/>
				<edge id="last" from="c" to="d" speed="25"/>`,
			Routes: `<vType id="truck" vClass="trailer"/><vType id="bus" vClass="bus"/>
				<route id="r" edges="first middle last"/>
				<trip id="t" type="truck" from="last" to="last" depart="0" departSpeed="max"/>
				<flow id="car" route="r" end="300" period="10" departSpeed="max"/>` + bus,
		}.Write(t), overrides...)
	}
	usual := run("", "seeds=4", "strategies=cruise,platoon")
	standsOut := func(warnings []string) int { return strings.Count(fmt.Sprint(warnings), "stands far") }
	expect.Equal(t, "seeds named without a jam", standsOut(Warnings(usual.Outcome)), 0)
	jam := run(`<trip id="bus" type="bus" from="middle" to="last" depart="130" departPos="480">
		<stop lane="middle_0" endPos="500" duration="100"/></trip>`, "seeds=2", "strategies=cruise").RunDir("cruise", 2)

	for _, strategy := range usual.Study.Strategies {
		dir := filepath.Join(t.TempDir(), "Jo's $study")
		expect.NoError(t, os.CopyFS(dir, os.DirFS(usual.Dir)))
		odd := filepath.Join(dir, "runs", strategy, "2")
		expect.NoError(t, os.RemoveAll(odd))
		expect.NoError(t, os.CopyFS(odd, os.DirFS(jam)))
		o, err := resultdir.Read(dir, false)
		expect.NoError(t, err)
		warnings := Warnings(o)
		expect.Equal(t, "seeds named", standsOut(warnings), 1)
		studytest.WantText(t, warnings, "Seed 2 stands far", "the cars' journey time", "Look at the run "+odd,
			`fell on "car.`, `on edge "middle", from 120 to 300 s`, `Jo'\''s $study/runs/`+strategy+`/2' --at 120`)
		var printed strings.Builder
		printList(&printed, "Warnings", warnings)
		studytest.WantText(t, []string{printed.String()}, "\n      slipstream watch "+shellWord(odd)+" --at 120\n")

		// The runs of earlier releases have only their vehicles to go by.
		expect.NoError(t, os.Remove(filepath.Join(odd, record.EdgeDelays.File)))
		studytest.WantText(t, Warnings(o), `fell on "car.`, "slipstream watch")
	}
}
