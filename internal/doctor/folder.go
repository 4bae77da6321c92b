package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

func checkFolder(name, dir, remedy string) Check {
	err := tryWriting(dir)
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	if err == nil {
		return Check{name, OK, dir + " is writable", ""}
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err // the name of the temporary file would confuse the user
	}
	return Check{name, Failed, fmt.Sprintf("cannot write to %s: %v", dir, err), remedy}
}

// tryWriting really writes, since permissions do not show a full or read-only disk.
func tryWriting(dir string) error {
	probe, err := os.MkdirTemp(dir, "slipstream-doctor-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(probe)
	return os.WriteFile(filepath.Join(probe, "probe"), []byte("probe"), 0o666)
}
