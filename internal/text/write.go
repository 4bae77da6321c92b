package text

import "os"

// WriteFile leaves either the whole file or none.
func WriteFile(path string, content []byte) error {
	partial := path + ".partial"
	if err := os.WriteFile(partial, content, 0o666); err != nil {
		_ = os.Remove(partial) // the write's error is the one that helps
		return err
	}
	return os.Rename(partial, path)
}
