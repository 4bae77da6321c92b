package record

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"reflect"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

// rowGroup bounds the rows that wait in memory.
const rowGroup = 100_000

// parquetWriter writes the same values as a CSV file would hold, with nulls for its empty cells.
type parquetWriter[Row any] struct {
	columns []Column[Row]
	file    *os.File
	writer  *parquet.GenericWriter[any]
	rows    [1]parquet.Row
	err     error
}

func createParquet[Row any](path, name string, columns []Column[Row]) (Writer[Row], error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	// Every reader knows Snappy and the first version of pages.
	writer := parquet.NewGenericWriter[any](file, parquetSchema(name, columns),
		parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1), parquet.MaxRowsPerRowGroup(rowGroup))
	return &parquetWriter[Row]{columns: columns, file: file, writer: writer}, nil
}

// parquetSchema builds a struct type, because only a schema made from one keeps its columns in order.
func parquetSchema[Row any](name string, columns []Column[Row]) *parquet.Schema {
	fields := make([]reflect.StructField, len(columns))
	for i, c := range columns {
		fieldType, tag := reflect.TypeFor[*float64](), c.name
		if c.isText() {
			fieldType, tag = reflect.TypeFor[*string](), c.name+",dict"
		}
		fields[i] = reflect.StructField{
			Name: strings.ToUpper(c.name),
			Type: fieldType,
			Tag:  reflect.StructTag(`parquet:"` + tag + `"`),
		}
	}
	return parquet.NewSchema(name, parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface()))
}

func (w *parquetWriter[Row]) Add(row *Row) {
	values := w.rows[0][:0]
	for i := range w.columns {
		value, definitionLevel := w.columns[i].parquetValue(row), 1
		if value.IsNull() {
			definitionLevel = 0
		}
		values = append(values, value.Level(0, definitionLevel, i))
	}
	w.rows[0] = values
	_, err := w.writer.WriteRows(w.rows[:])
	w.err = cmp.Or(w.err, err)
}

func (w *parquetWriter[Row]) Close() error { return cmp.Or(w.err, w.writer.Close(), w.file.Close()) }

func (c *Column[Row]) parquetValue(row *Row) parquet.Value {
	if c.isText() {
		if s := c.text(row); s != "" {
			return parquet.ByteArrayValue([]byte(strings.ToValidUTF8(s, "\uFFFD")))
		}
	} else if x := c.number(row); !math.IsNaN(x) {
		return parquet.DoubleValue(cell.Round(x, c.decimals))
	}
	return parquet.NullValue()
}

// readParquet finds the columns by position, since a later release only adds columns at the end.
func readParquet[Row any](path string, columns []Column[Row], visit func(*Row)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	content, err := parquet.OpenFile(file, size)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}

	reader := parquet.NewReader(content)
	batch := make([]parquet.Row, 256)
	var row Row
	for err == nil {
		var count int
		count, err = reader.ReadRows(batch)
		for _, values := range batch[:count] {
			for i := range columns {
				switch c := &columns[i]; {
				case i >= len(values) || values[i].IsNull():
					c.clear(&row)
				case c.isText():
					c.setText(&row, string(values[i].ByteArray()))
				case c.setNumber != nil:
					c.setNumber(&row, values[i].Double())
				}
			}
			visit(&row)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
