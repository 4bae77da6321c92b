package study

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestAFuelMapFromAFileIsWhatIsCharged(t *testing.T) {
	t.Parallel()
	// 50 g for each MJ at the crankshaft, and for 150 N·m of friction.
	content := "engine speed [rpm],torque [Nm],fuel consumption [g/h]\n"
	for _, rpm := range []float64{600, 1200, 2000} {
		for _, torque := range []float64{-150, 0, 1000, 2200} {
			content += fmt.Sprintf("%g,%g,%.1f\n", rpm, torque, 50e-6*3600*(torque+150)*rpm*0.10472)
		}
	}
	path := writeFile(t, "study.yaml", "road: {profile: level.csv}\nmotorway: {duration: 1, trucks_together: 1}\nseeds: 1\nstrategies: [cruise]\ntruck: {gears: true, powertrain: {engine: my.vmap}}\n")
	for name, text := range map[string]string{"my.vmap": content, "level.csv": "distance_m,grade_pct\n0,0\n2000,0\n"} {
		expect.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), []byte(text), 0o666))
	}
	r := runStudy(t, 1, path)
	const speed = 80 / 3.6
	force := 0.5*1.2*5.3*speed*speed + 40000*9.80665*0.0057 + 244
	expect.Within(t, "kg/km", trucksTrip(t, r, "cruise", "", MetricFuel), 50e-6*(force/0.97+5000/speed+150*2.64/0.492), 0.005)
	expect.Equal(t, "its study.yaml repeats it", runStudy(t, 1, r.Dir).Summary, r.Summary, equalOrBothNaN)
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
	_, err := Prepare(t.Context(), read(t, "lane-drop", "truck.gears=true", "nominal.engine=wilans"), installed(t), nil, false)
	expect.Error(t, err, "nominal.engine", "extended-willans, generic")
}

func TestPulseAndGlide(t *testing.T) {
	if testing.Short() {
		t.Skip("full runs")
	}
	t.Parallel()
	r := runStudy(t, 1, "pulse-and-glide", "seeds=1", "motorway.duration=1", "strategies=cruise,glide")
	expect.Equal(t, "warnings", r.Warnings(), nil)
	expect.Between(t, "% of the time in neutral", trucksTrip(t, r, "glide", "", MetricNeutralShare), 45, 70)
	expect.Between(t, "shifts in 100 km", trucksTrip(t, r, "glide", "", MetricShifts), 100, 400)
	expect.Between(t, "change in fuel, %", trucksTrip(t, r, "glide", "cruise", MetricFuel), -7, -2)
}
