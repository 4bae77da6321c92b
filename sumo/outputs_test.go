package sumo

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// travellers has vehicles, persons and containers that arrive by 60 s, and others that do not.
const travellers = `<routes>
	<vType id="car"/><vType id="bike" vClass="bicycle"/>
	<vehicle id="arrives" type="car" depart="0" departSpeed="max" line="lift"><route edges="up down"/>
		<stop lane="up_0" endPos="30" duration="3"/></vehicle>
	<person id="rides" depart="0" departPos="25"><ride from="up" to="down" lines="lift"/></person>
	<person id="walks" depart="0"><walk edges="home" arrivalPos="5"/></person>
	<person id="walksOn" depart="0"><walk edges="home" arrivalPos="4"/><walk edges="home" arrivalPos="200"/></person>
	<person id="waitsForRide" depart="0"><ride from="back" to="home" lines="never"/></person>
	<person id="rests" depart="0"><stop lane="back_0" duration="99"/></person>
	<container id="moved" depart="0"><tranship edges="home" arrivalPos="5"/></container>
	<container id="moving" depart="0"><tranship edges="back home"/></container>
	<trip id="cycles" type="bike" depart="0" from="back" to="back" arrivalPos="30"/>
	<trip id="cyclesLater" type="bike" depart="0" from="back" to="back" arrivalPos="30"/>
	<flow id="cars" type="car" from="up" to="down" begin="1" end="50" period="4" departLane="random"/>
	<trip id="cyclesOn" type="bike" depart="50" from="back" to="home"/>
	<trip id="cutOff" type="car" from="home" to="home" depart="52" departPos="0">
		<stop lane="home_0" endPos="6" duration="99"/></trip>
	<trip id="waits" type="car" from="home" to="home" depart="56" departPos="0"/>
	<person id="late" depart="70"><walk edges="home"/></person>
</routes>`

// varyingPattern matches what differs between any two runs of SUMO: the header, and the time that it took.
var varyingPattern = regexp.MustCompile(`(?s)<!--.*?-->|<performance .*?/>| duration="\d+"`)

// outputsIn returns the text of each file in a folder that is not among some others.
func outputsIn(t *testing.T, dir string, others []string) map[string][]string {
	t.Helper()
	outputs := map[string][]string{}
	for _, name := range names(t, dir) {
		if slices.Contains(others, name) {
			continue
		}
		file, err := os.Open(filepath.Join(dir, name))
		expect.NoError(t, err)
		reader, err := unpacked(file)
		expect.NoError(t, err)
		text, err := io.ReadAll(reader)
		expect.NoError(t, err)
		expect.NoError(t, file.Close())
		outputs[name] = strings.Split(varyingPattern.ReplaceAllString(string(text), ""), "\n")
	}
	return outputs
}

var decimalPattern = regexp.MustCompile(`"-?\d+\.\d+"`)

// sameLine allows the means of trips to differ by 0.01, as ours come from rounded records.
func sameLine(a, b string) bool {
	if a == b || !strings.Contains(a, "Statistics ") {
		return a == b
	}
	near := func(x, y string) bool {
		return len(x) == len(y) && math.Abs(timeOr(strings.Trim(x, `"`), 0)-timeOr(strings.Trim(y, `"`), 0)) < 0.011
	}
	return decimalPattern.ReplaceAllString(a, "") == decimalPattern.ReplaceAllString(b, "") &&
		slices.EqualFunc(decimalPattern.FindAllString(a, -1), decimalPattern.FindAllString(b, -1), near)
}

func TestOutputsAreNamedAndFilledAsByPlainSUMO(t *testing.T) {
	known, err := installed(t).optionTable(t.Context())
	expect.NoError(t, err)
	// An option that the installed SUMO lacks is left out.
	for name, options := range map[string]string{
		"each output": "tripinfo-output=t.xml personinfo-output=p.xml statistic-output=s.xml summary-output=sum.v1.2.xml " +
			"person-summary-output=ps.xml vehroute-output=v.xml personroute-output=pr.xml stop-output=stops.xml " +
			"lanechange-output=lc.xml fcd-output=f.xml.gz queue-output=q edgedata-output=e.xml collision-output=c.xml " +
			"device.ssm.explicit=arrives output-prefix=p.x_ output-suffix=_s",
		"no trips asked for":   "personinfo-output=p.xml statistic-output=s.xml",
		"one file and a state": "tripinfo-output=t.xml personinfo-output=t.xml save-state.times=10 output-suffix=.b",
		"trip statistics":      "statistic-output=s.xml duration-log.statistics=true human-readable-time=true precision=4",
		"unfinished": "tripinfo-output=t.xml personinfo-output=p.xml statistic-output=s.xml " +
			"tripinfo-output.write-unfinished=true vehroute-output=v.xml vehroute-output.write-unfinished=true",
		"no trip ends": "tripinfo-output=t.xml statistic-output=s.xml emission-output=e.xml end=2",
	} {
		t.Run(name, func(t *testing.T) {
			var args []string
			for option := range strings.FieldsSeq(options) {
				if name, _, _ := strings.Cut(option, "="); known[name].name != "" {
					args = append(args, "--"+option)
				}
			}
			dir := t.TempDir()
			config := hill(t, dir, files{"hill.rou.xml": travellers})
			inputs := names(t, dir)
			s := load(t, config, args...)
			run := Run{Dir: t.TempDir(), Seed: 1, End: s.End}
			simulate(t, s, run)
			plainSUMO(t, config, append(args, "--seed", "1")...)
			got, want := outputsIn(t, run.Dir, []string{logName}), outputsIn(t, dir, inputs)
			expect.Equal(t, "outputs", got, want, cmp.Comparer(sameLine))
		})
	}
}
