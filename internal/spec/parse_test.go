package spec

import (
	"fmt"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

// unfolding is a few lines that stand for 10^levels copies of a value.
func unfolding(value string, levels int) string {
	text := "a0: &a0 " + value + "\n"
	for i := range levels {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	return text
}

func TestLimitsOnStudyFiles(t *testing.T) {
	deep := strings.Repeat("[", 33) + strings.Repeat("]", 33)
	for _, c := range []struct{ name, content, want string }{
		{"s.yaml", "#" + strings.Repeat(" ", 8<<20), "limit of 8 MiB"},
		{"s.yaml", "zones: " + deep, "limit of 32 levels"},
		{"s.json", `{"zones": ` + deep + "}", "limit of 32 levels"},
		{"s.toml", "zones = " + deep, "limit of 32 levels"},
		{"s.toml", strings.Repeat("a.", 32) + "a = 1", "limit of 32 levels"},
		{"s.yaml", "scenario: x\nsweep: &s {a: *s}", "line 2: it is nested deeper"},
		{"s.yaml", unfolding("x", 9), "limit of 1000000 keys and values"},
		{"s.yaml", unfolding(strings.Repeat("x", 10000), 4), "limit of 24 MiB"},
	} {
		_, err := Read(writeFile(t, c.name, c.content), nil)
		expect.Error(t, err, c.name+": ", c.want)
	}
	_, err := Read("lane-drop", []string{"sweep={a: &s {a: *s}}"})
	expect.Error(t, err, "limit of 32 levels")
}

// FuzzStudy wants each study to be refused, or to be written in a form that opens again.
func FuzzStudy(f *testing.F) {
	f.Add(".yaml", soundStudy, "zones.z.start=5")
	f.Add(".yaml", "scenario: x\ncruise: &a {time_gap: 2}\nPlatoon: {<<: *a, declared: [[a, b]]}\ntruck: na2019\n"+
		"precision: 1", `trucks.by_type."a.B".mass_t=20`)
	f.Add(".yaml", "scenario: x\nsweep: {trucks: {share: [0, 1]}, truck: [{mass_t: 9}, na2019]}", "sweep.link.loss=0,0.5")
	f.Add(".json", `{"scenario": "\u00df", "strategies": "sumo cruise", "trucks": {"types": ["007"]}}`,
		"truck={gears: true}")
	f.Add(".toml", "scenario = 'x'\nend = 1e3\n[[zones]]\nname = 'z'\nedges = [1, 'b']\n[platoon]\ncontroller = 'MPC'",
		"seeds=2")
	f.Add(".yaml", soundStudy, "trucks.by_type.\xae.mass_t=1")
	f.Fuzz(func(t *testing.T, extension, content, override string) {
		doc, err := config.Parse(extension, []byte(content))
		if err != nil {
			return
		}
		s, err := decodeToRun(doc, Origin{}, strings.FieldsFunc(override, func(r rune) bool { return r == '|' }))
		if err != nil {
			return
		}
		written := config.Render(s.Points()[0].encode())
		again, err := ParseRecorded("", []byte(written))
		expect.NoError(t, err)
		expect.Equal(t, "written again", config.Render(again.encode()), written)
	})
}
