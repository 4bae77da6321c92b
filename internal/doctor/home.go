package doctor

import (
	"os"
	"os/exec"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/sumo"
)

// checkHome never fails, because a study sets SUMO_HOME itself, to the data that came with its SUMO.
func (d Doctor) checkHome(in sumo.Installation) Check {
	const name = "SUMO_HOME"
	home := os.Getenv(name)
	warn := func(finding string) Check {
		if missingSchema(in.Home) == "" && !pathname.Same(home, in.Home) {
			finding += "; studies use " + in.Home + ", but SUMO's own tools go by the variable"
			return Check{name, Warning, finding, d.system().setHome(in.Home)}
		}
		remedy := "Set it to the folder that holds this SUMO's data and tools. " + d.system().setHome("FOLDER")
		return Check{name, Warning, finding, remedy}
	}
	if home == "" {
		return warn("not set")
	}
	if info, err := os.Stat(home); err != nil || !info.IsDir() {
		return warn(home + " is not a folder")
	}
	own, err := exec.LookPath(filepath.Join(home, "bin", "sumo"))
	hasProgram, hasData := err == nil, missingSchema(home) == ""
	switch {
	case !hasProgram && !hasData:
		return warn(home + " holds neither bin/sumo nor data/xsd")
	case !pathname.Same(home, in.Home), hasProgram && !pathname.Same(own, in.Binary):
		return warn(home + " belongs to another installation than " + in.Binary)
	}
	if typed, err := exec.LookPath("sumo"); err == nil && d.SUMO == "" && !pathname.Same(typed, in.Binary) {
		return Check{name, Warning, "studies use the SUMO in " + home + ", but the one on PATH is " + typed,
			"If these are two installations, put " + filepath.Dir(in.Binary) + " first on PATH, or set SUMO_HOME to the other."}
	}
	return Check{name, OK, home, ""}
}

func (d Doctor) checkSchemas(in sumo.Installation) Check {
	const name = "schemas"
	missing := missingSchema(in.Home)
	if missing == "" {
		return Check{name, OK, filepath.Join(in.Home, "data", "xsd"), ""}
	}
	return Check{name, Warning, missing + " is missing, so SUMO may look on the web, or refuse files that name a schema",
		d.system().schemas + " Until then, end slipstream run with -- --xml-validation never."}
}

// missingSchema returns the path of the first XML schema that a SUMO_HOME lacks, or "" if it has all three.
func missingSchema(home string) string {
	for _, name := range []string{"routes_file.xsd", "additional_file.xsd", "net_file.xsd"} {
		path := filepath.Join(home, "data", "xsd", name)
		if _, err := os.Stat(path); err != nil || home == "" {
			return path
		}
	}
	return ""
}
