package study

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/traci"
)

// unfinishedDir holds the runs in progress, and those that failed until the study is run again.
const unfinishedDir = "unfinished"

var errInputsChanged = errors.New("the scenario's files, SUMO or this program changed after the study began")

// perform makes one run in a folder of its own, and moves that into place only when it is whole.
func (p *setup) perform(ctx context.Context, dir string, t task, attached *traci.Conn, progress func(float64)) (err error) {
	if err := ctx.Err(); err != nil && attached == nil {
		return err
	}
	work := filepath.Join(dir, unfinishedDir, t.Inputs[:8]+"-"+rand.Text()[:8])
	config := p.shared
	config.Run.Dir, config.Run.Seed, config.RecordTraffic = work, t.Seed, t.Seed == 1
	config.Control, config.Progress = p.ControlFor(t.Strategy), progress
	var result *cosim.Result
	if attached != nil {
		result, err = cosim.Attach(ctx, attached, config)
		err = explainHangUp(err)
	} else if result, err = cosim.Run(ctx, config); ctx.Err() != nil {
		return cmp.Or(os.RemoveAll(work), ctx.Err())
	}
	// SUMO reads its files as it goes, so they are checked after the run.
	if content, hashErr := p.hashContent(); hashErr != nil || content != p.content {
		return cmp.Or(hashErr, errInputsChanged)
	}
	if err != nil {
		return err
	}
	if err := cmp.Or(p.writeSlopes(work, result.Slopes), p.writeRun(work, t, result), syncFiles(work)); err != nil {
		return err
	}
	if err = move(work, filepath.Join(dir, t.Place)); err != nil && t.isDoneIn(dir) { // someone else was quicker
		return os.RemoveAll(work)
	}
	return err
}

// syncFiles puts a run on the disk, so that a power cut cannot leave it in place but empty.
func syncFiles(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(file.Sync(), file.Close())
	})
}
