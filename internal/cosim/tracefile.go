package cosim

import (
	"math"
	"os"
	"path/filepath"

	"github.com/slipstream-sim/slipstream/internal/cell"
)

const traceFile = "traces.csv"

// traceWriter writes to one of its two files.
type traceWriter struct {
	row     TracePoint
	columns []traceColumn // of row
	csv     *logFile
	parquet *parquetLog
}

func createTraces(dir string, asParquet bool) (w *traceWriter, err error) {
	w = &traceWriter{}
	w.columns = w.row.columns()
	if asParquet {
		w.parquet, err = createParquet(filepath.Join(dir, parquetFile), w.columns)
		return w, err
	}
	var names []string
	for _, c := range w.columns {
		names = append(names, c.name)
	}
	w.csv, err = createLog(filepath.Join(dir, traceFile), names)
	return w, err
}

func (w *traceWriter) add(p *TracePoint) {
	if w.row = *p; w.parquet != nil {
		w.parquet.add(w.columns)
		return
	}
	for _, c := range w.columns {
		if c.text != nil {
			w.csv.text(*c.text)
		} else {
			w.csv.number(*c.number, c.decimals)
		}
	}
	w.csv.endRow()
}

func (w *traceWriter) close() error {
	if w.parquet != nil {
		return w.parquet.close()
	}
	return w.csv.close()
}

// ReadTraces visits the rows of all trucks in the folder of a run, in order of time. A row is valid during its visit.
func ReadTraces(dir string, visit func(*TracePoint)) error {
	var p TracePoint
	columns := p.columns()
	if _, err := os.Stat(filepath.Join(dir, parquetFile)); err == nil {
		return readParquet(filepath.Join(dir, parquetFile), columns, func() { visit(&p) })
	}
	return cell.Read(filepath.Join(dir, traceFile), func(row *cell.Row) {
		for _, c := range columns {
			if c.text != nil {
				*c.text = row.Text(c.name)
			} else {
				*c.number = row.NumberIfAny(c.name)
			}
		}
		visit(&p)
	})
}

func (c traceColumn) isEmpty() bool {
	return c.text != nil && *c.text == "" || c.number != nil && math.IsNaN(*c.number)
}
