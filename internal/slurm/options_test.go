package slurm

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestMain(m *testing.M) { expect.Seeded(m) }

func TestRefusedOptions(t *testing.T) {
	t.Setenv("PATH", t.TempDir()) // An option that slips through must not reach a real cluster.
	for option, want := range map[string]string{
		"--array=1-3": "leave out --array",
		"-a1-3":       "leave out --array",
		"--wrap=true": "leave out --wrap",
		"--wait":      "leave out --wait",
		"-vW":         "leave out --wait",
		"--out=x":     "leave out --output",
		"-e":          "leave out --error",
		"--test-only": "leave out --test-only",
		"short":       "one word",
		"":            "one word",
		":":           "one word",
		"--":          "one word",
	} {
		_, err := Array{Dir: t.TempDir(), Command: []string{"true"}, Tasks: 1, Options: []string{option}}.Submit(t.Context())
		expect.Error(t, err, option, want)
	}
}

func TestAcceptedOptions(t *testing.T) {
	for _, option := range []string{
		"--partition=short", "-plow", "-vH", "--wait-all-nodes=1", "--comment=--wrap", "--exclusive",
	} {
		expect.NoError(t, checkOption(option))
	}
}
