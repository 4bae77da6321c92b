package experiment

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/resultdir"
	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// RunSlurmTask is the part of [Slurm] that runs on a node. It makes one run of the job array in the folder batch.
func RunSlurmTask(ctx context.Context, installation sumo.Installation, batch string, number int) error {
	tasks, err := resultdir.ReadJSON[[]resultdir.Task](filepath.Join(batch, tasksFile))
	if err != nil {
		return err
	}
	if number < 0 || number >= len(tasks) {
		return fmt.Errorf("%s has no task %d", batch, number)
	}
	t := tasks[number]
	dir := filepath.Dir(filepath.Dir(batch))
	if t.IsDoneIn(dir) { // a shared file system may have shown the run too late to whoever submitted it again
		return nil
	}

	study, err := spec.Read(filepath.Join(dir, spec.FileName), nil)
	if err != nil {
		return err
	}
	if t.Point >= len(study.Points()) || !slices.Contains(study.Strategies, t.Strategy) {
		return errInputsChanged
	}
	e, err := Prepare(ctx, study.Points()[t.Point], Options{SUMO: installation})
	if err != nil {
		return err
	}
	defer e.Close()
	p := e.points[0]
	if !p.inputs.Match(t) {
		return fmt.Errorf("%w, or differ on this node", errInputsChanged)
	}
	return p.perform(ctx, dir, t, simulator{}, nil)
}
