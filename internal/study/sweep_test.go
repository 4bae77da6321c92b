package study

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestASweepEqualsItsPointsAndSharesWhatItCan(t *testing.T) {
	t.Parallel()
	dir, base := t.TempDir(), with(brief, "end=150", "step_length=0.5", "seeds=1", "strategies=sumo,cruise,platoon")
	made := madeBy(t, dir, "congestion-ahead", with(base, "sweep.demand_scale=1,1.5", "sweep.platoon.time_gap=0.8,1.2")...)
	slices.Sort(made)
	expect.Equal(t, "runs", made, []string{
		"cruise@1.5/1", "cruise@1/1", "platoon@1.5@0.8/1", "platoon@1.5@1.2/1", "platoon@1@0.8/1", "platoon@1@1.2/1", "sumo@1.5/1", "sumo@1/1",
	})
	swept, err := Gather(dir, false)
	expect.NoError(t, err)
	alone := runStudy(t, 1, "congestion-ahead", with(base, "demand_scale=1.5", "platoon.time_gap=1.2")...)
	expect.Equal(t, "the last point", swept.Points[3].Summary, alone.Summary, equalOrBothNaN)

	cars := Key{"cruise", "", spec.ScopeTrip, GroupCars, MetricVehicles}
	expect.Between(t, "cars with half as much demand again", find(t, alone, cars).Mean/find(t, swept.Points[0], cars).Mean, 1.2, 1.8)
	header, _, _ := strings.Cut(contents(t, dir)[summaryFile], "\n")
	expect.Equal(t, "header", header, "strategy,scope,group,metric,unit,mean,ci_low,ci_high,seeds,demand_scale,platoon.time_gap")
}

// A sweep shares a strategy's runs wherever [Study.bearing] says that a key cannot matter. Here all such keys are really changed.
func TestKeysWithoutBearingChangeNoRun(t *testing.T) {
	t.Parallel()
	profile := writeFile(t, "hill.csv", hill)
	others := map[string]string{
		"platoon.controller": "dob", "platoon.gap_policy": "time", "platoon.declared": "[[truck.0, truck.1]]", "platoon.space_gap": "0",
		"lookahead.planner": "lac", "lookahead.slopes": "estimated", "lookahead.glide": "false", "lookahead.glide_swing_kmh": "0", "nominal.engine": "willans",
		"path.damping": "1.5",
	}
	for name, scenario := range map[string][]string{
		"hill":      {profile, "motorway.duration=40", "end=130", "step_length=0.5"},
		"lane drop": {"lane-drop", "end=260", "step_length=0.5"},
	} {
		for _, strategy := range spec.BuiltInStrategies[:3] {
			t.Run(name+" "+strategy, func(t *testing.T) {
				t.Parallel()
				source, base := scenario[0], with(scenario[1:], "seeds=1", "strategies="+strategy)
				s := read(t, source, base...)
				var changes []string
				eachKey(reflect.ValueOf(s.Driving), "", func(key string, value reflect.Value) {
					changes = append(changes, key+"="+otherValue(value, others[key]))
				})
				changes = slices.DeleteFunc(append(changes, "trucks.share=0.5"), func(change string) bool {
					changed, err := spec.Read(source, with(base, change))
					return err != nil || hashSettings(changed, strategy) != hashSettings(s, strategy)
				})
				expect.Between(t, "keys without bearing", float64(len(changes)), 8, 100)
				run := func(overrides []string) map[string]string {
					files := contents(t, runStudy(t, 1, source, overrides...).RunDir(strategy, 1))
					// Only who is equipped is recorded even where it has no effect.
					files[record.VehiclesFile] = strings.NewReplacer("true", "", "false", "").Replace(files[record.VehiclesFile])
					return files
				}
				want := run(base)
				for name, text := range run(with(base, changes...)) {
					if text != want[name] {
						t.Errorf("%s differs with %q", name, changes)
					}
				}
			})
		}
	}
}

func otherValue(v reflect.Value, given string) string {
	switch {
	case given != "":
		return given
	case v.Kind() == reflect.Bool:
		return fmt.Sprint(!v.Bool())
	case v.Kind() == reflect.Int:
		return fmt.Sprint(v.Int() + 1)
	case v.Float() == 0:
		return "0.2"
	}
	return fmt.Sprint(0.7 * v.Float())
}

func TestASweptStudyReadsBackTheSame(t *testing.T) {
	t.Parallel()
	profiles := []string{writeFile(t, "a.csv", hill), writeFile(t, "b.csv", strings.Replace(hill, "500,2", "500,1", 1))}
	for _, overrides := range [][]string{
		{"sweep.platoon.time_gap=0.8,1.2", "custom_strategies.mine.base=platoon", "custom_strategies.fixed={base: platoon, platoon: {time_gap: 0.8}}"},
		{"sweep.truck.mass_t=20,40", "trucks.by_type.truck.power_kw=300"},
		{"sweep.truck=turri2017,longhaul-40t", "trucks.by_type.truck.mass_t=30"},
		{"sweep.truck.preset=turri2017,longhaul-40t", "sweep.trucks.share=0.5,1"},
		{"sweep.zones.approach.start=100,200"},
		{"sweep.road.profile=" + strings.Join(profiles, ","), "road.edges=motorway"},
		{"sweep.sumo_options=[[--lanechange.duration, 1], [--lanechange.duration, 2]]"},
		{"sweep.step_length=0.1,0.5", "sweep.custom_strategies.mine.base=platoon,lookahead"},
	} {
		f := openIn(t, t.TempDir(), "congestion-ahead", overrides...)
		again := prepare(t, f.Dir)
		expect.Equal(t, "points", len(again.points), len(f.points))
		for i, point := range again.points {
			expect.Equal(t, fmt.Sprint(overrides, " point ", i), string(point.Resolved([]*spec.Study{&point.Study}, f.Dir)), string(f.points[i].Resolved([]*spec.Study{&f.points[i].Study}, f.Dir)))
		}
		written, err := os.ReadFile(filepath.Join(f.Dir, spec.FileName))
		expect.NoError(t, err)
		expect.Equal(t, "study.yaml of the repeat", string(again.resolved(f.Dir)), string(written))
	}
}

func eachKey(v reflect.Value, parent string, visit func(key string, value reflect.Value)) {
	for _, field := range reflect.VisibleFields(v.Type()) {
		name, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		switch value := v.FieldByIndex(field.Index); {
		case name == "":
		case value.Kind() == reflect.Struct:
			eachKey(value, parent+name+".", visit)
		default:
			visit(parent+name, value)
		}
	}
}
