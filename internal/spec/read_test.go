package spec

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	expect.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func read(t expect.T, source string, overrides ...string) *Study {
	t.Helper()
	s, err := Read(source, overrides)
	expect.NoError(t, err)
	return s
}

func sameSettings(t expect.T, what string, got, want *Study) {
	t.Helper()
	expect.Equal(t, what, got, want, cmp.Exporter(func(reflect.Type) bool { return true }), cmpopts.EquateEmpty(),
		cmpopts.IgnoreFields(Study{}, "origin", "input", "controllers"),
		// A mass that was left out is written as a number, unless the study was resolved against stated masses.
		cmp.Comparer(func(a, b config.Given) bool { return (a == config.GivenWord) == (b == config.GivenWord) }))
}

func TestFormatsAndEncodingsAgree(t *testing.T) {
	const text = "scenario: Straße.sumocfg\nseeds: 3\ntruck: johansson2017\ntrucks:\n  by_type:\n    Lkw.A: " +
		"{mass_t: 25.5}\nzones:\n  - {name: Brücke, edges: [007, -1#0]}\n"
	want := read(t, writeFile(t, "s.yaml", text))
	expect.Equal(t, "zones", want.Zones, []Zone{{Name: "Brücke", Edges: Names{"007", "-1#0"}}})
	expect.Equal(t, "mass and power", massAndPower(want.Trucks.ByType["Lkw.A"]), [2]float64{25.5e3, 358e3})

	encode := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		expect.NoError(t, err)
		return encoded
	}
	for name, content := range map[string]string{
		"bom.yml": encode(unicode.UTF8BOM), "utf16.YAML": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"cp1252.yaml": encode(charmap.Windows1252),
		"s.json": "{\n\t\"scenario\": \"Stra\\u00dfe.sumocfg\", \"seeds\": 3, \"truck\": \"johansson2017\",\n" +
			"\t\"trucks\": {\"by_type\": {\"Lkw.A\": {\"mass_t\": 25.5}}},\n" +
			"\t\"zones\": [{\"name\": \"Brücke\", \"edges\": [\"007\", \"-1#0\"]}]\n}",
		"s.toml": "scenario = 'Straße.sumocfg'\nseeds = 3\ntruck = 'johansson2017'\n[trucks.by_type.'Lkw.A']\n" +
			"mass_t = 25.5\n[[zones]]\nname = 'Brücke'\nedges = ['007', '-1#0']\n",
	} {
		got := read(t, writeFile(t, name, content))
		sameSettings(t, name, got, want)
		expect.Equal(t, "the encoding of "+name+" was guessed", got.origin.EncodingGuessed, name == "cp1252.yaml")
	}
	expect.Equal(t, "JSON's escapes", read(t, writeFile(t, "s.json", `{"scenario": "a\/\ud83d\ude9a\\\""}`)).Scenario,
		`a/🚚\"`)
}

func massAndPower(t Truck) [2]float64 { return [2]float64{t.Physics().Mass, t.Physics().Power} }

func TestOverrides(t *testing.T) {
	s := read(t, "congestion-ahead", "truck.mass_t=30", `trucks.by_type."a.B"=longhaul-40t`, "trucks.types=a.B, c#1",
		"zones.approach.start=700",
		"platoon.time_gap=0.6", "custom_strategies.wide={base: platoon, platoon: {max_size: 5}}", "seeds=2", "seeds=4")
	expect.Equal(t, "the truck keeps its preset", massAndPower(s.Truck), [2]float64{30e3, 358e3})
	expect.Equal(t, "a preset starts afresh", s.Trucks.ByType["a.B"].Tonnes(), 40.0)
	expect.Equal(t, "types", s.Trucks.Types, Names{"a.B", "c#1"})
	expect.Equal(t, "zone", s.Zones, []Zone{{Name: "approach", Edges: Names{"motorway"}, Start: 700}})
	expect.Equal(t, "the last override wins", s.Seeds, 4)
	expect.Equal(t, "strategies", s.Strategies, StrategyNames{"sumo", "cruise", "platoon", "lookahead", "wide"})
	wide := s.ControlFor("wide")
	expect.Equal(t, "a custom strategy inherits",
		[2]float64{wide.Settings.Following.TimeGap, float64(wide.Formation.MaxSize)}, [2]float64{0.6, 5})
	expect.Equal(t, "the others keep their size", s.ControlFor("platoon").Formation.MaxSize, 2)
}

