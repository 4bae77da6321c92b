// Package study lets a Go program do what "slipstream run" does: load a study, run it, and read its results.
// The results and the files are the same as the command's.
//
//	s, err := study.Load("my.sumocfg", "seeds=10", "sweep.trucks.share=0.5,1")
//	...
//	results, err := s.Run(ctx, study.Options{Out: "my-results"})
//	...
//	for _, change := range results.Changes {
//		...
//	}
//
// To try a controller of your own, give it to [github.com/slipstream-sim/slipstream/platoon.Register]
// before you load a study that names it. For Slurm, sumo-gui or an attached SUMO, let your program call
// [github.com/slipstream-sim/slipstream/cli.Main] instead.
//
// Errors are written for people, and may name the command's flags: --set stands for an override,
// and --out for [Options.Out].
package study

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"runtime"

	"github.com/slipstream-sim/slipstream/internal/experiment"
	"github.com/slipstream-sim/slipstream/internal/report"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// Study holds the settings of a study. It comes from [Load], never changes, and may be run any number of times.
type Study struct {
	settings *spec.Study
}

// Load reads a study and checks its keys. It needs no SUMO; the scenario is checked by [Study.Run].
//
// The source is a study file, a SUMO configuration, a road profile, a result folder, or the name of a
// built-in study such as "lane-drop".
//
// An override is KEY=VALUE with any key of a study file, as in "platoon.time_gap=0.8" or
// "strategies=cruise,platoon". To run the study for several values of a key, write "sweep." before
// the key, as in "sweep.platoon.time_gap=0.8,1.2". Of two overrides of one key, the later wins.
func Load(source string, overrides ...string) (*Study, error) {
	settings, err := spec.Read(source, overrides)
	if err != nil {
		return nil, err
	}
	return &Study{settings}, nil
}

// Options says where a study is run. None of them affects its results, except for the choice of SUMO.
type Options struct {
	// Out is the result folder. It must be new, empty, or hold the same study, whose finished runs are then kept.
	// If Out is empty, the study gets a folder under "results" in the working folder.
	Out string
	// Jobs is the number of runs at a time. Zero means one for each processor.
	Jobs int
	// SUMO is SUMO's program or its folder. If it is empty, SUMO is sought through SUMO_HOME and then PATH.
	SUMO string
	// Progress, if not nil, is told which share of the runs is done, from 0 to 1. It is called from other
	// goroutines, but never twice at once. It starts again from 0 when seeds are added to reach a precision.
	Progress func(share float64)
	// Log, if not nil, is told how many runs are made, and when earlier runs no longer fit the study.
	Log *slog.Logger
}

// Run runs every strategy for every seed, at every point of the sweep. It writes the tables and
// the report into the result folder, and returns the results.
//
// If the context ends or a run fails, the finished runs are kept, and a later call with the same
// folder makes only the rest. Runs are kept only for the same build of the calling program, so
// the results of an edited controller never mix with older ones.
func (s *Study) Run(ctx context.Context, options Options) (*Results, error) {
	if options.Jobs < 0 {
		return nil, fmt.Errorf("Options.Jobs must be zero or more, not %d", options.Jobs)
	}
	installation, err := sumo.Find(options.SUMO)
	if err != nil {
		return nil, err
	}
	prepared, err := experiment.Prepare(ctx, s.settings, experiment.Options{
		SUMO:     installation,
		Runner:   experiment.Local{Jobs: cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))},
		Progress: options.Progress,
		Log:      options.Log,
	})
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	outcome, err := prepared.Run(ctx, options.Out)
	if err != nil {
		return nil, err
	}
	if _, err := report.WritePage(outcome); err != nil {
		return nil, err
	}
	return newResults(outcome), nil
}
