package spec

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// keysWithoutEffect sets each key of a section to other values, and returns those for which observe never changes.
func keysWithoutEffect[T any](t *testing.T, start T, keys func(*T) config.Section, observe func(T) string) []string {
	t.Helper()
	var ignored []string
	for name, key := range keys(&start).Leaves() {
		candidates := []string{"7", "0.7", "true", "false", "[[a, b]]", "[7]"}
		if either, ok := key.Value.(config.Either); ok {
			candidates = []string{either.True}
		}
		changes := slices.ContainsFunc(candidates, func(value string) bool {
			changed := start
			doc, err := config.Parse("", []byte("{}"))
			expect.NoError(t, err)
			expect.NoError(t, doc.Override(keys(&changed), name+"="+value))
			_, err = doc.Decode(keys(&changed))
			return err == nil && observe(changed) != observe(start)
		})
		if !changes {
			ignored = append(ignored, name)
		}
	}
	return ignored
}

func TestEveryDrivingKeyReachesTheRuns(t *testing.T) {
	s := newStudy(platoon.Controllers())
	keys := func(s *Study) config.Section { return s.driving.keys(s.controllers) }
	ignored := keysWithoutEffect(t, *s, keys, func(s Study) string {
		_, err := s.ReadEngines(func(path string) string { return path })
		return fmt.Sprintf("%+v %v", *s.ControlFor(StrategyLookahead), err)
	})
	expect.Equal(t, "keys that never reach a run", ignored, nil)
}

func TestEveryTruckKeyReachesTheRuns(t *testing.T) {
	truck := read(t, "lane-drop", "truck.gears=true").Truck
	ignored := keysWithoutEffect(t, truck, (*Truck).keys, func(truck Truck) string {
		physics := truck.Physics()
		var powertrain vehicle.Powertrain
		if physics.HasGears() {
			powertrain = *physics.Powertrain
		}
		physics.Powertrain = nil
		powertrain.Engine = nil
		return fmt.Sprint(physics, powertrain)
	})
	// These two take only names, and have tests of their own.
	expect.Equal(t, "keys that never reach a run", ignored, []string{"preset", "powertrain.engine"})
}

func TestNoTwoKeysShareAVariable(t *testing.T) {
	owners := map[*float64]string{}
	for name, key := range newStudy(nil).keys().Leaves() {
		if number, ok := key.Value.(config.Number); ok {
			expect.Equal(t, "the other key for the variable of "+name, owners[number.To], "")
			owners[number.To] = name
		}
	}
}

func TestEveryNumberOfATruckHasAKey(t *testing.T) {
	var truck Truck
	bound := map[*float64]bool{}
	for _, key := range truck.keys().Leaves() {
		if number, ok := key.Value.(config.Number); ok {
			bound[number.To] = true
		}
	}
	for _, part := range []reflect.Value{reflect.ValueOf(&truck.physics), reflect.ValueOf(&truck.powertrain)} {
		for field, value := range part.Elem().Fields() {
			if field.IsExported() && value.Kind() == reflect.Float64 {
				expect.Equal(t, field.Name+" has a key", bound[value.Addr().Interface().(*float64)], true)
			}
		}
	}
	want, err := vehicle.Preset(vehicle.DefaultPreset)
	expect.NoError(t, err)
	expect.Equal(t, "default truck", newStudy(nil).Truck.Physics(), want, cmpopts.EquateApprox(1e-12, 0))
}

func TestWhichStrategiesAKeyAffects(t *testing.T) {
	base := []string{"truck.gears=true", "custom_strategies.planning={base: platoon, platoon: {controller: alac}}"}
	for override, want := range map[string]string{
		"warmup=10":                  "",
		"demand_scale=2":             "sumo cruise platoon lookahead planning",
		"cruise.gain=1":              "cruise platoon lookahead planning",
		"platoon.leave_distance=900": "cruise platoon lookahead planning",
		"lookahead.slopes=estimated": "cruise platoon lookahead planning",
		"lookahead.max_decel=1":      "cruise platoon lookahead planning",
		"trucks.share=0.5":           "platoon lookahead planning",
		"platoon.time_gap=2":         "platoon lookahead planning",
		"link.loss=0.5":              "platoon lookahead planning",
		"mpc.horizon=9":              "platoon lookahead planning",
		"lookahead.range=9":          "lookahead planning",
	} {
		before, after := read(t, "lane-drop", base...), read(t, "lane-drop", append(base, override)...)
		affected := slices.DeleteFunc(slices.Clone(before.Strategies), func(name string) bool {
			return before.SettingsAffecting(name) == after.SettingsAffecting(name)
		})
		expect.Equal(t, override, strings.Join(affected, " "), want)
	}
}

// The file was written by the first release. Keys that are added later may stand between its lines.
func TestAReleasedStudyIsWrittenAsItWas(t *testing.T) {
	const path = "testdata/released.yaml"
	released, err := os.ReadFile(path)
	expect.NoError(t, err)
	s := read(t, path)
	written := slices.Collect(strings.Lines(string(s.Resolved(s.Points(), t.TempDir()))))
	for line := range strings.Lines(string(released)) {
		i := slices.Index(written, line)
		if i < 0 {
			t.Fatalf("the line %q is missing, or out of order", line)
		}
		written = written[i+1:]
	}
	expect.Equal(t, "power of a new preset", read(t, path, "truck.preset=na2019").Truck.Physics().Power, 300e3)
}
