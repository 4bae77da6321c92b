package study

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
	"github.com/rs/zerolog"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
)

const (
	resultsDir  = "results"
	scenarioDir = "scenario"
	lockFile    = ".lock"
	// recordFile is study.yaml as the runs were made with it, whatever a user does to that.
	recordFile = ".study-as-run.yaml"
)

// ErrFolderTaken is wrapped by the error for a result folder that holds something else.
var ErrFolderTaken = errors.New("give --out a new or empty folder")

// Folder is the result folder of a prepared study. No other study can have it until it is closed.
type Folder struct {
	Dir string
	Log zerolog.Logger // says what is kept, set aside and added

	*Prepared
	recorded *spec.Study // as study.yaml gives it
	places   places
	inputs   []map[string]string // hashes, like places
	lock     *flock.Flock
}

// Open readies a result folder. It never takes one that holds other results. Without
// a name it takes one under "results": where the same study was left unfinished, or else a new one.
func (p *Prepared) Open(dir string) (f *Folder, err error) {
	if dir != "" {
		f, err = p.open(dir)
	} else {
		f, err = p.openUnnamed()
	}
	if _, refused := errors.AsType[*fs.PathError](err); refused {
		err = fmt.Errorf("%w; give --out a folder that can be written to", err)
	}
	return f, err
}

func (p *Prepared) openUnnamed() (*Folder, error) {
	name := filepath.Join(resultsDir, p.study.Origin().Name)
	if err := os.MkdirAll(resultsDir, 0o777); err != nil {
		return nil, err
	}
	for n, dir := 2, name; ; n, dir = n+1, fmt.Sprintf("%s-%d", name, n) {
		if err := os.Mkdir(dir, 0o777); errors.Is(err, fs.ErrExist) && !p.isUnfinishedIn(dir) {
			continue
		} else if err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, err
		}
		if f, err := p.open(dir); !errors.Is(err, ErrFolderTaken) {
			return f, err
		}
	}
}

func (p *Prepared) isUnfinishedIn(dir string) bool {
	earlier, _ := os.ReadFile(filepath.Join(dir, spec.FileName)) // if it cannot be read, the folder is not ours
	return !pathname.Exists(filepath.Join(dir, ReportFile)) && bytes.Equal(earlier, p.resolved(dir))
}

func (p *Prepared) open(dir string) (_ *Folder, err error) {
	f, content := &Folder{Dir: dir, Prepared: p}, p.resolved(dir)
	if f.recorded, err = spec.ParseRecorded(dir, content); err != nil {
		return nil, fmt.Errorf("the study as resolved does not read back: %w", err)
	}
	// It is checked before, so that a stranger's folder gets no lock, and again when nobody can change it.
	if err := f.check(content); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if f.lock, err = lockFolder(dir); err != nil {
		return nil, err
	}
	if err = f.check(content); err == nil {
		err = f.furnish(content)
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	f.places = placesOf(f.recorded)
	for _, point := range p.points {
		hashes := map[string]string{}
		for _, strategy := range point.Strategies {
			hashes[strategy] = point.hashInputs(strategy)
		}
		f.inputs = append(f.inputs, hashes)
	}
	return f, nil
}

// lockFolder goes without a lock on a file system that has none, as some clusters' do.
func lockFolder(dir string) (*flock.Flock, error) {
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if open, ok := errors.AsType[*fs.PathError](err); ok && open.Op == "open" {
		return nil, err
	}
	if err == nil && !locked {
		return nil, fmt.Errorf("another study is running in %s; wait for it, or %w", dir, ErrFolderTaken)
	}
	return lock, nil
}

// Close lets others have the folder.
func (f *Folder) Close() {
	_ = f.lock.Close() // the system frees it with the process at the latest
}

// check allows an empty folder, one of this study or a part of it, and one of a study that finished no run.
func (f *Folder) check(content []byte) error {
	info, err := os.Stat(f.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; %w", f.Dir, ErrFolderTaken)
	}
	entries, err := os.ReadDir(f.Dir)
	if err != nil || !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() != lockFile && e.Name() != spec.FileName+text.Partial }) {
		return err
	}
	path := filepath.Join(f.Dir, spec.FileName)
	earlier, _ := os.ReadFile(path) // if it cannot be read, the folder is not ours
	finished, _ := fs.Glob(os.DirFS(f.Dir), runsDir+"/*/*/"+factsFile)
	switch ours := bytes.HasPrefix(earlier, []byte(spec.Header)); {
	case bytes.Equal(earlier, content), ours && f.extends(earlier):
		return nil
	case len(finished) > 0 || pathname.Exists(filepath.Join(f.Dir, jobsFile)):
		return fmt.Errorf("%s holds the results of a study with other settings; %w", f.Dir, ErrFolderTaken)
	case !ours || pathname.Same(path, f.study.Origin().File):
		return fmt.Errorf("%s holds other files; %w", f.Dir, ErrFolderTaken)
	}
	return nil
}

// extends reports whether the study has every kind of run that an earlier one has, whatever their seeds.
func (f *Folder) extends(content []byte) bool {
	earlier, err := spec.ParseRecorded(f.Dir, content)
	if err != nil {
		return false
	}
	own := map[string]bool{}
	for _, point := range f.recorded.Points() {
		for _, strategy := range point.Strategies {
			own[hashSettings(point, strategy)] = true
		}
	}
	return !slices.ContainsFunc(earlier.Points(), func(point *spec.Study) bool {
		return slices.ContainsFunc(point.Strategies, func(strategy string) bool { return !own[hashSettings(point, strategy)] })
	})
}
