package cli

import (
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/sumo"
)

const sumoUsage = "SUMO's program or folder (default: from SUMO_HOME, then PATH)"

// simulatorFlags are those of every command that starts SUMO.
type simulatorFlags struct {
	path    string
	jobs    int
	timeout time.Duration
}

func (f *simulatorFlags) register(flags *pflag.FlagSet) {
	f.registerProgram(flags)
	flags.IntVar(&f.jobs, "jobs", runtime.GOMAXPROCS(0), "runs at a time; results do not depend on it")
}

// registerProgram leaves out --jobs, for a command that starts one SUMO at most.
func (f *simulatorFlags) registerProgram(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "sumo", "", sumoUsage)
	flags.DurationVar(&f.timeout, "sumo-timeout", sumo.DefaultTimeout,
		"how long SUMO may take to load, to make one step, or to end, before it is killed")
}

func (f *simulatorFlags) find() (sumo.Installation, error) {
	if f.jobs < 1 {
		return sumo.Installation{}, badInput{fmt.Errorf("--jobs must be 1 or more, not %d", f.jobs)}
	}
	if f.timeout <= 0 {
		err := fmt.Errorf("--sumo-timeout must be above zero, such as 90s or 2h, not %v", f.timeout)
		return sumo.Installation{}, badInput{err}
	}
	installation, err := sumo.Find(f.path)
	installation.Timeout = f.timeout
	if err != nil && f.path != "" {
		err = badInput{err}
	}
	return installation, err
}
