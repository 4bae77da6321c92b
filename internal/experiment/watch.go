package experiment

import (
	"context"
	"os"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
)

// Replay is a finished run that can be shown again. It must be closed.
type Replay struct {
	*Experiment
	task resultdir.Task
}

// PrepareReplay takes the folder of one run. Its errors are like those of [Prepare].
func PrepareReplay(ctx context.Context, runDir string, options Options) (*Replay, error) {
	task, study, err := resultdir.LocateRun(runDir)
	if err != nil {
		return nil, err
	}
	e, err := Prepare(ctx, study, options)
	if err != nil {
		return nil, err
	}
	if !e.points[0].inputs.Match(task) {
		e.options.Log.Warn("the scenario's files, SUMO or this program may have changed since the run was made, " +
			"and then it goes differently now")
	}
	return &Replay{e, task}, nil
}

// Watch makes the run again in sumo-gui, which pauses at a time in s if that is above zero. No file is kept.
func (r *Replay) Watch(ctx context.Context, pause float64) error {
	work, err := os.MkdirTemp("", "slipstream-watch-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	_, err = simulator{gui: true, pause: pause}.simulate(ctx, r.points[0], r.task, work, nil)
	return err
}
