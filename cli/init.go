package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slipstream-sim/slipstream/internal/pathname"
	"github.com/slipstream-sim/slipstream/internal/scaffold"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

type initCommand struct {
	simulator simulatorFlags
	out       string
}

func newInitCommand() *cobra.Command {
	c := initCommand{simulator: simulatorFlags{jobs: 1}}
	cmd := &cobra.Command{
		Use:   "init SUMOCFG",
		Short: "Write a commented study file that is fitted to a scenario",
		Long: "Write a commented study file that is fitted to a scenario: its trucks, times, step length and roads.\n\n" +
			"The scenario is only read, and no file is overwritten.",
		Example: `  slipstream init my.sumocfg
  slipstream init a9/a9.sumocfg --out studies/a9.yaml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one SUMO configuration, as in: slipstream init my.sumocfg")
			}
			return nil
		},
		RunE: c.run,
	}
	cmd.Flags().StringVar(&c.out, "out", "study.yaml", "the `FILE` to write")
	c.simulator.registerProgram(cmd.Flags())
	return cmd
}

func (c *initCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkPaths(args[0]); err != nil {
		return badInput{err}
	}
	installation, err := c.simulator.find()
	if err != nil {
		return err
	}
	draft, err := scaffold.New(cmd.Context(), installation, args[0], filepath.Dir(c.out))
	if err != nil {
		return badInput{err}
	}
	if err := writeNew(c.out, draft.Text); err != nil {
		err = fmt.Errorf("%w; choose another file with --out", err)
		if errors.Is(err, fs.ErrExist) {
			return badInput{err}
		}
		return err
	}
	c.printNext(cmd.OutOrStdout(), draft)
	return nil
}

// checkPaths finds the simple mistakes before the scenario is read, which can take a while.
func (c *initCommand) checkPaths(config string) error {
	switch info, err := os.Stat(config); {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no file %s; give the path of a .sumocfg", config)
	case err != nil:
		return err
	case info.IsDir() || pathname.HasExtension(config, slices.Concat(spec.FileExtensions, spec.ProfileExtensions)...):
		return fmt.Errorf("%s is not a SUMO configuration; give the .sumocfg itself", config)
	case !pathname.HasExtension(c.out, ".yaml", ".yml"):
		return fmt.Errorf("--out must end in .yaml, by which run knows a study file; %q does not", c.out)
	}
	if pathname.Exists(c.out) {
		return fmt.Errorf("%s exists, and init never overwrites; remove it, or choose another file with --out", c.out)
	}
	return nil
}

// writeNew never overwrites a file, and removes its own if it cannot write all of it.
func writeNew(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // the write's error is the one that helps
	}
	return err
}

func (c *initCommand) printNext(out io.Writer, draft *scaffold.Draft) {
	fmt.Fprintf(out, "Wrote %s.\n", c.out)
	for _, warning := range draft.Warnings {
		fmt.Fprintln(out, "Note:", warning)
	}
	run := "slipstream run " + shellWord(c.out)
	if c.simulator.path != "" {
		run += " --sumo " + shellWord(c.simulator.path)
	}
	quick := run + " --seeds 1"
	if draft.QuickEnd > 0 {
		quick += fmt.Sprintf(" --end %.0f", draft.QuickEnd)
	}
	first := "Read its comments"
	if !draft.Runnable {
		first = "Settle which vehicles are trucks"
	}
	fmt.Fprintf(out, "\n%s, then take a first look:\n  %s\nand run the whole study:\n  %s\n", first, quick, run)
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:+-]+$`)

// shellWord makes a path safe to paste into this system's shell.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	switch {
	case plainWord.MatchString(filepath.ToSlash(path)):
		return path
	case runtime.GOOS == "windows":
		return `"` + path + `"`
	}
	return pathname.Quote(path)
}
