package engine

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/slipstream-sim/slipstream/internal/units"
)

// quantity is what a column of a fuel map may hold. Names and units are squashed.
type quantity struct {
	label, example string
	names          []string
	units          map[string]float64 // in SI
	vectoUnit      string
}

var quantities = [...]quantity{
	{
		"engine speed", `"engine speed [rpm]", or in 1/min or rad/s`,
		[]string{"enginespeed", "speed", "engine", "n", ""},
		map[string]float64{"rpm": RPM, "1min": RPM, "min1": RPM, "rads": 1}, "rpm",
	},
	{
		"torque", `"torque [Nm]", or in kNm`,
		[]string{"enginetorque", "torque", "tq", "t", "m", ""},
		map[string]float64{"nm": 1, "knm": 1000}, "nm",
	},
	{
		"fuel", `"fuel consumption [g/h]", or in g/s, kg/h or kg/s`,
		[]string{"fuelconsumption", "fuelflow", "fuelrate", "fuel", "fc", ""},
		map[string]float64{"gh": units.Gram / units.Hour, "gs": units.Gram, "kgh": 1 / units.Hour, "kgs": 1}, "gh",
	},
}

// unit returns the unit of a heading that names the quantity, and otherwise 0.
// Only VECTO may leave out units: in its own files, or in headings such as <n>.
func (q quantity) unit(heading string, vecto bool) float64 {
	for _, name := range q.names {
		unit, named := strings.CutPrefix(squash(heading), name)
		if unit == "" && name != "" && (vecto || strings.HasPrefix(heading, "<")) {
			unit = q.vectoUnit
		}
		if factor := q.units[unit]; named && factor != 0 {
			return factor
		}
	}
	return 0
}

// squash keeps letters and digits, so that "Fuel [g/h]" equals "fuel_g_h".
func squash(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}

// mapHeader says how to read the rows below it.
type mapHeader struct {
	separator rune
	width     int
	columns   [len(quantities)]int
	units     [len(quantities)]float64
}

// parseHeader also returns how many of the quantities the line names.
func parseHeader(line string, separator rune, vecto bool) (h mapHeader, found int, err error) {
	cells := split(line, separator)
	h = mapHeader{separator: separator, width: len(cells)}
	for i, q := range quantities {
		for column, cell := range cells {
			switch unit := q.unit(cell, vecto); {
			case unit == 0:
			case h.units[i] != 0:
				err = fmt.Errorf("both %q and %q give the %s; remove one", cells[h.columns[i]], cell, q.label)
			default:
				h.columns[i], h.units[i] = column, unit
				found++
			}
		}
		if h.units[i] == 0 {
			err = fmt.Errorf("none of %q is the %s in a known unit; head its column %s", cells, q.label, q.example)
		}
	}
	return h, found, err
}

// findHeader skips titles, and returns the header with its line number.
// Lacking one, it explains the line that comes nearest.
func findHeader(lines []string, vecto bool) (mapHeader, int, error) {
	nearest := errors.New(`it has no header with units; begin it with "engine speed [rpm],torque [Nm],fuel consumption [g/h]"`)
	most := 0
	for i, line := range lines {
		for _, separator := range ",;\t" {
			h, found, err := parseHeader(line, separator, vecto)
			if err == nil {
				return h, i + 1, nil
			}
			if found > most {
				most, nearest = found, fmt.Errorf("line %d: %w", i+1, err)
			}
		}
	}
	return mapHeader{}, 0, nearest
}

// split returns a line's trimmed cells, without a comment or empty cells at the end.
func split(line string, separator rune) []string {
	if strings.HasPrefix(strings.TrimLeft(line, "\" \t"), "#") {
		return nil
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := reader.Read() // with lazy quotes, only an empty line fails
	for i, cell := range cells {
		cell, _, commented := strings.Cut(cell, " #")
		if cells[i] = strings.TrimSpace(cell); commented {
			cells = cells[:i+1]
			break
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func parsePoints(content, path string) ([]mapPoint, error) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content), "\n")
	header, headerLine, err := findHeader(lines, strings.EqualFold(filepath.Ext(path), ".vmap"))
	if err != nil {
		return nil, err
	}
	var points []mapPoint
	var numbers numberReader
	for i := headerLine; i < len(lines); i++ {
		cells := split(lines[i], header.separator)
		if len(cells) == 0 {
			continue
		}
		values, err := header.values(cells, &numbers)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		points = append(points, mapPoint{speed: values[0], torque: values[1], flow: values[2], line: i + 1})
	}
	return points, nil
}

// values returns a row's quantities in SI.
func (h mapHeader) values(cells []string, numbers *numberReader) (values [len(quantities)]float64, err error) {
	if len(cells) > h.width || len(cells) <= slices.Max(h.columns[:]) {
		return values, fmt.Errorf("it has %d cells and the header %d; fill each column once, with %q between them, or begin a comment with #",
			len(cells), h.width, h.separator)
	}
	for i, column := range h.columns {
		x, err := numbers.read(cells[column])
		if err != nil {
			return values, fmt.Errorf("the %s %w", quantities[i].label, err)
		}
		values[i] = x * h.units[i]
	}
	return values, nil
}

// numberReader reads decimal points or decimal commas, but not both in one file,
// where one of them would separate thousands.
type numberReader struct{ points, commas bool }

var plainNumber = strings.NewReplacer(",", ".", "−", "-")

func (r *numberReader) read(cell string) (float64, error) {
	x, err := strconv.ParseFloat(plainNumber.Replace(cell), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number; write it like 1234.5, without a unit or thousands separators", cell)
	}
	r.points = r.points || strings.Contains(cell, ".")
	r.commas = r.commas || strings.Contains(cell, ",")
	if r.points && r.commas {
		return 0, fmt.Errorf("%q has another decimal mark than the numbers before it; use one mark, and no thousands separators", cell)
	}
	return x, nil
}
