package sumo

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func TestScenariosMadeByOthers(t *testing.T) {
	for _, c := range []struct {
		name, config     string
		begin, end, step float64
		heights          bool
		trucks           int
		outputs          []string // some of them
	}{
		{
			"a9-simpla", "A9_conf.sumocfg", 0, 7200, 1, false, 1, []string{
				"trip_info.xml", "netdump.xml", "loopdetector.xml", "areadetector.xml",
			},
		},
		{
			"geneva-dtgm", "DT_GM_workday_dynamic_flow.sumocfg",
			0, -1, 0.25, false, 300, []string{"sim.log", "det_car_E_out0.xml"},
		},
		{"monaco-a8", "most.sumocfg", 18000, 50400, 0.25, true, 2, []string{"most.sim.log"}},
		{"A10KW", "A10KW.sumocfg", 0, 1800, 0.5, false, 3, []string{"netstate.xml", "tlsstate.xml"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			source := filepath.Join(installed(t).Home, "tools", "game")
			if c.name != "A10KW" {
				source = sumotest.Shared(t, "scenarios", c.name)
			}
			// A copy, so that a fault in redirection cannot harm the original.
			dir := t.TempDir()
			expect.NoError(t, os.CopyFS(dir, os.DirFS(source)))
			keepUntouched(t, dir)

			s := load(t, filepath.Join(dir, c.config))
			expect.Equal(t, "times", []float64{s.Begin, s.End, s.StepLength}, []float64{c.begin, c.end, c.step})
			network, err := ReadNetwork(s.NetFile)
			expect.NoError(t, err)
			expect.Equal(t, "HasHeights", network.HasHeights, c.heights)
			types, err := s.VehicleTypes()
			expect.NoError(t, err)
			trucks := slices.DeleteFunc(types, func(v VehicleType) bool { return v.Class != "truck" && v.Class != "trailer" })
			expect.Equal(t, "truck types", len(trucks), c.trucks)

			run := Run{Dir: t.TempDir(), Seed: 1, End: s.Begin + 10}
			trips := simulate(t, s, run)
			if len(trips) == 0 || slices.ContainsFunc(trips, func(trip Trip) bool { return math.IsNaN(trip.Fuel) }) {
				t.Errorf("got %v, want trips that all have fuel", trips)
			}
			for _, name := range c.outputs {
				if read(t, run.Dir, name) == "" {
					t.Errorf("%s is empty", name)
				}
			}
			if left := strings.Join(names(t, run.Dir), " "); strings.Contains(left, ".input-") ||
				strings.Contains(left, ".trips") {
				t.Errorf("working files remain: %s", left)
			}
		})
	}
}
