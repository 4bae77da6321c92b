package record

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
	"github.com/slipstream-sim/slipstream/internal/text"
)

// Table is the layout of a CSV file.
type Table[Row any] struct {
	File    string
	Columns []Column[Row]
}

// Write puts the whole file into a folder. A reader never sees it half written.
func (t Table[Row]) Write(dir string, rows []Row) error {
	content := t.appendHeader(nil)
	for i := range rows {
		content = t.appendRow(content, &rows[i])
	}
	return text.WriteFile(filepath.Join(dir, t.File), content)
}

// Read visits the rows of the file in a folder. The next row overwrites the one visited.
func (t Table[Row]) Read(dir string, visit func(*Row)) error {
	var row Row
	return cell.Read(filepath.Join(dir, t.File), func(cells *cell.Row) {
		for i := range t.Columns {
			t.Columns[i].read(cells, &row)
		}
		visit(&row)
	})
}

// Writer takes the rows of a file one by one. It keeps its first error for Close.
type Writer[Row any] interface {
	Add(*Row)
	Close() error
}

// Create starts the file in a folder, for rows that are too many to keep in memory.
func (t Table[Row]) Create(dir string) (Writer[Row], error) {
	file, err := os.Create(filepath.Join(dir, t.File))
	if err != nil {
		return nil, err
	}
	w := &csvWriter[Row]{table: t, file: file, out: bufio.NewWriterSize(file, 64<<10)}
	_, _ = w.out.Write(t.appendHeader(nil)) // Flush reports any error.
	return w, nil
}

type csvWriter[Row any] struct {
	table Table[Row]
	file  *os.File
	out   *bufio.Writer
	line  []byte
}

func (w *csvWriter[Row]) Add(row *Row) {
	w.line = w.table.appendRow(w.line[:0], row)
	_, _ = w.out.Write(w.line) // Flush reports any error.
}

func (w *csvWriter[Row]) Close() error { return errors.Join(w.out.Flush(), w.file.Close()) }

func (t Table[Row]) appendHeader(line []byte) []byte {
	for _, c := range t.Columns {
		line = append(appendText(line, c.name), ',')
	}
	line[len(line)-1] = '\n'
	return line
}

// appendRow writes what encoding/csv would, but makes no string for a number.
// Traces have millions of cells.
func (t Table[Row]) appendRow(line []byte, row *Row) []byte {
	for i := range t.Columns {
		c := &t.Columns[i]
		if c.isText() {
			line = appendText(line, c.text(row))
		} else if x := c.number(row); !math.IsNaN(x) {
			line = strconv.AppendFloat(line, cell.Round(x, c.decimals), 'f', -1, 64)
		}
		line = append(line, ',')
	}
	line[len(line)-1] = '\n'
	return line
}

func appendText(line []byte, s string) []byte {
	s = cell.Text(s)
	first, _ := utf8.DecodeRuneInString(s)
	if unicode.IsSpace(first) || s == `\.` || strings.ContainsFunc(s, endsCell) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(line, s...)
}

func endsCell(c rune) bool { return c == ',' || c == '"' || c == '\r' || c == '\n' }
