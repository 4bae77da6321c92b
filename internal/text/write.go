package text

import "os"

// Partial is added to the name of a file while it is being written.
const Partial = ".partial"

// WriteFile writes a file atomically: after a failure, the path holds no partial content.
func WriteFile(path string, content []byte) error {
	if err := os.WriteFile(path+Partial, content, 0o666); err != nil {
		_ = os.Remove(path + Partial) // the write's error is the one that helps
		return err
	}
	return os.Rename(path+Partial, path)
}
