package doctor

import "github.com/slipstream-sim/slipstream/internal/pathname"

const downloads = "https://sumo.dlr.de/docs/Downloads.php"

// A system holds the remedies that differ between operating systems.
type system struct {
	install  string // completes "Install SUMO ..."
	schemas  string
	gui      string
	moveTemp string
	blocker  string // what commonly stands between two programs on one machine
	setHome  func(folder string) string
}

func (d Doctor) system() system {
	const (
		reinstall = "Install SUMO again, whole, from " + downloads + "."
		setTmpdir = "Free some space there, or set TMPDIR to a folder that you may write to."
	)
	switch d.OS {
	case "windows":
		return system{
			install: "with the Windows installer from " + downloads,
			schemas: reinstall, gui: reinstall,
			moveTemp: "Free some space there, or set TMP to a folder that you may write to.",
			blocker:  "Windows Firewall or a virus scanner",
			setHome:  func(folder string) string { return `Run setx SUMO_HOME "` + folder + `" and open a new terminal.` },
		}
	case "darwin":
		return system{
			install: "with the macOS installer from " + downloads,
			schemas: reinstall, gui: "Install XQuartz, and SUMO with the macOS installer from " + downloads + ".",
			moveTemp: setTmpdir,
			blocker:  "the firewall in System Settings",
			setHome:  exportIn("~/.zprofile"),
		}
	default:
		return system{
			install:  "with sudo apt install sumo sumo-tools (Debian, Ubuntu), or from " + downloads,
			schemas:  "On Debian and Ubuntu, run sudo apt install sumo-tools. Elsewhere, install SUMO with its data folder.",
			gui:      "On Debian and Ubuntu it comes with sudo apt install sumo. A build of your own needs the FOX toolkit.",
			moveTemp: setTmpdir,
			blocker:  "a firewall or a sandbox",
			setHome:  exportIn("~/.profile"),
		}
	}
}

func exportIn(profile string) func(string) string {
	return func(folder string) string {
		return "Add export SUMO_HOME=" + pathname.Quote(folder) + " to " + profile + " and log in again."
	}
}
