package table

import (
	"fmt"
	"slices"
	"strings"
)

// A record is a row as text: a cell for each column, less its unit.
type record struct {
	line  int
	cells []string
}

// readRecords reads the lines below the header. Units that it meets move to their columns.
func (h *header) readRecords(lines []string) ([]record, error) {
	var records []record
	last := slices.MaxFunc(h.columns, func(a, b Column) int { return a.index - b.index }).index
	widest := 0
	for next := h.line; next < len(lines); {
		number := next + 1
		if isComment(lines[next]) {
			next++
			continue
		}
		line, count := joinQuoted(lines[next:])
		if count == 0 {
			return nil, fmt.Errorf("line %d: a quotation mark is never closed; remove it", number)
		}
		next += count
		cells := cutComment(split(line, h.separator), last)
		if len(cells) == 0 || slices.Equal(cells, h.headings) {
			continue
		}
		widest = max(widest, len(cells))
		if widest > len(h.headings) {
			return nil, fmt.Errorf("line %d: there are %d values under %d headings; "+
				"name every column, and use semicolons between numbers with decimal commas", number, len(cells), len(h.headings))
		}
		picked := h.pick(cells)
		onlyUnits := h.holdsOnlyUnits(picked)
		if err := h.takeUnits(picked); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		if !onlyUnits {
			records = append(records, record{number, picked})
		}
	}
	// A word too many before the last column that counts would shift the columns.
	if h.separator == ' ' && last >= len(h.columns) && records != nil && widest < len(h.headings) {
		return nil, fmt.Errorf("line %d: spaces part it into %d headings, above %d values; "+
			"join a heading's words with _, or separate the columns with commas", h.line, len(h.headings), widest)
	}
	return records, nil
}

func (h *header) takeUnits(picked []string) error {
	for i, cell := range picked {
		c := &h.columns[i]
		number, unit := c.Quantity.cutUnit(cell)
		if unit == 0 {
			continue
		}
		if c.Unit != 0 && c.Unit != unit {
			return fmt.Errorf("%q is not in the unit of the column %q; use one unit throughout", cell, c.Heading)
		}
		c.Unit, picked[i] = unit, number
	}
	return nil
}

// cutComment ends a row at a # in or after the last cell that counts. Before that, it may be part of a note.
func cutComment(cells []string, last int) []string {
	for i := last; i < len(cells); i++ {
		if before, _, found := strings.Cut(cells[i], " #"); found {
			return append(cells[:i], strings.TrimSpace(before))
		}
	}
	return cells
}
