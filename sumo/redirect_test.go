package sumo

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
)

func loop(id, file string) string {
	return fmt.Sprintf(`<inductionLoop id="%s" lane="up_0" pos="50" freq="10" file="%s"/>`, id, file)
}

func TestEveryOutputLandsInTheRunFolder(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "scénario 100%41 & co")
	config := hill(t, dir, files{
		"hill.sumocfg": hillConfig(`<a v="add/outer.xml"/><summary v="out/summary.xml"/><log v="sumo.log"/>
			<queue-output v="` + filepath.Join(root, "queue.xml") + `"/><full-output v="NUL"/>
			<save-state.times v="5"/><device.ssm.explicit v="plain"/>`),
		"add/outer.xml": `<additional><include href="deep/inner.xml.gz"/><include href="types.xml"/></additional>`,
		"add/types.xml": `<additional><vType id="quiet"/></additional>`,
		"add/deep/inner.xml.gz": gzipped("<?xml version='1.0' encoding='ISO-8859-1'?><additional>" +
			loop("one", "a/loop.xml") + loop("two", "b/loop.xml") + loop("thr\xe9e", "a/../a/loop.xml") +
			loop("four", "vehicles.csv") + loop("five", filepath.Join(root, "far.xml")) + loop("six", "NUL") + `
			<edgeData id="e" file="../edges.xml" edgesFile="edges.txt"/>
			<calibrator id="c" edge="down" pos="10" output="calibrator.xml"/>
			<variableSpeedSign id="v" lanes="down_0" file="sign.xml"/></additional>`),
		"add/deep/edges.txt": "edge:up\n",
		"add/deep/sign.xml":  `<vss><step time="0" speed="10"/></vss>`,
		"hill.rou.xml": `<routes>
			<vType id="watched"><param key="has.ssm.device" value="true"/>
				<param key="device.ssm.file" value="out/conflicts.xml"/></vType>
			<trip id="w" type="watched" from="up" to="down" depart="0"/>
			<trip id="plain" type="quiet" from="up" to="down" depart="0"/></routes>`,
	})
	keepUntouched(t, root)
	run := Run{Dir: filepath.Join(t.TempDir(), "TIME, gap=0:5 é%20"), End: 20, Reserved: []string{"vehicles.csv"}}
	simulate(t, load(t, config, "--fcd-output", "sub/fcd é.xml"), run)
	expect.Equal(t, "outputs", names(t, run.Dir), []string{
		"calibrator.xml", "conflicts.xml", "edges.xml", "far.xml", "fcd é.xml", "loop-2.xml", "loop.xml", "queue.xml",
		"ssm_plain.xml", "state_5.00.xml.gz", "summary.xml", "sumo-2.log", "sumo.log", "vehicles-2.csv",
	})
	for name, want := range map[string][]string{
		"loop.xml": {"one", "thrée"}, "loop-2.xml": {"two"}, "edges.xml": {"e", "up"},
	} {
		var ids []string
		expect.NoError(t, walkElements(filepath.Join(run.Dir, name), func(e element, _ string) error {
			if id := e.attr("id"); id != "" && !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
			return nil
		}))
		expect.Equal(t, "ids in "+name, ids, want)
	}
}

func TestOutputsOfTrafficLightsInTheNetwork(t *testing.T) {
	dir := t.TempDir()
	config := hill(t, dir, files{
		"lights.xml": `<additional><timedEvent type="SaveTLSStates" source="b" dest="states.xml"/></additional>`,
	})
	netconvert := installed(t)
	netconvert.Binary = sumotest.Binary(t, "netconvert")
	_, err := netconvert.query(t.Context(), dir, "-s", "hill.net.xml",
		"--tls.set", "b", "--tls.default-type", "actuated", "-o", "lit.xml")
	expect.NoError(t, err)
	write(t, dir, files{
		"hill.net.xml": strings.Replace(read(t, dir, "lit.xml"), "</tlLogic>",
			`<param key="file" value="actuation.xml"/></tlLogic>`, 1),
	})
	keepUntouched(t, dir)
	run := Run{Dir: t.TempDir(), End: 5}
	simulate(t, load(t, config, "-a", "lights.xml"), run)
	expect.Equal(t, "outputs", names(t, run.Dir), []string{"actuation.xml", "states.xml", "sumo.log"})
}

func TestAScenarioBelowACommaRuns(t *testing.T) {
	run := Run{Dir: t.TempDir(), End: 20}
	want := simulate(t, load(t, hill(t, t.TempDir(), nil)), run)
	expect.Equal(t, "trips", simulate(t, load(t, hill(t, filepath.Join(t.TempDir(), "a, b"), nil)), run), want)
}

func TestThePrefixIsKept(t *testing.T) {
	dir := t.TempDir()
	config := hill(t, dir, files{"a.xml": "<additional>" + loop("d", "loop.xml") + "</additional>"})
	keepUntouched(t, dir)
	for prefix, pattern := range map[string]string{
		"my.":          `^my\.loop\.xml my\.trips\.xml sumo\.log$`,
		"../out/TIME_": `^[-0-9]{19}_loop\.xml [-0-9]{19}_trips\.xml sumo\.log$`,
		"out/":         `^loop\.xml sumo\.log trips\.xml$`,
	} {
		run := Run{Dir: t.TempDir(), End: 2}
		simulate(t, load(t, config, "-a", "a.xml", "--tripinfo", "trips.xml", "--output-prefix", prefix), run)
		if got := strings.Join(names(t, run.Dir), " "); !regexp.MustCompile(pattern).MatchString(got) {
			t.Errorf("prefix %q gave %s, want %s", prefix, got, pattern)
		}
	}
}

func TestTheScenarioFolderIsRefusedAsRunFolder(t *testing.T) {
	dir := t.TempDir()
	s := load(t, hill(t, dir, nil))
	keepUntouched(t, dir)
	_, err := installed(t).Start(t.Context(), s, Run{Dir: dir})
	expect.Error(t, err, "another folder")
}

func TestNoTwoFilesShareAName(t *testing.T) {
	name := rapid.SampledFrom([]string{
		"x.xml", "X.xml", "x-2.xml", "x", "log", "sumo.log", ".trips.xml", ".input-x.xml", "a,b", "a_b",
	})
	path := rapid.Custom(func(t *rapid.T) string {
		return rapid.SampledFrom([]string{"/a/", "/b/", "/c/"}).Draw(t, "folder") + name.Draw(t, "name")
	})
	rapid.Check(t, func(t *rapid.T) {
		s := &Scenario{
			options: map[string]option{
				"output-prefix": {value: rapid.SampledFrom([]string{"", "sumo."}).Draw(t, "prefix")},
				"output-suffix": {value: rapid.SampledFrom([]string{"", "-2", ".log"}).Draw(t, "suffix")},
			},
			survey: survey{
				outputs: rapid.SliceOf(path).Draw(t, "outputs"),
				copied:  rapid.SliceOfDistinct(path, rapid.ID).Draw(t, "copied"),
			},
		}
		l := newLayout(s, Run{Reserved: []string{"x.xml"}})
		all := []string{logName, "x.xml", l.onDisk(l.trips)}
		for _, output := range slices.Compact(slices.Sorted(slices.Values(s.survey.outputs))) {
			all = append(all, strings.ToLower(l.onDisk(l.redirect(output, true))))
		}
		for _, input := range s.survey.copied {
			all = append(all, strings.ToLower(l.redirect(input, false)))
		}
		slices.Sort(all)
		if len(slices.Compact(slices.Clone(all))) != len(all) {
			t.Fatalf("names repeat: %q", all)
		}
	})
}
