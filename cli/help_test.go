package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	var check func(cmd *cobra.Command)
	check = func(cmd *cobra.Command) {
		if !cmd.Hidden && !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for line := range strings.Lines(cmd.Example) {
			_, line, _ = strings.Cut(line, "slipstream ")
			words := strings.Fields(line[:strings.IndexAny(line+"#", "#|)")])
			called, rest, err := newRootCommand(io.Discard).Find(words)
			expect.NoError(t, err)
			if err = called.ParseFlags(rest); err == nil {
				err = called.ValidateArgs(called.Flags().Args())
			}
			if err != nil {
				t.Errorf("slipstream %s: %v", line, err)
			}
		}
		for _, child := range cmd.Commands() {
			check(child)
		}
	}
	check(newRootCommand(io.Discard))
}

func TestCompletionOffersWhatCommandsAccept(t *testing.T) {
	profile := filepath.Join(t.TempDir(), "level.csv")
	expect.NoError(t, os.WriteFile(profile, []byte("distance_m,altitude_m\n0,0\n1000,0\n"), 0o666))
	offers := map[string][]string{"--engine": spec.EngineNames()}
	for flag, key := range flagKeys {
		offers["--"+flag] = spec.Choices(key)
	}
	for flag, offered := range offers {
		root := newRootCommand(io.Discard)
		root.SetArgs([]string{"plan", "road", profile, "--gears", "--masses", "40,40", flag, "unknown"})
		_, accepted, _ := strings.Cut(fmt.Sprint(root.Execute()), "one of: ")
		expect.Equal(t, flag, offered, strings.Split(accepted, ", "))
	}
}
