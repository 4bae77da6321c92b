package cosim

import (
	"bufio"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// logFile is a CSV file that grows with the run. It holds what package cell and
// encoding/csv would write, but makes no string for a cell.
type logFile struct {
	file *os.File
	out  *bufio.Writer
	row  []byte // so far, with a comma after each cell
}

func createLog(path string, columns []string) (*logFile, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	l := &logFile{file: file, out: bufio.NewWriterSize(file, 64<<10)}
	for _, name := range columns {
		l.text(name)
	}
	l.endRow()
	return l, nil
}

func (l *logFile) text(s string) *logFile {
	s = cell.Text(s)
	if first, _ := utf8.DecodeRuneInString(s); unicode.IsSpace(first) || s == `\.` || strings.ContainsFunc(s, endsCell) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	l.row = append(append(l.row, s...), ',')
	return l
}

func endsCell(c rune) bool { return c == ',' || c == '"' || c == '\r' || c == '\n' }

func (l *logFile) number(x float64, decimals int) *logFile {
	if !math.IsNaN(x) {
		l.row = strconv.AppendFloat(l.row, cell.Round(x, decimals), 'f', -1, 64)
	}
	l.row = append(l.row, ',')
	return l
}

func (l *logFile) endRow() {
	l.row[len(l.row)-1] = '\n'
	_, _ = l.out.Write(l.row) // the writer keeps its first error for close
	l.row = l.row[:0]
}

// close does nothing to a log that was never opened.
func (l *logFile) close() error {
	if l == nil {
		return nil
	}
	return errors.Join(l.out.Flush(), l.file.Close())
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
