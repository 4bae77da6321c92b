package resultdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/sumolog"
)

// readSUMOWarnings returns those in the log of a run. The result is nil if there is no log, as in an attached run.
func readSUMOWarnings(runDir string) ([]sumolog.Group, error) {
	log, err := os.Open(filepath.Join(runDir, sumolog.FileName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer log.Close()
	return sumolog.Read(log)
}

// addSUMOWarnings adds those of one run. An older run has them only in its log.
func (p *Point) addSUMOWarnings(strategy, runDir string, groups []sumolog.Group) (err error) {
	if groups == nil {
		groups, err = readSUMOWarnings(runDir)
	}
	p.LacksSUMOLog = p.LacksSUMOLog || groups == nil
	if p.SUMOWarnings == nil {
		p.SUMOWarnings = map[string][]sumolog.Group{}
	}
	for _, g := range groups {
		p.SUMOWarnings[strategy] = sumolog.Add(p.SUMOWarnings[strategy], g)
	}
	return err
}
