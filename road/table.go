package road

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A table is a file of separated values below a header that describes a road.
type table struct {
	header
	line      int // of the header
	separator rune
	rows      []row
}

type row struct {
	line  int
	cells []string
}

func (r row) cell(c column) string {
	if c.index >= len(r.cells) {
		return ""
	}
	return r.cells[c.index]
}

// How many lines of titles and notes may stand above the header.
const maxPreamble = 200

func parseTable(content string) (table, error) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(content), "\n")
	// NumPy writes the header as a comment, but a true header comes first.
	for _, commented := range []bool{false, true} {
		for i, line := range lines[:min(len(lines), maxPreamble)] {
			if isComment(line) != commented {
				continue
			}
			for _, separator := range "\t;,| " {
				headings := split(strings.TrimLeft(line, "#/"), separator)
				h, err := parseHeader(headings)
				if err != nil {
					return table{}, fmt.Errorf("line %d: %w", i+1, err)
				}
				if h != nil {
					t := table{header: *h, line: i + 1, separator: separator}
					err := t.readRows(lines, headings)
					return t, err
				}
			}
		}
	}
	first := slices.IndexFunc(lines, func(line string) bool { return !isComment(line) && strings.TrimSpace(line) != "" })
	if first < 0 {
		return table{}, errors.New("it is empty; write a header such as distance_m,altitude_m and a row for each point")
	}
	return table{}, fmt.Errorf("line %d: found no header that names a distance and an altitude or a grade, in %.80q or below; write one such as distance_m,altitude_m or distance_km,grade_pct",
		first+1, lines[first])
}

func (t *table) readRows(lines, headings []string) error {
	for i := t.line; i < len(lines); i++ {
		if isComment(lines[i]) {
			continue
		}
		number, line := i+1, lines[i]
		// A note in quotes may run over several lines.
		for ; openQuote.MatchString(line) && strings.Count(line, `"`)%2 == 1; line += " " + lines[i] {
			if i++; i == len(lines) {
				return fmt.Errorf("line %d: a quotation mark is never closed; remove it", number)
			}
		}
		cells := split(line, t.separator)
		switch {
		case len(cells) == 0 || slices.Equal(cells, headings):
		case len(cells) > len(headings):
			return fmt.Errorf("line %d: there are %d values under %d headings; name every column, and use semicolons between numbers with decimal commas", number, len(cells), len(headings))
		default:
			if err := t.add(row{number, cells}); err != nil {
				return err
			}
		}
	}
	return nil
}

// add appends a row. Units in its cells, as in "2.5 %", move to their columns,
// which leaves nothing of a row of units below the header.
func (t *table) add(r row) error {
	var hasUnits, hasValues bool
	for i := range t.columns {
		c := &t.columns[i]
		cell := r.cell(*c)
		number := strings.TrimRightFunc(cell, func(r rune) bool { return !unicode.IsDigit(r) })
		if u := c.units[plain(cell[len(number):])]; u != 0 {
			if c.unit != 0 && c.unit != u {
				return fmt.Errorf("line %d: %q is not in the unit of the column %q; use one unit throughout", r.line, cell, c.heading)
			}
			c.unit, r.cells[c.index], hasUnits = u, number, true
		}
		hasUnits = hasUnits || cell == "-" // of a pure number
		hasValues = hasValues || number != ""
	}
	if hasValues || !hasUnits {
		t.rows = append(t.rows, r)
	}
	return nil
}

// A # starts no comment if it heads a column of row numbers, or is a spreadsheet's error such as #DIV/0!.
var notComment = regexp.MustCompile(`^#([,;]|N/A|NV\b|[A-Z/0]+[!?])`)

func isComment(line string) bool {
	line = strings.TrimLeft(line, " \t\"")
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "#") && !notComment.MatchString(line)
}

var (
	openQuote = regexp.MustCompile(`(^|[\t;,|] *)"`)
	// Between spaces, a unit in brackets belongs to the word before it.
	spacedCell = regexp.MustCompile(`"[^"]*"|\S+(\s+[(\[]\S*[)\]])?`)
)

// split returns a line's trimmed cells, without empty ones or a comment at the end.
func split(line string, separator rune) []string {
	if !strings.Contains(line, `"`) {
		line, _, _ = strings.Cut(line, " # ")
	}
	var cells []string
	switch {
	case separator == ' ':
		cells = spacedCell.FindAllString(line, -1)
	case strings.Contains(line, `"`):
		reader := csv.NewReader(strings.NewReader(strings.TrimRight(line, " ")))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
		cells, _ = reader.Read() // lazy quotes leave nothing to refuse
	default:
		cells = strings.Split(line, string(separator))
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(strings.TrimSpace(cell), `"`)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
