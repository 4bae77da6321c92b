package pathname

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

var variablePattern = regexp.MustCompile(`\$\{[^}]+\}`)

// Expand replaces ${NAME} by that environment variable, and a first part ~ by the home folder. A variable that is
// not set stays, so that an error about the path shows it. So does all of a path that exists as it is written.
func Expand(path string) string {
	if !strings.ContainsAny(path, "~$") || Exists(path) {
		return path
	}
	home := ""
	if rest, found := strings.CutPrefix(path, "~"); found && (rest == "" || os.IsPathSeparator(rest[0])) {
		if dir, err := os.UserHomeDir(); err == nil {
			home, path = dir, rest
		}
	}
	return home + variablePattern.ReplaceAllStringFunc(path, func(variable string) string {
		if value, set := os.LookupEnv(variable[len("${") : len(variable)-1]); set {
			return value
		}
		return variable
	})
}

// Resolve returns the absolute path of what a program in dir would open. Unlike [filepath.Join], it knows that ..
// after a symbolic link leads to the parent of the link's target. If nothing is there, it joins as that does.
func Resolve(dir, path string) string {
	const separator = string(filepath.Separator)
	whole, joined := path, filepath.Clean(path)
	if !filepath.IsAbs(path) {
		whole, joined = dir+separator+path, filepath.Join(dir, path)
		if dir == "" {
			whole = path
		}
	}
	joined, err := filepath.Abs(joined)
	if err != nil {
		return whole // There is no working folder, which opening the file will report.
	}
	// Windows itself drops the part before a .. without looking at it.
	last := strings.LastIndex(separator+whole+separator, separator+".."+separator)
	if last < 0 || runtime.GOOS == "windows" || !Exists(whole) || Same(whole, joined) && sameFolder(whole, joined) {
		return joined
	}
	if !filepath.IsAbs(whole) {
		work, _ := os.Getwd() // Abs has just found it.
		whole, last = work+separator+whole, last+len(work+separator)
	}
	parent, err := filepath.EvalSymlinks(whole[:last+len("..")])
	if err != nil {
		return joined
	}
	return filepath.Join(parent, whole[last+len(".."):])
}

// sameFolder reports whether two paths lie in one folder, where the files that they name in turn are looked for.
func sameFolder(a, b string) bool {
	first, _ := filepath.Split(a)
	second, _ := filepath.Split(b)
	return Same(first+".", second+".")
}
