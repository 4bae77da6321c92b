//go:build unix

package doctor

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/sumotest"
	"github.com/slipstream-sim/slipstream/sumo"
)

type checks map[string]Check

// examine also wants every fault to have a remedy, and the verdict to agree with the checks.
func examine(t *testing.T, d Doctor) checks {
	t.Helper()
	if d.Timeout == 0 {
		d.Timeout = DefaultTimeout
	}
	made := checks{}
	failed := false
	healthy := d.Examine(t.Context(), func(c Check) {
		made[c.Name] = c
		failed = failed || c.Status == Failed
		expect.Equal(t, c.Name+" has a remedy", c.Remedy != "", c.Status != OK)
	})
	expect.Equal(t, "healthy", healthy, !failed)
	return made
}

func (made checks) want(t *testing.T, name string, status Status, parts ...string) {
	t.Helper()
	c := made[name]
	if c.Status != status {
		t.Errorf("%s: got %+v, want %s", name, c, status)
	}
	for _, part := range parts {
		if !strings.Contains(c.Finding+" "+c.Remedy, part) {
			t.Errorf("%s: got %+v, want it to say %q", name, c, part)
		}
	}
}

// isolate gives a test its own working and temporary folders, and returns the real SUMO.
func isolate(t *testing.T) sumo.Installation {
	t.Helper()
	in, err := sumo.Find(sumotest.Binary(t, "sumo"))
	expect.NoError(t, err)
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", t.TempDir())
	t.Setenv("SUMO_HOME", in.Home)
	return in
}

// standIn makes an installation whose program is a shell script, and returns its folder.
func standIn(t *testing.T, script string, schemas ...string) string {
	t.Helper()
	home := t.TempDir()
	files := map[string]string{"bin/sumo": "#!/bin/sh\n" + script}
	for _, name := range schemas {
		files["data/xsd/"+name+"_file.xsd"] = ""
	}
	for name, content := range files {
		path := filepath.Join(home, name)
		expect.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		expect.NoError(t, os.WriteFile(path, []byte(content), 0o777))
	}
	return home
}

func TestRealSUMOPassesAndLeavesNothing(t *testing.T) {
	in := isolate(t)
	made := examine(t, Doctor{SUMO: in.Binary})
	for _, name := range []string{
		"SUMO", "start", "version", "SUMO_HOME", "schemas", "temporary folder", "working folder",
	} {
		made.want(t, name, OK)
	}
	made.want(t, "trial run", OK, "54 km/h")
	for _, dir := range []string{".", os.TempDir()} {
		left, err := os.ReadDir(dir)
		expect.NoError(t, err)
		expect.Equal(t, "files left in "+dir, len(left), 0)
	}
}

func TestFaultyPrograms(t *testing.T) {
	genuine := `exec '` + isolate(t).Binary + `' "$@"`
	when := func(argument, action string) string {
		return `case "$*" in *` + argument + `*) ` + action + `;; esac; ` + genuine
	}
	for _, c := range []struct {
		name, script, check string
		status              Status
		says                string
		timeout             time.Duration
	}{
		{"lacks a library", "exit 127", "start", Failed, "lack a library", 0},
		{"crashes", "kill -SEGV $$", "start", Failed, "segmentation fault", 0},
		{"is another program", "echo hello", "start", Failed, `"hello"`, 0},
		{"hangs at once", "sleep 60", "start", Failed, "no answer within 100ms", 100 * time.Millisecond},
		{"is too old", "echo Eclipse SUMO sumo Version 1.8.0", "version", Failed, "older than 1.15", 0},
		{
			"is newer", when("--version", "echo Eclipse SUMO sumo v1_20_0+0123-abcdef; exit"), "version",
			OK, "tested with 1.15, 1.28, 1.29", 0,
		},
		{"is a new major release", when("--version", "echo Eclipse SUMO sumo 2.0.0; exit"), "version", OK, "2.0.0", 0},
		{"never serves TraCI", when("--remote-port", "sleep 60"), "trial run", Failed, "firewall", time.Second},
		{"fails in a run", when("--remote-port", "echo Error: out of order; exit 1"), "trial run", Failed, "out of order", 0},
		{
			"loses its trips", when("--remote-port",
				strings.TrimPrefix(genuine, "exec ")+"; rm -f .trips*; exit"), "trial run", Failed, "trip output", 0,
		},
		{"has no sumo-gui", genuine, "sumo-gui", Warning, "only --gui", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			made := examine(t, Doctor{SUMO: standIn(t, c.script), Timeout: c.timeout})
			made.want(t, c.check, c.status, c.says)
			if c.status != Failed {
				made.want(t, "trial run", OK)
			}
		})
	}
}

