package spec

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
)

// registerOwn registers a controller as a user's program would. No run is made with it.
var registerOwn = sync.OnceValue(func() error {
	own, err := platoon.LookupController(platoon.ControllerACC)
	if err != nil {
		return err
	}
	own.Name = "own"
	own.Params = []platoon.Param{{Name: "gain", Default: 0.5, Max: 2}, {Name: "stages", Default: 3, Whole: true}}
	return platoon.Register(own)
})

func resolved(s *Study) string { return string(s.Resolved(s.Points(), "")) }

// sharing returns, for each strategy and point, the first point with the same runs.
func sharing(s *Study) map[string][]int {
	first := map[string][]int{}
	for _, name := range s.Strategies {
		var settings []string
		for i, point := range s.Points() {
			settings = append(settings, point.SettingsAffecting(name))
			first[name] = append(first[name], slices.Index(settings, settings[i]))
		}
	}
	return first
}

func TestAUsersControllerHasKeys(t *testing.T) {
	expect.NoError(t, registerOwn())
	s := read(t, "lane-drop", "platoon.controller=Own", "sweep.OWN.gain=1,2", "own.stages=4",
		"custom_strategies.fixed={base: platoon, own: {gain: 0.25}}")
	param := func(point int, strategy, name string) float64 {
		value, err := s.Points()[point].ControlFor(strategy).Settings.Param("own", name)
		expect.NoError(t, err)
		return value
	}
	expect.Equal(t, "swept", param(1, "platoon", "gain"), 2.0)
	expect.Equal(t, "a strategy's own", param(1, "fixed", "gain"), 0.25)
	expect.Equal(t, "inherited", param(1, "fixed", "stages"), 4.0)
	expect.Equal(t, "shared runs", sharing(s),
		map[string][]int{"sumo": {0, 0}, "cruise": {0, 0}, "platoon": {0, 1}, "lookahead": {0, 1}, "fixed": {0, 0}})

	again, err := ParseRecorded("", []byte(resolved(s)))
	expect.NoError(t, err)
	sameSettings(t, "read back", again.Points()[1], s.Points()[1])

	expect.Equal(t, "it is offered", slices.Contains(Choices("platoon.controller"), "own"), true)
	expect.Equal(t, "its key is offered", slices.Contains(KeyNames(true), "own.gain"), true)
	for override, want := range map[string]string{
		"own.gain=3":     "own.gain: it must be at most 2, not 3",
		"own.stages=1.5": "own.stages: it must be a whole number",
		"own.gian=1":     `did you mean "gain"?`,
	} {
		_, err := Read("lane-drop", []string{override})
		expect.Error(t, err, want)
	}
}

func TestAUsersControllerIsWrittenOnlyIfTheStudyNeedsIt(t *testing.T) {
	expect.NoError(t, registerOwn())
	for override, want := range map[string]bool{
		"seeds=1":                          false,
		"own.gain=1":                       true,
		"sweep.platoon.controller=acc,own": true,
		"custom_strategies.x={base: platoon, platoon: {controller: own}}": true,
	} {
		expect.Equal(t, override, strings.Contains(resolved(read(t, "lane-drop", override)), "\nown:\n"), want)
	}
}

func TestAFolderOpensWithoutItsController(t *testing.T) {
	expect.NoError(t, registerOwn())
	for _, overrides := range [][]string{
		{"platoon.controller=own", "sweep.own.gain=1,2", "sweep.lookahead.range=100,200"},
		{"sweep.platoon.controller=acc,own", "sweep.own.stages=1,2", "custom_strategies.x={base: platoon, own: {stages: 1}}"},
		{"custom_strategies.x={base: platoon, platoon: {controller: own}}", "sweep.custom_strategies.x.own.gain=0,1"},
	} {
		s := read(t, "lane-drop", overrides...)
		// Under another name, the controller is one that this program lacks.
		content := strings.NewReplacer(" own", " gone", "\nown", "\ngone", ".own", ".gone").Replace(resolved(s))
		dir := t.TempDir()
		recorded, err := ParseRecorded(dir, []byte(content))
		expect.NoError(t, err)
		expect.Equal(t, "shared runs", sharing(recorded), sharing(s))

		expect.NoError(t, os.WriteFile(filepath.Join(dir, FileName), []byte(content), 0o666))
		_, err = Read(dir, nil)
		expect.Error(t, err, `platoon.controller: the controller "gone" is not registered`, "Go program that registers it")
	}
}

func TestOtherUnknownKeysOfAFolderAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"sedes: 1":           `did you mean "seeds"?`,
		"mpc: {stpe: 1}":     `did you mean "step"?`,
		"gone: {gain: high}": "gone: there is no such key",
	} {
		_, err := ParseRecorded("", []byte("scenario: x\n"+content))
		expect.Error(t, err, want)
	}
}

func TestAControllersSectionMayNotClashWithAKey(t *testing.T) {
	for _, name := range []string{"cruise", "seeds", "base"} {
		controller := platoon.Registration{Name: name}
		expect.NoError(t, checkControllerNames([]platoon.Registration{controller}))
		controller.Params = []platoon.Param{{Name: "gain"}}
		expect.Error(t, checkControllerNames([]platoon.Registration{controller}), "clash with the key "+name, "another name")
	}
}
