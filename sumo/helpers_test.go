package sumo

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/traci"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

// files holds contents by slash-separated relative path.
type files map[string]string

func asExitError(t testing.TB, err error) *ExitError {
	t.Helper()
	exit, ok := errors.AsType[*ExitError](err)
	if !ok {
		t.Fatalf("got %v, want an *ExitError", err)
	}
	return exit
}

func installed(t testing.TB) Installation {
	t.Helper()
	in, err := Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	return in
}

func write(t testing.TB, dir string, contents files) string {
	t.Helper()
	for name, content := range contents {
		path := filepath.Join(dir, name)
		expect.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		expect.NoError(t, os.WriteFile(path, []byte(content), 0o777))
	}
	return dir
}

func read(t testing.TB, elem ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elem...))
	expect.NoError(t, err)
	return string(content)
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, text)
	w.Close()
	return packed.String()
}

// hill copies the test scenario into dir, adds or replaces files, and returns
// the path of its configuration.
func hill(t testing.TB, dir string, changes files) string {
	t.Helper()
	expect.NoError(t, os.CopyFS(dir, os.DirFS("testdata/hill")))
	return filepath.Join(write(t, dir, changes), "hill.sumocfg")
}

// hillConfig returns the test scenario's configuration with more options.
func hillConfig(more string) string {
	return `<configuration><n v="hill.net.xml"/><r v="hill.rou.xml"/>` + more + `</configuration>`
}

func load(t testing.TB, config string, options ...string) *Scenario {
	t.Helper()
	s, err := installed(t).Load(t.Context(), config, options, filepath.Dir(config))
	expect.NoError(t, err)
	return s
}

func start(t testing.TB, s *Scenario, run Run) *Process {
	t.Helper()
	p, err := installed(t).Start(t.Context(), s, run)
	expect.NoError(t, err)
	t.Cleanup(func() { _ = p.Close(t.Context()) })
	return p
}

// stepTo steps until the simulation's time reaches end, and counts the steps.
func stepTo(t testing.TB, p *Process, end float64) (steps int) {
	t.Helper()
	for ; ; steps++ {
		var now float64
		p.Conn().Get("", traci.SimTime.Into(&now))
		expect.NoError(t, p.Conn().Flush(t.Context()))
		if now >= end {
			return steps
		}
		expect.NoError(t, p.Conn().Step(t.Context()))
	}
}

// simulate runs a scenario up to run.End.
func simulate(t testing.TB, s *Scenario, run Run) []Trip {
	t.Helper()
	p := start(t, s, run)
	stepTo(t, p, run.End)
	expect.NoError(t, p.Close(t.Context()))
	trips, err := p.Trips()
	expect.NoError(t, err)
	return trips
}

// plainSUMO runs a configuration without TraCI or redirection.
func plainSUMO(t testing.TB, config string, args ...string) {
	t.Helper()
	_, err := installed(t).query(t.Context(), filepath.Dir(config), append([]string{"-c", config}, args...)...)
	expect.NoError(t, err)
}

// body returns an output without its header, which holds the time and options.
func body(t testing.TB, elem ...string) string {
	t.Helper()
	_, rest, found := strings.Cut(read(t, elem...), "-->")
	if !found {
		t.Fatalf("%s has no header", filepath.Join(elem...))
	}
	return rest
}

func names(t testing.TB, dir string) []string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	expect.NoError(t, err)
	var list []string
	for _, entry := range entries {
		list = append(list, entry.Name())
	}
	return list
}

// keepUntouched fails the test if anything below dir has changed by its end.
func keepUntouched(t testing.TB, dir string) {
	t.Helper()
	listing := func() (lines []string) {
		expect.NoError(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
			if err == nil {
				lines = append(lines, fmt.Sprint(path, info.Size(), info.ModTime()))
			}
			return err
		}))
		return lines
	}
	before := listing()
	t.Cleanup(func() { expect.Equal(t, "the scenario's folder", listing(), before) })
}
