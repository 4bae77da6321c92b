//go:build unix

package sumo

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// Each file defines a type that is named after it. Plain SUMO says which it has read by the vehicle that it inserts.
func TestPathsLeadWhereTheyDoInSUMO(t *testing.T) {
	root := t.TempDir()
	config := hill(t, filepath.Join(root, "scenario"), nil)
	contents := files{}
	for _, name := range []string{"home/a", "home/b", "home/c", "home/sub/d", "home/e", "scenario/e", "scenario/f~g"} {
		id := strings.NewReplacer("/", "-", "~", "-").Replace(name)
		contents[name+".xml"] = `<additional><vType id="` + id + `"/>
			<trip id="` + id + `" type="` + id + `" depart="0" from="home" to="home"/></additional>`
	}
	write(t, root, contents)
	expect.NoError(t, os.Symlink("../home/sub", filepath.Join(root, "scenario", "link")))
	t.Setenv("HOME", filepath.Join(root, "home"))
	t.Setenv("PART", "sub")
	const list = "~/a.xml,~/b.xml,${HOME}/c.xml,../home/${PART}/d${UNSET_PART}.xml,link/../e.xml,f~g.xml"
	want := []string{"home-a", "home-b", "home-c", "home-sub-d", "home-e", "scenario-f-g"}

	write(t, root, files{
		"scenario/hill.rou.xml": "<routes/>", "scenario/own.sumocfg": hillConfig(`<a v="` + list + `"/>`),
	})
	for config, options := range map[string][]string{
		config: {"-a", list}, filepath.Join(root, "scenario", "own.sumocfg"): nil,
	} {
		s := load(t, config, options...)
		types, err := s.VehicleTypes()
		expect.NoError(t, err)
		var ids []string
		for _, kind := range types {
			ids = append(ids, kind.ID)
		}
		expect.Equal(t, "types", ids, want)
		plainSUMO(t, config, append(options, "--tripinfo", "trips.xml", "-e", "200")...)
		for _, id := range want {
			expect.Equal(t, "whether SUMO has "+id, strings.Contains(read(t, root, "scenario/trips.xml"), `"`+id+`"`), true)
		}
	}

	keepUntouched(t, root)
	run := Run{Dir: t.TempDir(), End: 1}
	simulate(t, load(t, config, "--summary", "~/summary.xml", "--fcd-output", "./~fcd.xml"), run)
	expect.Equal(t, "outputs", names(t, run.Dir), []string{"summary.xml", "sumo.log", "~fcd.xml"})
}
