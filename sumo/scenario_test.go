package sumo

import (
	"fmt"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestLoadReadsEveryFormOfOption(t *testing.T) {
	t.Setenv("LAST_ROUTES", "c.xml")
	dir := t.TempDir()
	config := hill(t, dir, files{
		"a b.xml": "<routes/>", "c.xml": "<routes/>",
		"hill.sumocfg": `<configuration>
			<input><net v="hill.net.xml"/><routes value="hill.rou.xml ,
				a%20b.xml, ${LAST_ROUTES}"/></input>
			<b>0:01:30</b><e value="1:01:00:00"/><step-length value=".25"/>
			<type id="stray"><restriction vClass="truck" speed="1"/></type>
		</configuration>`,
	})
	s := load(t, config)
	expect.Equal(t, "network", s.NetFile, filepath.Join(dir, "hill.net.xml"))
	expect.Equal(t, "times", []float64{s.Begin, s.End, s.StepLength}, []float64{90, 90000, 0.25})
	expect.Equal(t, "routes", s.options["route-files"].paths,
		[]string{filepath.Join(dir, "hill.rou.xml"), filepath.Join(dir, "a b.xml"), filepath.Join(dir, "c.xml")})
}

func TestLoadAppliesExtraOptions(t *testing.T) {
	config := hill(t, t.TempDir(), files{"hill.sumocfg": hillConfig("")})
	s := load(t, config)
	expect.Equal(t, "default times", []float64{s.Begin, s.End, s.StepLength}, []float64{0, -1, 1})

	dir := write(t, t.TempDir(), files{"a.xml": "<additional/>", "b.xml": "<additional/>", "r.xml": "<routes/>"})
	at := func(name string) string { return filepath.Join(dir, name) }
	s, err := installed(t).Load(t.Context(), config, []string{
		"-vWe", "0:02:00", "--additional=a.xml,b.xml", "+r", "r.xml", "--sloppy-insert",
		"--time-to-teleport", "-1", "--fcd-output", "fcd.xml", "--eager-insert", "false", "-b=5",
	}, dir)
	expect.NoError(t, err)
	expect.Equal(t, "options", s.Options, []string{
		"-vWe", "0:02:00", "--additional=" + at("a.xml") + "," + at("b.xml"), "+r", at("r.xml"), "--sloppy-insert",
		"--time-to-teleport", "-1", "--fcd-output", "fcd.xml", "--eager-insert", "false", "-b=5",
	})
	expect.Equal(t, "times", []float64{s.Begin, s.End}, []float64{5, 120})
	expect.Equal(t, "switches", []bool{s.enabled("verbose"), s.enabled("no-warnings"), s.enabled("eager-insert")},
		[]bool{true, true, false})
	expect.Equal(t, "routes", s.options["route-files"].paths, []string{
		filepath.Join(filepath.Dir(config), "hill.rou.xml"), at("r.xml"),
	})
	expect.Equal(t, "options given again from elsewhere", load(t, config, s.Options...).Options, s.Options)
}

func TestLoadErrors(t *testing.T) {
	for _, c := range []struct {
		name    string
		folder  string
		changes files
		options []string
		want    string
	}{
		{name: "unknown option", options: []string{"--bogus", "1"}, want: "No option with the name 'bogus'"},
		{name: "unknown in the file", changes: files{"hill.sumocfg": hillConfig(`<bogus value="1"/>`)}, want: "bogus"},
		{name: "wrong type", options: []string{"--seed", "x"}, want: "not a valid integer"},
		{name: "no value", options: []string{"--end"}, want: "--end needs a value"},
		{name: "bad time", options: []string{"--end", "1:30"}, want: "h:m:s"},
		{name: "no step", options: []string{"--step-length", "0"}, want: "at least 0.001"},
		{name: "would not run", options: []string{"--save-template", "t.xml"}, want: "leave it out"},
		{name: "no network", changes: files{"hill.sumocfg": "<configuration/>"}, want: "net-file"},
		{name: "broken configuration", changes: files{"hill.sumocfg": "<configuration>"}, want: "hill.sumocfg:1"},
		{name: "missing file", options: []string{"-a", "absent.xml"}, want: "absent.xml"},
		{
			name:    "include loop",
			changes: files{"hill.rou.xml": `<routes><include href="hill.rou.xml"/></routes>`},
			want:    "includes itself",
		},
		{name: "comma before a file that is not XML", folder: "a,b", changes: files{"edges.txt": ""},
			options: []string{"--fcd-output.filter-edges.input-file", "edges.txt"}, want: "at its comma"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), c.folder)
			config := hill(t, dir, c.changes)
			keepUntouched(t, dir)
			_, err := installed(t).Load(t.Context(), config, c.options, dir)
			expect.Error(t, err, c.want)
		})
	}
}

func TestVehicleTypes(t *testing.T) {
	config := hill(t, t.TempDir(), files{
		"types.xml":         `<additional><vType id="car"/><include href="more/heavy.xml.gz"/></additional>`,
		"more/heavy.xml.gz": gzipped(`<additional><vType id="semi" vClass="trailer" carFollowModel="IDM"/></additional>`),
		"hill.rou.xml": `<routes>
			<vTypeDistribution id="freight" vTypes="semi"><vType id="rigid" vClass="truck"/></vTypeDistribution>
			<vType id="bus" vClass="bus"><carFollowing-W99/></vType>
			<vTypeDistribution id="all" vTypes="car freight"/></routes>`,
	})
	types, err := load(t, config, "-a", "types.xml").VehicleTypes()
	expect.NoError(t, err)
	expect.Equal(t, "types", types, []VehicleType{
		{"car", "passenger", "Krauss", []string{"all"}, 0, 0, 0},
		{"semi", "trailer", "IDM", []string{"freight", "all"}, 0, 0, 0},
		{"rigid", "truck", "Krauss", []string{"freight", "all"}, 0, 0, 0},
		{"bus", "bus", "W99", nil, 0, 0, 0},
	})
}

func TestParseTimeAgreesAcrossFormats(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 1e7).Draw(t, "seconds")
		for _, text := range []string{
			fmt.Sprintf("%d.25", n),
			fmt.Sprintf("%d:%02d:%02d.25", n/3600, n/60%60, n%60),
			fmt.Sprintf("%d:%02d:%02d:%02d.25", n/86400, n/3600%24, n/60%60, n%60),
		} {
			if got, err := parseTime(text); err != nil || got != float64(n)+0.25 {
				t.Fatalf("parseTime(%q) = %v, %v", text, got, err)
			}
		}
	})
}
