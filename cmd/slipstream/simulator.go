package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/pflag"

	"github.com/slipstream-sim/slipstream/sumo"
)

// simulatorFlags are those of every command that starts SUMO.
type simulatorFlags struct {
	path string
	jobs int
}

func (f *simulatorFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "sumo", "", "SUMO's program or folder (default: from SUMO_HOME, then PATH)")
	flags.IntVar(&f.jobs, "jobs", runtime.GOMAXPROCS(0), "runs at a time; results do not depend on it")
}

func (f *simulatorFlags) find() (sumo.Installation, error) {
	if f.jobs < 1 {
		return sumo.Installation{}, badInput{fmt.Errorf("--jobs must be 1 or more, not %d", f.jobs)}
	}
	installation, err := sumo.Find(f.path)
	if err != nil && f.path != "" {
		err = badInput{err}
	}
	return installation, err
}
