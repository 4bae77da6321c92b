package audit

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

// road is a scenario whose routes a test replaces, since building a network and loading each take a start of SUMO.
type road struct {
	installation sumo.Installation
	config       string
}

func newRoad(t *testing.T) road {
	t.Helper()
	installation, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	return road{installation, sumotest.Scenario{
		Nodes:      `<node id="a" x="0" y="0"/><node id="b" x="4000" y="0"/>`,
		Edges:      `<edge id="road" from="a" to="b" speed="30" numLanes="2"/>`,
		Additional: `<route id="r" edges="road"/>`,
	}.Write(t)}
}

func (r road) write(t *testing.T, name, content string) {
	t.Helper()
	expect.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(r.config), name), []byte(content), 0o666))
}

func (r road) setRoutes(t *testing.T, routes string) {
	t.Helper()
	r.write(t, "s.rou.xml", "<routes>"+routes+"</routes>")
}

func (r road) load(t *testing.T, options ...string) *sumo.Scenario {
	t.Helper()
	scenario, err := r.installation.Load(t.Context(), r.config, options, filepath.Dir(r.config))
	expect.NoError(t, err)
	return scenario
}

// subjectOf returns a scenario as the default study sees it.
func subjectOf(t *testing.T, scenario *sumo.Scenario) (Subject, *spec.Study) {
	t.Helper()
	study, err := spec.Read(scenario.Config, nil)
	expect.NoError(t, err)
	types, err := scenario.VehicleTypes()
	expect.NoError(t, err)
	trucks, err := study.SelectTrucks(types)
	expect.NoError(t, err)
	return Subject{Scenario: scenario, Types: types, Trucks: trucks, StepLength: scenario.StepLength, Driven: true}, study
}

func caveatsOf(t *testing.T, scenario *sumo.Scenario, strategy string) record.Caveats {
	t.Helper()
	subject, study := subjectOf(t, scenario)
	found, err := Read(t.Context(), subject)
	expect.NoError(t, err)
	return found.Caveats(study.ControlFor(strategy))
}
