package cell

import (
	"bytes"
	"encoding/csv"
)

// Table builds a CSV file in memory.
type Table struct {
	text bytes.Buffer
	csv  *csv.Writer
}

// NewTable starts a table with its header.
func NewTable(columns ...string) *Table {
	t := &Table{}
	t.csv = csv.NewWriter(&t.text)
	t.Add(columns...)
	return t
}

// Add appends a row.
func (t *Table) Add(cells ...string) {
	_ = t.csv.Write(cells) // writing to memory cannot fail
}

// Bytes returns the file's content.
func (t *Table) Bytes() []byte {
	t.csv.Flush()
	return t.text.Bytes()
}
