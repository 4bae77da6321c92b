package cosim

import (
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
)

// logFile is a CSV file that grows with the run.
type logFile struct {
	file *os.File
	csv  *csv.Writer
}

func createLog(path string, columns []string) (*logFile, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	l := &logFile{file, csv.NewWriter(file)}
	l.add(columns...)
	return l, nil
}

func (l *logFile) add(cells ...string) {
	_ = l.csv.Write(cells) // the writer keeps its first error for close
}

// close does nothing to a log that was never opened.
func (l *logFile) close() error {
	if l == nil {
		return nil
	}
	l.csv.Flush()
	return errors.Join(l.csv.Error(), l.file.Close())
}

func (r *run) openLogs() (err error) {
	if r.trace, err = createTraces(r.Run.Dir, r.Parquet); err != nil {
		return err
	}
	if r.events, err = createLog(filepath.Join(r.Run.Dir, eventsFile), eventColumns); err != nil || !r.RecordTraffic {
		return err
	}
	r.traffic, err = createTrafficLog(r.Run.Dir, r.Network)
	return err
}

func (r *run) closeLogs() error {
	err := errors.Join(r.trace.close(), r.events.close())
	if r.traffic != nil {
		err = errors.Join(err, r.traffic.close(), r.writeCorridor())
	}
	return err
}
