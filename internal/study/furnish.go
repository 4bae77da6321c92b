package study

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
)

// furnish writes what the study starts from. In a new folder study.yaml comes first, as that marks it as ours.
func (f *Folder) furnish(content []byte) error {
	path := filepath.Join(f.Dir, spec.FileName)
	earlier, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		earlier, err = content, text.WriteFile(path, content)
	}
	if err != nil {
		return err
	}
	if f.scratch != "" {
		if err := unpack(os.DirFS(f.scratch), f.Dir); err != nil {
			return err
		}
	}
	if first := f.points[0]; first.Road.SlopeStore != "" {
		if err := keep(filepath.Join(f.Dir, spec.EarlierSlopesFile), first.shared.EarlierSlopes.Bytes(), "what the slope store holds now"); err != nil {
			return err
		}
	}
	if bytes.Equal(earlier, content) {
		return nil
	}
	if err := f.retractResults(); err != nil {
		return err
	}
	return text.WriteFile(path, content)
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

// keep writes a file, unless one is there. That must be the same.
func keep(path string, content []byte, what string) error {
	earlier, err := os.ReadFile(path)
	if err != nil {
		return text.WriteFile(path, content)
	}
	return require(bytes.Equal(earlier, content), "%s differs from %s; %w", path, what, ErrFolderTaken)
}
