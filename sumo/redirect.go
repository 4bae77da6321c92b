package sumo

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/sumolog"
)

const logName = sumolog.FileName

// A layout places the files of one run. All its names are relative to the run's
// folder, where SUMO works, so nothing in that folder's path can upset SUMO.
type layout struct {
	dir     string
	prefix  string            // SUMO puts it before the name of every output
	suffix  string            // SUMO then puts it before the extensions
	outputs map[string]string // names without prefix and suffix, by the path that plain SUMO would write
	copies  map[string]string // names of rewritten input files, by the original's path
	trips   string            // the same for our own tripinfo output
	taken   map[string]bool   // in lower case, as some file systems ignore case

	// laneChanges is the name of the lane-change output: the scenario's, or else our own. It is empty if the scenario
	// sends that output to the console or a socket.
	laneChanges    string
	ownLaneChanges bool
}

func newLayout(s *Scenario, run Run) *layout {
	now := time.Now().Format(timestamp)
	affix := func(option string) string { return strings.ReplaceAll(baseName(s.options[option].value), "TIME", now) }
	l := &layout{
		dir:     absolute(".", run.Dir),
		prefix:  affix("output-prefix"),
		suffix:  affix("output-suffix"),
		outputs: map[string]string{},
		copies:  map[string]string{},
		taken:   map[string]bool{logName: true},
	}
	for _, name := range run.Reserved {
		l.taken[strings.ToLower(name)] = true
	}
	// Numbered names are given last, so that none takes a name that another output asks for.
	for _, path := range s.survey.outputs {
		if l.outputs[path] == "" && l.take(l.onDisk(outputName(path))) {
			l.outputs[path] = outputName(path)
		}
	}
	for _, path := range s.survey.outputs {
		if l.outputs[path] == "" {
			l.outputs[path] = l.freeOutput(outputName(path))
		}
	}
	for _, path := range s.survey.copied {
		l.copies[path] = l.freeName(".input-"+strings.TrimSuffix(outputName(path), ".gz"), filepath.Base)
	}
	l.trips = l.freeOutput(".trips.xml")
	if paths := s.options["lanechange-output"].paths; len(paths) == 0 || nullPattern.MatchString(paths[0]) {
		l.laneChanges = l.freeOutput(".lanechanges.xml")
		l.ownLaneChanges = true
	} else {
		l.laneChanges = l.outputs[paths[0]]
	}
	return l
}

// outputName is the base name of a path, less the characters that would make
// SUMO take it for a list or a socket.
func outputName(path string) string {
	return cmp.Or(strings.NewReplacer(",", "_", ":", "_").Replace(baseName(path)), "output")
}

// take claims a name and reports whether it was free.
func (l *layout) take(name string) bool {
	name = strings.ToLower(name)
	free := !l.taken[name]
	l.taken[name] = true
	return free
}

// onDisk returns what SUMO calls the file of an output that it is given by name.
func (l *layout) onDisk(name string) string { return withSuffix(l.prefix+name, l.suffix) }

func (l *layout) freeOutput(name string) string { return l.freeName(name, l.onDisk) }

// freeName claims the file for name, or else for name with a number before its extensions.
func (l *layout) freeName(name string, file func(name string) string) string {
	dot := len(name)
	if i := strings.Index(name[1:], "."); i >= 0 {
		dot = i + 1
	}
	candidate := name
	for n := 2; !l.take(file(candidate)); n++ {
		candidate = fmt.Sprintf("%s-%d%s", name[:dot], n, name[dot:])
	}
	return candidate
}

// redirect returns what SUMO is to be given in place of a path.
func (l *layout) redirect(path string, output bool) string {
	if output {
		if isStream(path) {
			return path
		}
		return cmp.Or(l.outputs[path], outputName(path))
	}
	return cmp.Or(l.copies[path], path)
}

// outputPath returns where SUMO writes an output that it is given by name.
func (l *layout) outputPath(name string) string { return filepath.Join(l.dir, l.onDisk(name)) }

func (l *layout) logPath() string { return filepath.Join(l.dir, logName) }

// create makes the run's folder and the rewritten inputs.
func (l *layout) create(configDir string) error {
	if err := os.MkdirAll(l.dir, 0o777); err != nil {
		return err
	}
	if pathname.Same(l.dir, configDir) {
		return fmt.Errorf("%s holds the scenario itself: choose another folder for the outputs", l.dir)
	}
	for original, name := range l.copies {
		err := writeFile(filepath.Join(l.dir, name), func(w io.Writer) error {
			return l.rewrite(w, original, configDir)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// rewrite copies an input file with its paths redirected. Lines keep their
// numbers, so that SUMO's messages still fit the original.
func (l *layout) rewrite(w io.Writer, path, configDir string) error {
	return walkTokens(path, func(t token) error {
		if e, ok := t.element(); ok {
			for _, ref := range references(e, t.parent, filepath.Dir(path), configDir) {
				t.raw = setAttr(t.raw, ref.attr, l.redirect(ref.path, ref.output))
			}
		}
		_, err := w.Write(t.raw)
		return err
	})
}

// restoreNames puts the originals in place of their copies in a message of SUMO's.
func (l *layout) restoreNames(message string) string {
	for original, name := range l.copies {
		message = strings.ReplaceAll(message, "'"+name+"'", "'"+original+"'")
	}
	return message
}

// clean removes the files that the user did not ask for.
func (l *layout) clean() error {
	paths := []string{l.outputPath(l.trips)}
	if l.ownLaneChanges {
		paths = append(paths, l.outputPath(l.laneChanges))
	}
	for _, name := range l.copies {
		paths = append(paths, filepath.Join(l.dir, name))
	}
	var errs []error
	for _, path := range paths {
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}
