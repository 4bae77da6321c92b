// Package report presents results, as text for a terminal and as a page with figures.
// It holds all the wording of answers, notes and warnings.
package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

// table holds formatted cells, for a terminal or for the page.
type table struct {
	Title  string
	Header []string
	// Labels is the number of columns, from the left, that hold names and not numbers.
	Labels int
	Rows   [][]string
}

// addColumn appends a cell to each row.
func (t *table) addColumn(header string, cell func(row int) string) {
	t.Header = append(t.Header, header)
	for i := range t.Rows {
		t.Rows[i] = append(t.Rows[i], cell(i))
	}
}

// nonEmpty drops the tables that have no rows.
func nonEmpty(tables ...table) []table {
	return slices.DeleteFunc(tables, func(t table) bool { return t.Rows == nil })
}

func (t table) print(w io.Writer) {
	lines := append([][]string{t.Header}, t.Rows...)
	widths := make([]int, len(t.Header))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], uniseg.StringWidth(text))
		}
	}
	fmt.Fprintln(w, t.Title)
	for _, line := range lines {
		var out strings.Builder
		for i, text := range line {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(text))
			if i < t.Labels {
				out.WriteString("  " + text + padding)
			} else {
				out.WriteString("  " + padding + text)
			}
		}
		fmt.Fprintln(w, strings.TrimRight(out.String(), " "))
	}
	fmt.Fprintln(w)
}

// printList prints a titled list with its items wrapped, unless it is empty.
func printList(w io.Writer, title string, items []string) {
	const width = 100
	if len(items) == 0 {
		return
	}
	fmt.Fprintln(w, title)
	for _, item := range items {
		item, command, hasCommand := strings.Cut(item, commandMark)
		line := "  -"
		for word := range strings.FieldsSeq(item) {
			if uniseg.StringWidth(line+word) >= width {
				fmt.Fprintln(w, line)
				line = "   "
			}
			line += " " + word
		}
		fmt.Fprintln(w, line)
		if hasCommand {
			fmt.Fprintln(w, "      slipstream "+command)
		}
	}
	fmt.Fprintln(w)
}

// commandMark starts a command at the end of a list's item. That is printed unbroken, so that it can be copied.
const commandMark = "\nslipstream "