func TestMissingSUMO(t *testing.T) {
	isolate(t)
	t.Setenv("PATH", "")
	t.Setenv("SUMO_HOME", "")
	for system, remedy := range map[string]string{
		"linux": "apt install", "darwin": "macOS installer", "windows": "Windows installer",
	} {
		made := examine(t, Doctor{OS: system})
		made.want(t, "SUMO", Failed, remedy)
		made.want(t, "working folder", OK)
		expect.Equal(t, "checks made", len(made), 3)
	}
	examine(t, Doctor{SUMO: "nowhere"}).want(t, "SUMO", Failed, "Correct --sumo")
	expect.NoError(t, os.WriteFile("sumo", nil, 0o666))
	examine(t, Doctor{SUMO: "sumo"}).want(t, "SUMO", Failed, "chmod +x")
}

func TestHomeAndSchemas(t *testing.T) {
	isolate(t)
	whole := standIn(t, "", "routes", "additional", "net")
	other := standIn(t, "", "routes", "additional", "net")
	bare, partial := standIn(t, ""), standIn(t, "", "routes")
	t.Setenv("PATH", filepath.Join(whole, "bin"))
	for _, c := range []struct {
		name, program, home, system, check string
		status                             Status
		says                               string
	}{
		{"fits", "", whole, "linux", "SUMO_HOME", OK, whole},
		{"unset", "", "", "linux", "SUMO_HOME", Warning, "export SUMO_HOME='" + whole + "' to ~/.profile"},
		{"unset on macOS", "", "", "darwin", "SUMO_HOME", Warning, "~/.zprofile"},
		{"unset on Windows", "", "", "windows", "SUMO_HOME", Warning, `setx SUMO_HOME "` + whole + `"`},
		{"points nowhere", "", "nowhere", "linux", "SUMO_HOME", Warning, "nowhere is not a folder"},
		{"points at bin", "", filepath.Join(whole, "bin"), "linux", "SUMO_HOME", Warning, "holds neither"},
		{"another installation", whole, other, "linux", "SUMO_HOME", Warning, "another installation"},
		{"lends its data to another", bare, other, "linux", "SUMO_HOME", Warning, "another installation"},
		{"differs from PATH", "", other, "linux", "SUMO_HOME", Warning, "the one on PATH"},
		{"no schemas", bare, "", "linux", "schemas", Warning, "sumo-tools"},
		{"some schemas", partial, partial, "linux", "schemas", Warning, "additional_file.xsd is missing"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("SUMO_HOME", c.home)
			examine(t, Doctor{SUMO: c.program, OS: c.system}).want(t, c.check, c.status, c.says)
		})
	}
}

// The folders are missing rather than locked, since root may write anywhere.
func TestUnwritableFolders(t *testing.T) {
	in := isolate(t)
	working, err := os.Getwd()
	expect.NoError(t, err)
	expect.NoError(t, os.Remove(working))
	expect.NoError(t, os.Remove(os.TempDir()))
	made := examine(t, Doctor{SUMO: in.Binary})
	made.want(t, "temporary folder", Failed, os.TempDir(), "TMPDIR")
	made.want(t, "working folder", Failed, "--out")
}

func TestAnInterruptionIsNoFinding(t *testing.T) {
	in := isolate(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var names []string
	healthy := Doctor{SUMO: in.Binary, Timeout: DefaultTimeout}.Examine(ctx, func(c Check) {
		names = append(names, c.Name)
		cancel()
	})
	expect.Equal(t, "healthy", healthy, false)
	expect.Equal(t, "checks", names, []string{"SUMO"})
}
