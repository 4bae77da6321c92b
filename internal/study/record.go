package study

import (
	"bytes"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/spec"
	"github.com/slipstream-sim/slipstream/internal/text"
)

// readRecord falls back on study.yaml, and reports whether that differs.
func readRecord(dir string) (content []byte, edited bool, err error) {
	visible, _, err := text.ReadFile(filepath.Join(dir, spec.FileName))
	if record, recordErr := os.ReadFile(filepath.Join(dir, recordFile)); recordErr == nil {
		return record, !bytes.Equal(record, visible), nil
	}
	return visible, false, err
}

// record notes the settings, once no run of other settings is left.
func (f *Folder) record() error {
	content := f.resolved(f.Dir)
	if earlier, _, _ := readRecord(f.Dir); !bytes.Equal(earlier, content) {
		if err := f.retractResults(); err != nil {
			return err
		}
	}
	return text.WriteFile(filepath.Join(f.Dir, recordFile), content)
}

// resolved returns the text of study.yaml for a result folder.
func (p *Prepared) resolved(dir string) []byte {
	points := make([]*spec.Study, len(p.points))
	for i, point := range p.points {
		points[i] = &point.Study
	}
	return p.study.Resolved(points, dir)
}
