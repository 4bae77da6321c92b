package resultdir

import (
	"runtime/debug"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAUsersProgramRecordsSlipstreamsVersionAndNotItsOwn(t *testing.T) {
	own := debug.Module{Path: "example.org/mine", Version: "v9.0.0"}
	released := &debug.Module{Path: modulePath, Version: "v1.2.3"}
	replaced := &debug.Module{Path: modulePath, Version: "v0.0.0", Replace: &debug.Module{Version: "(devel)"}}
	expect.Equal(t, "the command", versionIn(&debug.BuildInfo{Main: *released}), "v1.2.3")
	expect.Equal(t, "a dependency", versionIn(&debug.BuildInfo{Main: own, Deps: []*debug.Module{released}}), "v1.2.3")
	expect.Equal(t, "a checkout", versionIn(&debug.BuildInfo{Main: own, Deps: []*debug.Module{replaced}}), "(devel)")
}