func TestAnOverrideLeavesAnAliasAlone(t *testing.T) {
	s := read(t, writeFile(t, "s.yaml", "scenario: x\ncruise: &gaps {time_gap: 2}\nplatoon: *gaps\n"), "cruise.time_gap=3")
	got := s.ControlFor(StrategyPlatoon).Settings
	expect.Equal(t, "time gaps", [2]float64{got.Cruise.TimeGap, got.Following.TimeGap}, [2]float64{3, 2})
}

func TestASweptKeyMayBeQuotedWhole(t *testing.T) {
	expect.Equal(t, "keys", read(t, "lane-drop", `sweep."trucks.share"=0,1`).Sweep.Keys(), []string{"trucks.share"})
}

func TestMergeKeys(t *testing.T) {
	s := read(t, writeFile(t, "s.yaml", "scenario: x\ncruise: &a {time_gap: 2}\ndob: &b {gap_gain: 3, speed_gain: "+
		"4}\nplatoon: {speed_gain: 5, <<: [*a, *b, {time_gap: 6}]}\n"))
	got := s.ControlFor(StrategyPlatoon).Settings.Following
	expect.Equal(t, "merged", []float64{got.TimeGap, got.GapGain, got.SpeedGain}, []float64{2, 3, 5})
}

func TestASweptValueWithAnAliasIsWrittenOut(t *testing.T) {
	s := read(t, writeFile(t, "s.yaml",
		"scenario: x\nwarmup: &mass 30\nsweep: {truck: [{mass_t: *mass}, {mass_t: 20}]}\n"))
	expect.Equal(t, "labels", s.Sweep[0].Labels(), []string{"{mass_t: 30}", "{mass_t: 20}"})
}

func TestOnlyOurOwnWordsLoseTheirCase(t *testing.T) {
	const text = `<scenario>: A.sumocfg
<trace_format>: <parquet>
<strategies>: [<cruise>, <close>]
<truck>: {<preset>: <na2019>, <gears>: <true>, <drafting>: <turri>, <powertrain>: {<engine>: <willans>}}
<trucks>: {<types>: [Lkw.A, Base], <by_type>: {Lkw.A: <turri2017>, Base: {<mass_t>: 20}}}
<zones>: [{<name>: Exit, <edges>: [E1]}]
<precision>: {<metrics>: [<trucks.fuel>]}
<custom_strategies>: {Close: {<base>: <platoon>, <platoon>: {<controller>: <mpc>}}}
<sweep>: {<trucks.by_type>."Lkw.A".<mass_t>: [10, 20], <lookahead>: {<planner>: [<lac>, <clac>]}}
|<platoon.gap_policy>=<space>|<zones>.Exit.<start>=5
|<trucks.by_type>.Base={<power_kw>: 200}|<sweep.lookahead.slopes>=<map>,<estimated>`
	spelt := func(change func(string) string) *Study {
		respell := func(word string) string { return change(strings.Trim(word, "<>")) }
		parts := strings.Split(regexp.MustCompile("<.*?>").ReplaceAllStringFunc(text, respell), "|")
		return read(t, writeFile(t, "s.yaml", parts[0]), parts[1:]...)
	}
	upper := spelt(strings.ToUpper)
	expect.Equal(t, "settings", config.Render(upper.encode()), config.Render(spelt(strings.ToLower).encode()))
	expect.Equal(t, "names", []string{upper.Scenario, upper.Strategies[1], upper.Trucks.Types[1], upper.Zones[0].Name,
		upper.Zones[0].Edges[0], upper.Sweep[0].Key},
		[]string{"A.sumocfg", "Close", "Base", "Exit", "E1", `trucks.by_type."Lkw.A".mass_t`})
	expect.Equal(t, "types", slices.Sorted(maps.Keys(upper.Trucks.ByType)), []string{"Base", "Lkw.A"})
}

