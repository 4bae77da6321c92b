package resultdir

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// defaultParent holds the result folders that the user did not name.
const defaultParent = "results"

// Open takes a result folder for a study, and locks it. It never takes a folder that holds other results.
//
// If dir is empty, it takes a folder under "results" in the working folder:
// the one in which the same study was left unfinished, or else a new one.
func Open(dir string, plan Plan) (f *Folder, err error) {
	if dir != "" {
		f, err = openNamed(dir, plan)
	} else {
		f, err = openUnnamed(plan)
	}
	if _, refused := errors.AsType[*fs.PathError](err); refused {
		err = fmt.Errorf("%w; give --out a folder that can be written to", err)
	}
	return f, err
}

func openUnnamed(plan Plan) (*Folder, error) {
	if err := os.MkdirAll(defaultParent, 0o777); err != nil {
		return nil, err
	}
	for n := 1; ; n++ {
		dir := filepath.Join(defaultParent, plan.Study.Origin().Name)
		if n > 1 {
			dir = fmt.Sprintf("%s-%d", dir, n)
		}
		err := os.Mkdir(dir, 0o777)
		exists := errors.Is(err, fs.ErrExist)
		if err != nil && !exists {
			return nil, err
		}
		if exists && !plan.isUnfinishedIn(dir) {
			continue
		}
		if f, err := openNamed(dir, plan); !errors.Is(err, ErrTaken) {
			return f, err
		}
	}
}

func openNamed(dir string, plan Plan) (*Folder, error) {
	settings := plan.settings(dir)
	study, err := spec.ParseRecorded(dir, settings)
	if err != nil {
		return nil, fmt.Errorf("the study as resolved does not read back: %w", err)
	}
	// This first check keeps the lock file out of a folder that is not ours.
	if err := checkResultDir(dir, plan, settings, study); err != nil {
		return nil, err
	}
	lock, err := lockResultDir(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: dir, Study: study, settings: settings, places: placesOf(study), lock: lock}
	// Another study may have taken the folder between the first check and the lock.
	err = checkResultDir(dir, plan, settings, study)
	if err == nil {
		err = initResultDir(dir, plan, settings)
	}
	if err != nil {
		f.Close()
		return nil, err
	}

	for _, point := range plan.Points {
		hashes := map[string]string{}
		for _, strategy := range study.Strategies {
			hashes[strategy] = point.hash(strategy)
		}
		f.inputs = append(f.inputs, hashes)
	}
	if plan.Fresh {
		f.nonce = rand.Text()
	}
	return f, nil
}

// lockResultDir makes the folder and locks it. On a file system that has no locks,
// as on some clusters, it goes on without one.
func lockResultDir(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "open" {
		return nil, err
	}
	if err == nil && !locked {
		return nil, fmt.Errorf("another study is running in %s; wait for it, or %w", dir, ErrTaken)
	}
	return lock, nil
}
