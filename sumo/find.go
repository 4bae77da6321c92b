package sumo

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

const (
	downloads   = "https://sumo.dlr.de/docs/Downloads.php"
	installHint = "install it (Debian, Ubuntu: apt install sumo sumo-tools; others: " + downloads +
		"), or say where it is with --sumo or SUMO_HOME"
)

// ErrUnusable is wrapped by the errors that no change to a scenario can fix:
// SUMO is too old, or does not start and describe itself.
var ErrUnusable = errors.New("this SUMO cannot be used")

func unusable(cause error) error { return fmt.Errorf("%w: %w", ErrUnusable, cause) }

// Installation is a copy of SUMO on this machine.
type Installation struct {
	Binary string // absolute path of the simulator
	Home   string // SUMO_HOME for the child; empty if it is not known

	// Timeout is how long SUMO may take to load, to answer one message, or to end.
	// It is then killed. Zero means [DefaultTimeout].
	Timeout time.Duration
}

// Find locates SUMO. A path that is not empty must name the program or a folder
// that holds it. Otherwise Find tries SUMO_HOME and then PATH.
func Find(path string) (Installation, error) {
	home := os.Getenv("SUMO_HOME")
	var candidates []string
	if place := cmp.Or(path, home); place != "" {
		candidates = []string{filepath.Join(place, "bin", "sumo"), filepath.Join(place, "sumo")}
		// A bare name would be looked up in PATH instead of the folder.
		candidates[1] = absolute(".", candidates[1])
	}
	for _, candidate := range append(candidates, cmp.Or(path, "sumo")) {
		if binary, err := exec.LookPath(candidate); err == nil {
			binary = absolute(".", binary)
			return Installation{Binary: binary, Home: findHome(binary, home)}, nil
		}
	}
	if path != "" {
		return Installation{}, fmt.Errorf("%s is neither SUMO's program nor a folder that holds it: %s", path, installHint)
	}
	return Installation{}, fmt.Errorf("cannot find SUMO through SUMO_HOME or PATH: %s", installHint)
}

// findHome prefers the data that came with the binary to the environment's,
// which may belong to another version.
func findHome(binary, fallback string) string {
	if target, err := filepath.EvalSymlinks(binary); err == nil {
		binary = target
	}
	root := filepath.Dir(filepath.Dir(binary))
	homes := []string{filepath.Join(root, "share", "sumo"), root}
	// The Python package eclipse-sumo puts only a launcher on PATH. The installation is among Python's packages.
	for _, pattern := range []string{"lib/python*/site-packages/sumo", "Lib/site-packages/sumo"} {
		matches, _ := fs.Glob(os.DirFS(root), pattern) // the patterns are valid
		for _, match := range matches {
			homes = append(homes, filepath.Join(root, match))
		}
	}
	for _, home := range homes {
		if _, err := os.Stat(filepath.Join(home, "data", "xsd")); err == nil {
			return home
		}
	}
	if fallback == "" {
		return ""
	}
	return absolute(".", fallback)
}
