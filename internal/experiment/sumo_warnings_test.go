package experiment_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/studytest"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func TestSUMOsWarningsAreCountedAndOutlastTheRun(t *testing.T) {
	t.Parallel()
	config := sumotest.Scenario{
		Nodes: `<node id="0" x="0" y="0"/><node id="1" x="600" y="0"/>
			<node id="2" x="0" y="99"/><node id="3" x="99" y="99"/>`,
		Edges: `<edge id="e" from="0" to="1" speed="25"/><edge id="far" from="2" to="3"/>`,
		Routes: `<vType id="truck" vClass="trailer"/><route id="r" edges="e"/>
			<trip id="lost" depart="0" from="e" to="far"/>
			<trip id="parked" depart="0" departPos="50" from="far" to="far"><stop lane="far_0" duration="99"/></trip>
			<trip id="stuck" depart="0" from="far" to="far"/>
			<flow id="trucks" type="truck" route="r" begin="0" end="12" period="6" departSpeed="desired"/>
			<flow id="few-cars" route="r" begin="20" end="60" period="20"/>
			<flow id="most-cars" route="r" begin="0" end="60" period="2"/>`,
		Options: `<no-warnings value="true"/><ignore-route-errors value="true"/>
			<time-to-teleport value="10"/><time-to-teleport.remove value="true"/>`,
	}.Write(t)
	s := studytest.Run(t, 1, config, "seeds=2", "end=50", "strategies=sumo,cruise")
	want := report.Warnings(s.Outcome)
	studytest.WantText(t, want[:1], "SUMO ignored", "sumo 2, cruise 2", "ignoring 'most-cars'!")
	studytest.WantText(t, want[1:2], "missing routes")
	studytest.WantText(t, want[2:3], "removed vehicles that had waited too long", "'stuck'")

	late := studytest.Prepare(t, experiment.Options{}, config, "seeds=1", "end=50", "strategies=sumo", "warmup=15")
	_, err := late.Run(t.Context(), t.TempDir())
	expect.Error(t, err, experiment.ErrNoTrucks.Error(), "ignoring 'most-cars'!")

	// One run loses its log, and another becomes one of a release that did not record the warnings.
	expect.NoError(t, os.Remove(filepath.Join(s.RunDir("sumo", 1), "sumo.log")))
	path := filepath.Join(s.RunDir("cruise", 2), resultdir.RunFile)
	info, err := os.ReadFile(path)
	expect.NoError(t, err)
	older := bytes.ReplaceAll(info, []byte(`"sumo_warnings"`), []byte(`"unknown"`))
	expect.NoError(t, os.WriteFile(path, older, 0o666))
	again, err := resultdir.Read(s.Dir, false)
	expect.NoError(t, err)
	expect.Equal(t, "warnings of the folder", report.Warnings(again), want)
	expect.Equal(t, "a note on a missing log", strings.Contains(strings.Join(report.Notes(again), ""), "attached"), false)
}
