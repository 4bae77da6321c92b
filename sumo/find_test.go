//go:build unix

package sumo

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestFind(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	expect.NoError(t, err)
	t.Chdir(write(t, root, files{
		"usr/bin/sumo": "", "usr/share/sumo/data/xsd/x": "",
		"built/bin/sumo": "", "built/bin/sumo-gui": "", "built/data/xsd/x": "",
		"bare/sumo": "", "empty/x": "",
		"venv/bin/sumo": "", "venv/lib/python3.11/site-packages/sumo/data/xsd/x": "",
	}))
	expect.NoError(t, os.Symlink("../../bin", "usr/share/sumo/bin"))
	at := func(binary, home string) Installation {
		return Installation{Binary: filepath.Join(root, binary), Home: filepath.Join(root, home)}
	}
	for _, c := range []struct {
		name, path, home string
		want             Installation
	}{
		{"PATH, laid out as by Debian", "", "", at("usr/bin/sumo", "usr/share/sumo")},
		{"Debian's SUMO_HOME", "", "usr/share/sumo", at("usr/share/sumo/bin/sumo", "usr/share/sumo")},
		{"SUMO_HOME before PATH", "", "built", at("built/bin/sumo", "built")},
		{"stale SUMO_HOME", "", "empty", at("usr/bin/sumo", "usr/share/sumo")},
		{"folder before SUMO_HOME", "built", "usr/share/sumo", at("built/bin/sumo", "built")},
		{"bin folder", "built/bin", "", at("built/bin/sumo", "built")},
		{"program", "built/bin/sumo-gui", "", at("built/bin/sumo-gui", "built")},
		{"pip's launcher", "venv/bin/sumo", "", at("venv/bin/sumo", "venv/lib/python3.11/site-packages/sumo")},
		{"program without data", "bare/sumo", "built", at("bare/sumo", "built")},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("PATH", filepath.Join(root, "usr/bin"))
			t.Setenv("SUMO_HOME", c.home)
			got, err := Find(c.path)
			expect.NoError(t, err)
			expect.Equal(t, "installation", got, c.want)
		})
	}
	t.Run("a wrong path is not passed over", func(t *testing.T) {
		t.Setenv("SUMO_HOME", "built")
		_, err := Find("empty")
		expect.Error(t, err, "empty", "--sumo")
	})
	t.Run("not installed", func(t *testing.T) {
		t.Setenv("PATH", "")
		t.Setenv("SUMO_HOME", "")
		_, err := Find("")
		expect.Error(t, err, "apt install sumo")
	})
}
