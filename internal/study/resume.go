package study

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
)

// supersededDir holds what no longer belongs to the study: runs under the hash of their inputs, and whole results.
const supersededDir = "superseded"

// The report's files, which another package writes.
const (
	ReportFile = "report.html"
	FiguresDir = "figures"
)

// task is one run that a study needs.
type task struct {
	Point    int    `json:"point"` // the first that needs it
	Strategy string `json:"strategy"`
	Seed     int    `json:"seed"`
	Place    string `json:"place"`  // within the result folder
	Inputs   string `json:"inputs"` // the hash of all that decides it
}

// tasks lists each run once, seed by seed.
func (f *Folder) tasks(seeds int) (tasks []task) {
	listed := map[string]bool{}
	for seed := 1; seed <= seeds; seed++ {
		for i, point := range f.points {
			for _, strategy := range point.Strategies {
				if place := placeOfRun(f.places[i][strategy], seed); !listed[place] {
					listed[place] = true
					tasks = append(tasks, task{i, strategy, seed, place, hashOf(f.inputs[i][strategy], strconv.Itoa(seed), f.occasion)})
				}
			}
		}
	}
	return tasks
}

func (f *Folder) describe(t task) string {
	text := fmt.Sprintf("strategy %s, seed %d", t.Strategy, t.Seed)
	if len(f.recorded.Sweep) > 0 {
		text += ", " + f.recorded.Sweep.Describe(t.Point)
	}
	return text
}

// inputsIn is empty for a folder that holds no finished run, or one from before runs had a hash.
func inputsIn(dir string) string {
	facts, _ := readFacts(dir)
	return facts.Inputs
}

func (t task) isDoneIn(dir string) bool { return inputsIn(filepath.Join(dir, t.Place)) == t.Inputs }

// setAsideOthers leaves only runs that are among the tasks, so that old and new never stand together.
func (f *Folder) setAsideOthers(tasks []task) (count int, err error) {
	wanted := map[string]string{}
	for _, t := range tasks {
		wanted[t.Place] = t.Inputs
	}
	found, _ := fs.Glob(os.DirFS(f.Dir), runsDir+"/*/[0-9]*") // the pattern is valid
	for _, place := range found {
		dir := filepath.Join(f.Dir, place)
		inputs := inputsIn(dir)
		if inputs != "" && inputs == wanted[place] {
			continue
		}
		if err := f.retractResults(); err != nil {
			return count, err
		}
		name := inputs
		if !filepath.IsLocal(name) {
			name = path.Base(path.Dir(place)) + "@" + path.Base(place)
		}
		if err := move(dir, freeName(filepath.Join(f.Dir, supersededDir, name))); err != nil {
			return count, err
		}
		_ = os.Remove(filepath.Dir(dir)) // it goes only if it is empty
		count++
	}
	return count, nil
}

// missing returns the tasks that are still to be done, after taking back any that were set aside.
func (f *Folder) missing(tasks []task) (missing []task, err error) {
	for _, t := range tasks {
		if t.isDoneIn(f.Dir) {
			continue
		}
		if err := f.retractResults(); err != nil {
			return nil, err
		}
		if aside := filepath.Join(f.Dir, supersededDir, t.Inputs); inputsIn(aside) != t.Inputs {
			missing = append(missing, t)
		} else if err := move(aside, filepath.Join(f.Dir, t.Place)); err != nil {
			return nil, err
		}
	}
	return missing, nil
}

// retractResults sets aside a summary and report that the runs are about to outdate.
func (f *Folder) retractResults() error {
	if !pathname.Exists(filepath.Join(f.Dir, summaryFile)) {
		return nil
	}
	aside := freeName(filepath.Join(f.Dir, supersededDir, "results"))
	for _, name := range []string{ReportFile, FiguresDir, indexFile, differencesFile, changesFile, summaryFile} {
		if err := move(filepath.Join(f.Dir, name), filepath.Join(aside, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	settings, _, err := readRecord(f.Dir)
	if err != nil {
		return err
	}
	return text.WriteFile(filepath.Join(aside, spec.FileName), settings)
}

// freeName returns name, or else name-2, name-3 and so on.
func freeName(name string) string {
	free := name
	for n := 2; pathname.Exists(free); n++ {
		free = fmt.Sprintf("%s-%d", name, n)
	}
	return free
}

func move(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return os.Rename(from, to)
}
