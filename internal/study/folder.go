package study

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/text"
)

const (
	resultsDir  = "results"
	runsDir     = "runs"
	stagingDir  = "again.partial"
	scenarioDir = "scenario"
	studyHeader = "# Every setting as Slipstream resolved it. `slipstream run study.yaml` repeats the study.\n"
)

// ErrFolderTaken is wrapped by the error for a result folder that holds something else.
var ErrFolderTaken = errors.New("give --out a new or empty folder")

// RunDir returns the folder of one run within a result folder.
func RunDir(dir, strategy string, seed int) string {
	return filepath.Join(dir, runsDir, strategy, strconv.Itoa(seed))
}

// CreateFolder readies a result folder and returns its path. Without a name it
// makes a new one under "results". It never takes a folder that holds other results.
func (p *Prepared) CreateFolder(dir string) (_ string, err error) {
	if dir == "" {
		if dir, err = newFolder(filepath.Join(resultsDir, p.origin.name)); err != nil {
			return "", err
		}
	}
	content, err := p.resolved(dir)
	if err != nil {
		return "", err
	}
	if err := p.checkFolder(dir, content); err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Join(dir, runsDir), 0o777); err != nil {
		return "", err
	}
	if p.scratch != "" {
		if err := unpack(os.DirFS(p.scratch), dir); err != nil {
			return "", err
		}
	}
	if p.Road.SlopeStore != "" {
		if err := keep(filepath.Join(dir, earlierSlopesFile), p.shared.EarlierSlopes.Bytes(), "what the slope store holds now"); err != nil {
			return "", err
		}
	}
	return dir, text.WriteFile(filepath.Join(dir, studyFile), content)
}

// newFolder makes name, or else name-2, name-3 and so on.
func newFolder(name string) (string, error) {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return "", err
	}
	for n, dir := 2, name; ; n++ {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
		dir = fmt.Sprintf("%s-%d", name, n)
	}
}

// resolved returns the text of study.yaml. A file within the folder is named
// relative to it, so that the folder can move.
func (p *Prepared) resolved(dir string) ([]byte, error) {
	s := p.Study
	for _, path := range []*string{&s.Scenario, &s.Road.Profile} {
		if dir, err := filepath.Abs(dir); err == nil && filepath.IsAbs(*path) {
			if within, err := filepath.Rel(dir, *path); err == nil && filepath.IsLocal(within) {
				*path = filepath.ToSlash(within)
			}
		}
	}
	if s.Road.SlopeStore != "" { // the store changes, so a repeat must start from a copy
		s.Road.SlopeStore, s.Road.UpdateSlopeStore = earlierSlopesFile, false
	}
	content := bytes.NewBufferString(studyHeader)
	encoder := yaml.NewEncoder(content)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(s), encoder.Close())
	return content.Bytes(), err
}

// checkFolder allows an empty folder, one of the same study, and one of a study
// that failed before any run had finished.
func (p *Prepared) checkFolder(dir string, content []byte) error {
	info, err := os.Stat(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; %w", dir, ErrFolderTaken)
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) == 0 {
		return err
	}
	path := filepath.Join(dir, studyFile)
	earlier, _ := os.ReadFile(path) // if it cannot be read, the folder is not ours
	finished, _ := fs.Glob(os.DirFS(dir), runsDir+"/*/*/"+factsFile)
	switch {
	case bytes.Equal(earlier, content):
		return nil
	case len(finished) > 0:
		return fmt.Errorf("%s holds the results of a study with other settings; %w", dir, ErrFolderTaken)
	case !bytes.HasPrefix(earlier, []byte(studyHeader)) || sameFile(path, p.origin.file):
		return fmt.Errorf("%s holds other files; %w", dir, ErrFolderTaken)
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// unpack copies a scenario into a result folder. It does not overwrite
// a copy that the user has edited.
func unpack(files fs.FS, dir string) error {
	return fs.WalkDir(files, scenarioDir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		path := filepath.Join(dir, name)
		if entry.IsDir() {
			return os.MkdirAll(path, 0o777)
		}
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return keep(path, content, "the study's scenario")
	})
}

// keep writes a file, unless one that differs is there.
func keep(path string, content []byte, what string) error {
	if earlier, err := os.ReadFile(path); err == nil && !bytes.Equal(earlier, content) {
		return fmt.Errorf("%s differs from %s; %w", path, what, ErrFolderTaken)
	}
	return text.WriteFile(path, content)
}

// moveFiles moves a folder's content into another, over files of the same name.
func moveFiles(from, to string) error {
	err := fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(to, name), 0o777)
		}
		return os.Rename(filepath.Join(from, name), filepath.Join(to, name))
	})
	if err != nil {
		return err
	}
	return os.RemoveAll(from)
}
