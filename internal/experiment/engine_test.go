package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/analysis"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/studytest"
)

func TestAFuelMapFromAFileIsWhatIsCharged(t *testing.T) {
	t.Parallel()
	// The map charges 50 g for each MJ at the crankshaft, and for 150 N·m of friction.
	fuelMap := "engine speed [rpm],torque [Nm],fuel consumption [g/h]\n"
	for _, rpm := range []float64{600, 1200, 2000} {
		for _, torque := range []float64{-150, 0, 1000, 2200} {
			fuelMap += fmt.Sprintf("%g,%g,%.1f\n", rpm, torque, 50e-6*3600*(torque+150)*rpm*0.10472)
		}
	}
	path := studytest.WriteFile(t, "study.yaml", `road: {profile: level.csv}
motorway: {duration: 1, trucks_together: 1}
seeds: 1
strategies: [cruise]
truck: {gears: true, powertrain: {engine: my.vmap}}
`)
	for name, text := range map[string]string{"my.vmap": fuelMap, "level.csv": "distance_m,grade_pct\n0,0\n2000,0\n"} {
		expect.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(text), 0o666))
	}
	s := studytest.Run(t, 1, path)
	const speed = 80 / 3.6
	force := 0.5*1.2*5.3*speed*speed + 40000*9.80665*0.0057 + 244
	want := 50e-6 * (force/0.97 + 5000/speed + 150*2.64/0.492)
	expect.Within(t, "kg/km", s.Trucks("cruise", "", analysis.MetricFuel), want, 0.005)
	expect.Equal(t, "its study.yaml repeats it", studytest.Run(t, 1, s.Dir).Summary, s.Summary, equalOrBothNaN)
}

func TestBadGearsNameTheCause(t *testing.T) {
	for cause, overrides := range map[string][]string{
		"set truck.gears to true":       {"lookahead.planner=gears"},
		"takes lookahead.planner gears": {"truck.gears=true", "lookahead.glide=true"},
		"without gears":                 {"truck.powertrain.engine=willans"},
		"must fall":                     {"truck.gears=true", "truck.powertrain.ratios=[1, 2]"},
	} {
		_, err := spec.Read("lane-drop", overrides)
		expect.Error(t, err, cause)
	}
	err := prepareError(t, "lane-drop", "truck.gears=true", "nominal.engine=wilans")
	expect.Error(t, err, "nominal.engine", "extended-willans, generic")
}

func TestPulseAndGlide(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	s := studytest.Run(t, 1, "pulse-and-glide", "seeds=1", "motorway.duration=1", "strategies=cruise,glide")
	expect.Equal(t, "warnings", report.Warnings(s.Outcome), nil)
	expect.Between(t, "% of the time in neutral", s.Trucks("glide", "", analysis.MetricNeutralShare), 45, 70)
	expect.Between(t, "shifts in 100 km", s.Trucks("glide", "", analysis.MetricShifts), 100, 400)
	expect.Between(t, "change in fuel, %", s.Trucks("glide", "cruise", analysis.MetricFuel), -7, -2)
}
