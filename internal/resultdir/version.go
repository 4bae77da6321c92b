package resultdir

import (
	"cmp"
	"runtime/debug"
)

const modulePath = "github.com/slipstream-sim/slipstream"

// Version returns Slipstream's version, as runs and reports record it.
func Version() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		return versionIn(build)
	}
	return "(unknown)"
}

// versionIn looks among the dependencies first, because the main module may be a user's own program.
func versionIn(build *debug.BuildInfo) string {
	for _, module := range build.Deps {
		if module.Path == modulePath {
			return cmp.Or(module.Replace, module).Version
		}
	}
	return build.Main.Version
}
