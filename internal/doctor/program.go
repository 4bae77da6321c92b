package doctor

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/sumo"
)

// testedReleases are the releases of SUMO on which Slipstream's tests run.
var testedReleases = []string{"1.15", "1.28", "1.29"}

// statusNoLibrary is the exit status of a program that the loader cannot link.
const statusNoLibrary = 127

func (d Doctor) find() (sumo.Installation, Check) {
	const name = "SUMO"
	in, err := sumo.Find(d.SUMO)
	if err == nil {
		return in, Check{name, OK, in.Binary, ""}
	}
	if d.SUMO == "" {
		finding := "not on PATH, and SUMO_HOME is not set"
		if home := os.Getenv("SUMO_HOME"); home != "" {
			finding = "neither on PATH nor in SUMO_HOME, which is " + home
		}
		remedy := "Install SUMO " + d.system().install + ". If you have it, name its folder with --sumo or SUMO_HOME."
		return in, Check{name, Failed, finding, remedy}
	}
	if info, err := os.Stat(d.SUMO); err == nil && !info.IsDir() && d.OS != "windows" {
		return in, Check{
			name, Failed, d.SUMO + " may not be executed", "If it is the sumo program, allow that with chmod +x.",
		}
	}
	return in, Check{name, Failed, d.SUMO + " is neither SUMO's program nor a folder that holds it",
		"Correct --sumo, or leave it out to look in SUMO_HOME and on PATH."}
}

func (d Doctor) start(ctx context.Context, in sumo.Installation) (version string, _ Check) {
	const name = "start"
	version, err := withTimeout(ctx, d.Timeout, in.Version)
	if err == nil {
		return version, Check{name, OK, "SUMO starts", ""}
	}
	remedy := "Run " + in.Binary + " --version to see what it says."
	if exit, ok := errors.AsType[*sumo.ExitError](err); ok && exit.Status == statusNoLibrary {
		remedy += " It seems to lack a library, or a program that it calls."
	} else if errors.Is(err, errTimeout) {
		remedy += " If it is only slow, give a longer --timeout."
	}
	return "", Check{name, Failed, err.Error(), remedy + " To replace it, install SUMO " + d.system().install + "."}
}

func (d Doctor) checkVersion(version string) Check {
	const name = "version"
	if err := sumo.CheckVersion(version); err != nil {
		remedy := "Install a newer SUMO from " + downloads + ", and name its folder with --sumo or SUMO_HOME."
		return Check{name, Failed, err.Error(), remedy}
	}
	tested := slices.ContainsFunc(testedReleases, func(release string) bool {
		return strings.HasPrefix(version, release+".")
	})
	if !tested {
		version += ", which should work; Slipstream is tested with " + strings.Join(testedReleases, ", ")
	}
	return Check{name, OK, version, ""}
}

// checkGUI does not start the program, which may open a window.
func (d Doctor) checkGUI(in sumo.Installation) Check {
	const name = "sumo-gui"
	gui, err := exec.LookPath(filepath.Join(filepath.Dir(in.Binary), name))
	if err != nil {
		return Check{name, Warning, "there is none beside " + in.Binary + "; only --gui needs it", d.system().gui}
	}
	if d.OS == "linux" && os.Getenv("DISPLAY") == "" {
		gui += ", though --gui needs a display and DISPLAY is not set"
	}
	return Check{name, OK, gui, ""}
}