func TestOnlyATypedPathStartsFromTheWorkingFolder(t *testing.T) {
	path := writeFile(t, "s.yaml", "road: {profile: a.csv}\ntruck: {gears: true, powertrain: {engine: b.csv}}\n")
	s := read(t, path, "road.slope_store=a.csv", "nominal.engine=b.csv",
		"sweep.trucks.by_type.t.powertrain.engine=b.csv,generic")
	here, err := os.Getwd()
	expect.NoError(t, err)
	expect.Equal(t, "the file's", []string{s.Road.Profile, s.Truck.engine}, []string{"a.csv", "b.csv"})
	expect.Equal(t, "typed", []string{s.Road.SlopeStore, s.driving.nominalEngine, s.Trucks.ByType["t"].engine,
		s.Points()[1].Trucks.ByType["t"].engine},
		[]string{filepath.Join(here, "a.csv"), filepath.Join(here, "b.csv"), filepath.Join(here, "b.csv"), "generic"})
}

func TestBadOverridesNameTheCause(t *testing.T) {
	for override, want := range map[string]string{
		"platoon.timegap=1":                 `platoon.timegap: there is no such key; did you mean "time_gap"?`,
		"truck.mass=30":                     `did you mean "mass_t"?`,
		"Seed=3":                            `did you mean "seeds"?`,
		"time_gap=1":                        `did you mean "cruise.time_gap" or "platoon.time_gap"?`,
		"platoon.spontaneous=null":          "neither true nor false",
		"lookahead.glide_swing_kmh=-3.6":    "zero or more, not -3.6",
		"truck.heating_value_mj_kg=42700":   "in MJ/kg",
		"zzzzzz=1":                          "the keys here are: format, scenario",
		"platoon=1":                         "it takes the keys max_size",
		"platoon.time_gap":                  "write KEY=VALUE",
		"platoon.time_gap=0,5":              "with a point",
		"platoon.time_gap=NaN":              "not a number",
		"platoon.time_gap=":                 "not a number",
		"platoon.time_gap=-1":               "platoon.time_gap: the platoon time gap must be above zero, not -1",
		"platoon.time_gap=[1, 2]":           "one value",
		"platoon.controller=x":              "one of: acc, alac, cacc",
		"platoon.max_size=0":                "1 or more",
		"platoon.declared=[a, b]":           "a list of lists",
		"platoon.declared=[[a, b, c]]":      "raise platoon.max_size",
		"platoon.declared=[[a.*, b]]":       "every id has one *",
		"platoon.declared=[[a, b], [b, c]]": "twice",
		"platoon.spontaneous=maybe":         "neither true nor false",
		"platoon.leave_distance=100":        "must part before",
		"link.loss=30":                      "0.3 is 30 %",
		"lookahead.period=0":                "1 s or more",
		"seeds=2.5":                         "whole number",
		"seeds=0":                           "from 1 to",
		"seeds.x=1":                         "one value",
		"truck=van":                         "choose one of: glide-thesis, johansson2017, longhaul-40t",
		"truck.mass_t=-1":                   "mass must be above zero",
		"truck.mass_t=40000":                "in tonnes",
		"trucks.share=30":                   "0.3 is 30 %",
		"strategies=cruise,lokahead":        `did you mean "lookahead"?`,
		"strategies=sumo,sumo":              "twice",
		"format=2":                          "a newer release",
		"zones.exit.start=1":                `no entry named "exit"`,
		"zones.approach.name=trip":          "is taken",
		"sumo_options=--verbose":            "takes a list",

		"custom_strategies.x.base=fast":       "custom_strategies.x.base: it must be one of",
		"custom_strategies.Cruise.base=sumo":  "is taken",
		`custom_strategies." x".base=sumo`:    "without spaces around it",
		"trucks.by_type.t.power_kw=0":         "trucks.by_type.t.power_kw: the truck's power",
		"custom_strategies.x.cruise.timegp=1": `did you mean "time_gap"?`,
	} {
		_, err := Read("congestion-ahead", []string{override})
		expect.Error(t, err, want)
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"s.yaml", "scenario: x\n\nplatoon:\n  gap: 1\n", "s.yaml, line 4: platoon.gap: there is no such key"},
		{"s.yaml", "seeds: 1\nseeds: 2\n", "line 2: seeds: the key is given twice"},
		{"s.yaml", "seeds: 1\nSeeds: 2\n", "line 2: seeds: the key is given twice"},
		{"s.yaml", "platoon.time_gap: 1\n", "as in platoon: {time_gap: ...}"},
		{"s.yaml", "platoon: {time_gap: 0,5}\n", "decimal comma"},
		{"s.yaml", "scenario: x\nplatoon:\n\ttime_gap: 1\n", "Line 3 is indented with a tab"},
		{"s.yaml", "scenario:\u00a0x\nseeds: 1\n", "Line 1 has a no-break space"},
		{"s.yaml", `scenario: "C:\Users\a.sumocfg"`, "write paths with /"},
		{"s.yaml", `scenario: "C:\data\a.sumocfg"`, "write paths with /"},
		{"s.toml", `scenario = "C:\Users\a.sumocfg"`, "write paths with /"},
		{"s.json", `{"scenario": "C:\Users\a.sumocfg"}`, "write paths with /"},
		{"s.yaml", `scenario: "new\new.sumocfg"`, "write the path with /"},
		{"s.toml", "seeds = 1\nscenario = “x”", "Line 2 has a typographic quotation mark"},
		{"s.yaml", "platoon: {<<: 1}", "line 1: << takes keys"},
		{"s.yaml", "seeds: 1\n", "scenario: it is missing"},
		{"s.yaml", "scenario: x\nseeds:\n", "not a number"},
		{"s.yaml", "# nothing\n", "it is empty"},
		{"s.yaml", "- a\n", "no list of keys"},
		{"s.yaml", "scenario: x\n---\nseeds: 1\n", "second document"},
		{"s.yaml", "scenario: [x\n", "s.yaml: yaml: line"},
		{"s.yaml", "s\x00c\x00", "save it as UTF-8"},
		{"s.yaml", "future: 1\nformat: 2\n", "a newer release"},
		{"s.json", "{\n// a comment\n}", "line 2 is not JSON"},
		{"s.json", `{"scenario": "x", "zones": [{"name": "a\u0000"}]}`, "one line of text"},
		{"s.toml", "scenario = 'x'\nseeds = \n", "line 2"},
		{"s.toml", "scenario = 'x'\nsedes = 1\n", `s.toml: sedes: there is no such key; did you mean "seeds"?`},
	} {
		_, err := Read(writeFile(t, c.name, c.content), nil)
		expect.Error(t, err, c.want)
	}
	_, err := Read("nowhere", nil)
	expect.Error(t, err, "neither a file nor a built-in study", "congestion-ahead")
}

func TestResolvedStudyReadsBackTheSame(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		id := rapid.StringMatching(`(null|~|true|1e3|007|[a-zA-Zé#:.*-]{1,6})`).Draw(t, "id")
		number := func(key string, low, high float64) string {
			return fmt.Sprintf("%s=%v", key, rapid.Float64Range(low, high).Draw(t, key))
		}
		s := read(t, "congestion-ahead", "trucks.types="+id, number(`trucks.by_type."`+id+`".mass_t`, 1, 60),
			number("truck.idle_fuel_g_s", 0, 1),
			number("trucks.share", 0, 1), "custom_strategies.mine.base=lookahead",
			number("custom_strategies.mine.lookahead.range", 0, 5000))
		text := s.Resolved(s.Points(), dir)
		expect.NoError(t, os.WriteFile(filepath.Join(dir, FileName), text, 0o666))
		sameSettings(t, "study", read(t, dir), s)
		expect.Equal(t, "a new preset", read(t, dir, "truck.preset=longhaul-40t").Truck, newStudy(nil).Truck,
			cmp.AllowUnexported(Truck{}))
	})
}
