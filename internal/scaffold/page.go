package scaffold

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	pageWidth = 100
	// longestList is the number of names from which a list is more hindrance than help.
	longestList = 12
)

// A page is a YAML file being written. Prose follows "# " and examples follow
// a bare "#", so that deleting one character turns an example on.
type page struct {
	text     bytes.Buffer
	indent   string
	warnings []string
}

func (p *page) blank() { p.text.WriteByte('\n') }

func (p *page) section(title string) {
	p.indent = ""
	p.blank()
	p.set("# --- %s ---", title)
}

func (p *page) set(format string, args ...any) {
	fmt.Fprintln(&p.text, p.indent+fmt.Sprintf(format, args...))
}

func (p *page) example(format string, args ...any) { p.set("#"+format, args...) }

func (p *page) note(format string, args ...any) {
	line := "#"
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		if line != "#" && len(p.indent+line+" "+word) > pageWidth {
			p.set("%s", line)
			line = "#"
		}
		line += " " + word
	}
	p.set("%s", line)
}

// warn makes a note that the user is also told at once.
func (p *page) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
	p.note("NOTE: "+format, args...)
}

// quote keeps valid UTF-8 as text, on one line. Go's escapes are all YAML's too.
func quote(text string) string { return strconv.Quote(text) }

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return strings.Join(quoted, ", ")
}

// mention is quoteAll for prose, where a long list may be cut short.
func mention(names []string) string {
	if more := len(names) - longestList; more > 0 {
		return fmt.Sprintf("%s and %d more", quoteAll(names[:longestList]), more)
	}
	return quoteAll(names)
}

// number keeps SUMO's milliseconds, and never has an exponent.
func number(x float64) string { return strconv.FormatFloat(math.Round(x*1000)/1000, 'f', -1, 64) }
