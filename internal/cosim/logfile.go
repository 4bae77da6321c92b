package cosim

import (
	"encoding/csv"
	"errors"
	"os"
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

func (l *logFile) close() error {
	l.csv.Flush()
	return errors.Join(l.csv.Error(), l.file.Close())
}
