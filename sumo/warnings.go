package sumo

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"
)

// This file sees to it that SUMO's warnings reach sumo.log once each. Under no-warnings, and in sumo-gui, SUMO
// keeps them off the console. It always writes them to its error-log.

func isConsole(output string) bool {
	return output == "-" || strings.EqualFold(output, "stdout") || strings.EqualFold(output, "stderr")
}

// routeWarnings changes the values of a command line, and no file that the scenario asks for.
func routeWarnings(values map[string]string) {
	if isConsole(values["log"]) {
		values["log"] = "stderr" // SUMO sends a message to one device only once.
	}
	switch errorLog := values["error-log"]; {
	case errorLog == "" || isConsole(errorLog) || nullPattern.MatchString(errorLog):
		values["error-log"] = "stderr"
	case isStream(errorLog):
		values["no-warnings"] = "false" // What goes to a socket cannot be read afterwards.
	}
}

// appendErrorLog adds the scenario's own error-log to sumo.log, if the warnings have gone only there.
func (p *Process) appendErrorLog() error {
	paths := p.scenario.options["error-log"].paths
	if len(paths) == 0 || isStream(paths[0]) || !p.gui && !p.scenario.enabled("no-warnings") {
		return nil
	}
	source, err := os.Open(p.layout.outputPath(p.layout.outputs[paths[0]]))
	if err != nil {
		return err
	}
	defer source.Close()
	text, err := unpacked(source)
	if err != nil {
		return err
	}
	log, err := os.OpenFile(p.layout.logPath(), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(log, text)
	return errors.Join(err, log.Close())
}

// unpacked reads an output, which SUMO gzips if its name says so.
func unpacked(file *os.File) (io.Reader, error) {
	if strings.HasSuffix(file.Name(), ".gz") {
		return gzip.NewReader(file)
	}
	return file, nil
}
