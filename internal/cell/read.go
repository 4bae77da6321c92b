package cell

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
)

// Row is one row of a file that we wrote. It is valid during one visit.
type Row struct {
	columns, cells []string
	err            error
}

// Read visits each row below the header. A missing column or a bad number ends
// it with an error.
func Read(path string, visit func(*Row)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()

	reader := csv.NewReader(file)
	var row Row
	row.columns, row.err = reader.Read()
	reader.ReuseRecord = true
	for row.err == nil {
		if row.cells, row.err = reader.Read(); errors.Is(row.err, io.EOF) {
			return nil
		} else if row.err == nil {
			visit(&row)
		}
	}
	return fmt.Errorf("%s: %w", path, row.err)
}

// Text returns a cell as it was before [Text] wrote it.
func (r *Row) Text(column string) string {
	i := slices.Index(r.columns, column)
	if i < 0 {
		r.err = fmt.Errorf("it has no column %q", column)
		return ""
	}
	if s := r.cells[i]; s != "" && s[0] == '\'' && Text(s[1:]) == s {
		return s[1:]
	}
	return r.cells[i]
}

// Has reports whether the file has a column. One from an earlier release may not.
func (r *Row) Has(column string) bool { return slices.Contains(r.columns, column) }

// NumberIfAny is [Row.Number], but NaN if there is no such column.
func (r *Row) NumberIfAny(column string) float64 {
	if !r.Has(column) {
		return math.NaN()
	}
	return r.Number(column)
}

// Number returns NaN for an empty cell.
func (r *Row) Number(column string) float64 {
	s := r.Text(column)
	if s == "" {
		return math.NaN()
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil {
		r.err = fmt.Errorf("%q in column %q is not a number", s, column)
	}
	return x
}
