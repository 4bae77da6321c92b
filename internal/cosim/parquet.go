package cosim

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

const (
	parquetFile = "traces.parquet"
	// rowGroup bounds the rows that wait in memory.
	rowGroup = 100_000
)

// parquetLog holds the same values as the CSV file would, with nulls for its empty cells.
type parquetLog struct {
	file   *os.File
	writer *parquet.GenericWriter[any]
	rows   [1]parquet.Row
	err    error // the first
}

func createParquet(path string, columns []traceColumn) (*parquetLog, error) {
	// A schema keeps its columns in order only if it is made from a struct.
	fields := make([]reflect.StructField, len(columns))
	for i, c := range columns {
		fields[i] = reflect.StructField{Name: strings.ToUpper(c.name), Type: reflect.TypeFor[*float64](), Tag: reflect.StructTag(`parquet:"` + c.name + `"`)}
		if c.text != nil {
			fields[i].Type, fields[i].Tag = reflect.TypeFor[*string](), reflect.StructTag(`parquet:"`+c.name+`,dict"`)
		}
	}
	schema := parquet.NewSchema("traces", parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface()))
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	// Snappy and the first version of pages are what every reader knows.
	return &parquetLog{file: file, writer: parquet.NewGenericWriter[any](file, schema, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1), parquet.MaxRowsPerRowGroup(rowGroup))}, nil
}

func (l *parquetLog) add(columns []traceColumn) {
	row := l.rows[0][:0]
	for i, c := range columns {
		switch {
		case c.isEmpty():
			row = append(row, parquet.NullValue().Level(0, 0, i))
		case c.text != nil:
			row = append(row, parquet.ByteArrayValue([]byte(strings.ToValidUTF8(*c.text, "\uFFFD"))).Level(0, 1, i))
		default:
			row = append(row, parquet.DoubleValue(cell.Round(*c.number, c.decimals)).Level(0, 1, i))
		}
	}
	l.rows[0] = row
	_, err := l.writer.WriteRows(l.rows[:])
	l.err = cmp.Or(l.err, err)
}

func (l *parquetLog) close() error { return cmp.Or(l.err, l.writer.Close(), l.file.Close()) }

// readParquet fills the columns' fields with one row after another.
func readParquet(path string, columns []traceColumn, visit func()) error {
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
	reader, rows := parquet.NewReader(content), make([]parquet.Row, 256)
	for err == nil {
		var n int
		n, err = reader.ReadRows(rows)
		for _, row := range rows[:n] {
			for i, c := range columns { // a later release only adds columns at the end
				switch known := i < len(row) && !row[i].IsNull(); {
				case c.text != nil && known:
					*c.text = string(row[i].ByteArray())
				case c.text != nil:
					*c.text = ""
				case known:
					*c.number = row[i].Double()
				default:
					*c.number = math.NaN()
				}
			}
			visit()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
