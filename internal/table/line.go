package table

import (
	"encoding/csv"
	"regexp"
	"strings"
)

var (
	// A # starts no comment if it heads a column of row numbers, or is a spreadsheet's error such as #DIV/0!.
	notComment = regexp.MustCompile(`^#([,;]|N/A|NV\b|[A-Z/0]+[!?])`)
	openQuote  = regexp.MustCompile(`(^|[\t;,|] *)"`)
	// Between spaces, a unit in brackets belongs to the word before it.
	spacedCell = regexp.MustCompile(`"[^"]*"|\S+(\s+[(\[]\S*[)\]])?`)
)

func isComment(line string) bool {
	line = strings.TrimLeft(line, " \t\"")
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "#") && !notComment.MatchString(line)
}

// joinQuoted returns the first row, which spans several lines if a quoted cell has line breaks, and the number of
// its lines. That number is zero if the quotation mark is never closed.
func joinQuoted(lines []string) (line string, count int) {
	if strings.Count(lines[0], `"`)%2 == 0 || !openQuote.MatchString(lines[0]) {
		return lines[0], 1
	}
	for i, length := 1, len(lines[0]); i < len(lines) && length <= maxLineLength; i++ {
		if strings.Count(lines[i], `"`)%2 == 1 {
			return strings.Join(lines[:i+1], " "), i + 1
		}
		length += len(lines[i]) + 1
	}
	return "", 0
}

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
		reader.Comma = separator
		reader.LazyQuotes = true
		reader.TrimLeadingSpace = separator != '\t'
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
