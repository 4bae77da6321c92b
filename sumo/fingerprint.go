package sumo

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Fingerprint returns a hash of the scenario's options and of all the files that
// SUMO reads for it, as they are now. Where the files lie makes no difference.
func (s *Scenario) Fingerprint() (string, error) {
	hash := sha256.New()
	inputs := []string{s.Config}
	for _, name := range slices.Sorted(maps.Keys(s.options)) {
		switch o := s.options[name]; {
		case o.kind == inputOption:
			fmt.Fprintln(hash, name, len(o.paths))
			inputs = append(inputs, o.paths...)
		case o.kind == outputOption || name == "output-prefix" || name == "output-suffix":
			// The value is left out, because it may hold the time of day.
			fmt.Fprintln(hash, name)
		default:
			fmt.Fprintf(hash, "%s %q\n", name, o.value)
		}
	}
	for _, input := range append(inputs, s.survey.inputs...) {
		if target, err := filepath.EvalSymlinks(input); err == nil {
			input = target
		}
		err := filepath.WalkDir(input, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			return hashFile(hash, path)
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // a missing file is for SUMO to judge
			return "", err
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func hashFile(hash io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	size, err := io.Copy(hash, file)
	fmt.Fprintln(hash, size)
	return err
}
