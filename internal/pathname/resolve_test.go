//go:build unix

package pathname

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("HOME", "/h/${A}")
	t.Setenv("A", "x")
	expect.NoError(t, os.WriteFile("${A}.csv", nil, 0o666))
	for path, want := range map[string]string{
		"~": "/h/${A}", "~/${A}/${A}": "/h/${A}/x/x", "~a/b~": "~a/b~", "$A/${UNSET_A}": "$A/${UNSET_A}",
		"${A}.csv": "${A}.csv",
	} {
		expect.Equal(t, path, Expand(path), want)
	}
}

func TestResolveFindsWhatTheSystemOpens(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	expect.NoError(t, err)
	expect.NoError(t, os.MkdirAll(root+"/real/deep", 0o777))
	expect.NoError(t, os.Symlink("real/deep", root+"/link"))
	for _, name := range []string{"real/a", "a", "only-here", "real/deep/b"} {
		expect.NoError(t, os.WriteFile(filepath.Join(root, name), nil, 0o666))
	}
	t.Chdir(root + "/link")
	for _, c := range []struct{ dir, path, want string }{
		{".", "../a", "real/a"},
		{"", "../a", "real/a"},
		{"..", "a", "real/a"},
		{root, "link/../a", "real/a"},
		{"elsewhere", root + "/link/../deep/../a", "real/a"},
		{root + "/link", "..", "real"},
		{".", "b", "link/b"},
		{".", "../only-here", "only-here"},
	} {
		expect.Equal(t, c.dir+" and "+c.path, Resolve(c.dir, c.path), filepath.Join(root, c.want))
	}
}
