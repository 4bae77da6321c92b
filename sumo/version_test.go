//go:build unix

package sumo

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestVersion(t *testing.T) {
	ask := func(script string) (string, error) {
		dir := write(t, t.TempDir(), files{"sumo": "#!/bin/sh\n" + script})
		return Installation{Binary: filepath.Join(dir, "sumo")}.Version(t.Context())
	}
	for banner, want := range map[string]string{
		`Eclipse SUMO sumo Version 1.15.0\n Build features: GNU 12.2.0`: "1.15.0",
		`Eclipse SUMO sumo 1.24.0\r\n`:                                  "1.24.0",
		`Eclipse SUMO sumo Version v1_20_0+0123-abcdef`:                 "1.20.0+0123-abcdef",
		`wrapper 2.0.1\nSUMO Version 0.32.0`:                            "0.32.0",
	} {
		got, err := ask("printf '" + banner + "'")
		expect.NoError(t, err)
		expect.Equal(t, banner, got, want)
	}

	_, err := ask("echo Python 3.11.2")
	expect.Error(t, err, "Python 3.11.2", "check that it is the sumo program")
	_, err = ask("exit 3")
	expect.Equal(t, "exit status", asExitError(t, err).Status, 3)

	got, err := installed(t).Version(t.Context())
	expect.NoError(t, err)
	if !regexp.MustCompile(`^\d+\.\d+\.\d+`).MatchString(got) {
		t.Errorf("the installed SUMO has the version %q", got)
	}
}
