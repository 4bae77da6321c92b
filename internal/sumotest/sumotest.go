// Package sumotest gives tests what they need from outside the repository.
package sumotest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// Binary returns the path of a SUMO program, such as "sumo" or "netconvert".
// Without it the test fails: a skipped integration test would look like a pass.
func Binary(t testing.TB, name string) string {
	t.Helper()
	if home := os.Getenv("SUMO_HOME"); home != "" {
		if path, err := exec.LookPath(filepath.Join(home, "bin", name)); err == nil {
			return path
		}
	}
	path, err := exec.LookPath(name)
	if err != nil {
		t.Fatalf("this test needs SUMO's %s; `make test` installs it: %v", name, err)
	}
	return path
}

// Version returns the release of a SUMO program, such as "1.15.0".
func Version(t testing.TB, name string) string {
	t.Helper()
	banner, err := exec.CommandContext(t.Context(), Binary(t, name), "--version").Output()
	expect.NoError(t, err)
	return regexp.MustCompile(`\d+\.\d+\.\d+`).FindString(string(banner))
}

// IsReference reports whether simulations here repeat the manual's figures exactly. Those are from SUMO 1.15.0 on
// linux/amd64. Other releases give other traffic, and other systems round differently.
func IsReference(t testing.TB) bool {
	t.Helper()
	return runtime.GOOS == "linux" && runtime.GOARCH == "amd64" && Version(t, "sumo") == "1.15.0"
}

// Shared returns a path below SLIPSTREAM_TESTDATA, the folder of scenarios made
// by others. Without that variable the test is skipped.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	root := os.Getenv("SLIPSTREAM_TESTDATA")
	if root == "" {
		t.Skip("SLIPSTREAM_TESTDATA is not set, so scenarios made by others are not at hand")
	}
	return filepath.Join(append([]string{root}, elem...)...)
}
