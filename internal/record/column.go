// Package record defines the files that a run leaves behind.
// Each file has one [Table] of columns, which serves both to write it and to read it.
//
// Users' programs read these files, so a new column goes at the end of its table.
// It must be [Column.Optional], because the files of earlier releases lack it.
package record

import (
	"math"
	"strconv"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// Column ties a column of a file to a part of a Row. It holds either numbers or texts.
type Column[Row any] struct {
	name     string
	optional bool

	number    func(*Row) float64
	setNumber func(*Row, float64)
	decimals  int

	text    func(*Row) string
	setText func(*Row, string)
}

// Number returns the column of a numeric field. NaN is written as an empty cell.
func Number[Row any](name string, decimals int, field func(*Row) *float64) Column[Row] {
	get := func(r *Row) float64 { return *field(r) }
	set := func(r *Row, x float64) { *field(r) = x }
	return Computed(name, decimals, get, set)
}

// Computed returns a numeric column that is no field of its own. With a nil set, reading skips it.
func Computed[Row any](name string, decimals int, get func(*Row) float64, set func(*Row, float64)) Column[Row] {
	return Column[Row]{name: name, decimals: decimals, number: get, setNumber: set}
}

// Count returns the column of a whole number.
func Count[Row any](name string, field func(*Row) *int) Column[Row] {
	get := func(r *Row) float64 { return float64(*field(r)) }
	set := func(r *Row, x float64) {
		if math.IsNaN(x) {
			x = 0
		}
		*field(r) = int(x)
	}
	return Computed(name, 0, get, set)
}

// Text returns the column of a text field. It is written so that no spreadsheet runs it as a formula.
func Text[Row any, S ~string](name string, field func(*Row) *S) Column[Row] {
	return Column[Row]{
		name:    name,
		text:    func(r *Row) string { return string(*field(r)) },
		setText: func(r *Row, s string) { *field(r) = S(s) },
	}
}

// Flag returns a column that holds "true" or "false".
func Flag[Row any](name string, field func(*Row) *bool) Column[Row] {
	return Column[Row]{
		name:    name,
		text:    func(r *Row) string { return strconv.FormatBool(*field(r)) },
		setText: func(r *Row, s string) { *field(r) = s == "true" },
	}
}

// Optional lets a file lack the column. Its numbers then read as NaN, and its texts as empty.
func (c Column[Row]) Optional() Column[Row] {
	c.optional = true
	return c
}

func (c *Column[Row]) isText() bool { return c.text != nil }

func (c *Column[Row]) read(from *cell.Row, into *Row) {
	switch {
	case c.optional && !from.Has(c.name):
		c.clear(into)
	case c.isText():
		c.setText(into, from.Text(c.name))
	case c.setNumber != nil:
		c.setNumber(into, from.Number(c.name))
	}
}

// clear gives a row the value of an empty cell.
func (c *Column[Row]) clear(row *Row) {
	if c.isText() {
		c.setText(row, "")
	} else if c.setNumber != nil {
		c.setNumber(row, math.NaN())
	}
}
