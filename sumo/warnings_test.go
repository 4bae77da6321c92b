package sumo

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumolog"
)

func TestWarningsReachTheLogOnceWhateverTheScenarioAsks(t *testing.T) {
	routes := "<routes>"
	for i, depart := range []int{5, 1, 2, 3} {
		routes += fmt.Sprintf(`<trip id="v%d" depart="%d" from="up" to="down"/>`, i, depart)
	}
	config := hill(t, t.TempDir(), files{"hill.rou.xml": routes + "</routes>"})
	for _, options := range []string{
		"-W --log all.txt", "-W --error-log e.txt.gz --aggregate-warnings 1", "--error-log e.txt",
		"--error-log stdout --log stdout", "-W --error-log NUL --aggregate-warnings 0",
	} {
		run := Run{Dir: t.TempDir(), End: 6}
		simulate(t, load(t, config, strings.Fields(options)...), run)
		groups, err := sumolog.Read(strings.NewReader(read(t, run.Dir, logName)))
		expect.NoError(t, err)
		if len(groups) != 1 || groups[0].Kind != sumolog.Unsorted || groups[0].Count != 3 {
			t.Errorf("%s gave %v, want 3 unsorted", options, groups)
		}
		if strings.Contains(options, "all.txt") && strings.Contains(read(t, run.Dir, "all.txt"), "Warning:") {
			t.Errorf("%s: the scenario's own log has warnings", options)
		}
	}
}

// randomDemand returns vehicles, persons and flows in no order. Some depart before the begin at 10 s.
func randomDemand(random *rand.Rand, prefix string) (text string) {
	for i := range 12 {
		id, depart := fmt.Sprint(prefix, i), 2*i+random.IntN(20)
		if depart < 10 {
			id += "early"
		}
		text += fmt.Sprintf([]string{
			`<trip id="%s" depart="%d" from="up" to="down"/>`,
			`<vehicle id="%s" depart="%d"><route edges="up"/></vehicle>`,
			`<vehicle id="%s" depart="%d" line="bus"><route edges="up"/></vehicle>`,
			`<flow id="%s" begin="%d" end="%[2]d.5" period="0.3" from="up" to="down"/>`,
			`<flow id="%s" begin="%d" end="60" probability="0.1" from="up" to="down"/>`,
			`<person id="%s" depart="%d"><walk edges="up"/></person>`,
			`<personFlow id="%s" begin="%d" end="60" period="30"><walk edges="up"/></personFlow>`,
		}[random.IntN(7)], id, depart)
	}
	return text
}

func TestUnsortedDemandIsWhatSUMOIgnores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	contents := files{"a.xml": "<additional>" + randomDemand(random, "a") + "</additional>"}
	var routeFiles []string
	for i := range 30 {
		name := fmt.Sprintf("r%d_", i)
		routeFiles = append(routeFiles, name+".xml")
		contents[name+".xml"] = fmt.Sprintf(`<routes>%s<include href="%sin.xml"/></routes>`,
			randomDemand(random, name), name)
		contents[name+"in.xml"] = "<routes>" + randomDemand(random, name+"in") + "</routes>"
	}
	config := hill(t, t.TempDir(), contents)
	for _, steps := range []string{"200", "0"} {
		routes := strings.Join(routeFiles, ",")
		options := []string{"-b", "10", "-e", "99", "-a", "a.xml", "-r", routes, "--route-steps", steps}
		demand, err := load(t, config, options...).Demand(t.Context())
		expect.NoError(t, err)
		log := filepath.Join(t.TempDir(), "log")
		plainSUMO(t, config, append(options, "--error-log", log, "--max-num-vehicles", "0")...)
		var ignored []string
		for _, match := range regexp.MustCompile(`ignoring '(.*)'!`).FindAllStringSubmatch(read(t, log), -1) {
			ignored = append(ignored, match[1])
		}
		expect.Equal(t, "whether any is ignored", len(ignored) > 100, steps != "0")
		// SUMO also names some that are due before the begin, and would not have departed anyway.
		due := func(ids []string) []string {
			slices.Sort(ids)
			return slices.DeleteFunc(ids, func(id string) bool { return strings.HasSuffix(id, "early") })
		}
		expect.Equal(t, "ignored", due(demand.Unsorted), due(ignored))
	}
}
