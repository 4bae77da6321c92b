package study

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/sumo"
)

// Work makes one run of those that were submitted from a folder.
func Work(ctx context.Context, installation sumo.Installation, batch string, number int) error {
	var tasks []task
	if err := readJSON(filepath.Join(batch, tasksFile), &tasks); err != nil {
		return err
	}
	if number < 0 || number >= len(tasks) {
		return fmt.Errorf("%s has no task %d", batch, number)
	}
	t, dir := tasks[number], filepath.Dir(filepath.Dir(batch))
	if t.isDoneIn(dir) { // a shared file system may have hidden that from whoever submitted it again
		return nil
	}
	s, err := spec.Read(filepath.Join(dir, spec.FileName), nil)
	if err != nil {
		return err
	}
	if t.Point >= len(s.Points()) || !slices.Contains(s.Strategies, t.Strategy) {
		return errInputsChanged
	}
	prepared, err := Prepare(ctx, s.Points()[t.Point], installation, nil, false)
	if err != nil {
		return err
	}
	defer prepared.Close()
	point := prepared.points[0]
	if hashOf(point.hashInputs(t.Strategy), strconv.Itoa(t.Seed), "") != t.Inputs {
		return fmt.Errorf("%w, or differ on this node", errInputsChanged)
	}
	return point.perform(ctx, dir, t, nil, nil)
}
