package spec

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// everyKey returns the keys with their types, also those within a zone, a truck type and a strategy.
func everyKey() map[string]reflect.Type {
	keys := map[string]reflect.Type{}
	for parent, section := range map[string]any{"": Study{}, "zones.z": Zone{}, `trucks.by_type."a.B"`: Truck{}, "custom_strategies.mine": Strategy{}} {
		for key, index := range leafKeys(reflect.TypeOf(section)) {
			keys[join(parent, key)] = reflect.TypeOf(section).FieldByIndex(index).Type
		}
	}
	return keys
}

const soundStudy = "road: {profile: a.csv}\nzones: [{name: z, edges: [e]}]\ncustom_strategies: {mine: {base: platoon}}\n"

func TestEveryImpossibleNumberNamesItsKey(t *testing.T) {
	path, numbers := writeFile(t, "s.yaml", soundStudy), 0
	read(t, path)
	for key, kind := range everyKey() {
		format := "%"
		if kind.Kind() == reflect.Slice {
			kind, format = kind.Elem(), "[%]"
		}
		if kind.Kind() != reflect.Float64 && kind.Kind() != reflect.Int {
			continue
		}
		numbers++
		for _, value := range []string{"-1", "NaN", "Inf", "-Inf", "1e999"} {
			_, err := Read(path, []string{key + "=" + strings.Replace(format, "%", value, 1)})
			named := key
			if value != "-1" { // what is no number is refused before names of zones and types are known
				named = strings.NewReplacer("zones.z", "zones", `"`, "").Replace(key)
			}
			expect.Error(t, err, named+": ")
		}
	}
	expect.Between(t, "keys that take numbers", float64(numbers), 190, 1000)
}

func TestEveryUnknownWordNamesItsKey(t *testing.T) {
	path := writeFile(t, "s.yaml", soundStudy)
	for key, kind := range everyKey() {
		name := key[strings.LastIndex(key, ".")+1:]
		free := []string{"scenario", "profile", "slope_store", "engine", "name"} // paths and names
		if kind.Kind() == reflect.Bool || kind.Kind() == reflect.String && !slices.Contains(free, name) {
			_, err := Read(path, []string{key + "=nonsense"})
			expect.Error(t, err, name+": ", "nonsense")
			expect.Equal(t, key+" is read in any letter case", slices.Contains(wordKeys, name), kind.Kind() == reflect.String)
		}
	}
}

func TestAMinimumAboveItsMaximumNamesBoth(t *testing.T) {
	path := writeFile(t, "s.yaml", soundStudy)
	for _, pair := range [][2]string{
		{"zones.z.start=200", "zones.z.end=100"},
		{"motorway.truck_limit_kmh=90", "motorway.limit_kmh=80"},
		{"control.handover_distance=200", "platoon.leave_distance=100"},
		{"platoon.declared=[[a, b, c]]", "platoon.max_size=2"},
		{"seeds=200", "precision.max_seeds=100"},
	} {
		_, err := Read(path, []string{pair[0], pair[1], "precision.points=1"})
		least, _, _ := strings.Cut(pair[0], "=")
		most, _, _ := strings.Cut(pair[1], "=")
		expect.Error(t, err, least, most)
	}
}
