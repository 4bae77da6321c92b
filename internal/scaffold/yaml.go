package scaffold

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	lineWidth = 100
	// maxListed is the most names that a list shows. A longer one is hard to read.
	maxListed = 12
)

// yamlWriter builds a commented YAML file. Prose follows "# " and examples follow
// a bare "#", so that deleting one character turns an example on.
type yamlWriter struct {
	text     bytes.Buffer
	indent   string
	warnings []string
}

func (p *yamlWriter) blank() { p.text.WriteByte('\n') }

func (p *yamlWriter) section(title string) {
	p.indent = ""
	p.blank()
	p.set("# --- %s ---", title)
}

func (p *yamlWriter) set(format string, args ...any) {
	fmt.Fprintln(&p.text, p.indent+fmt.Sprintf(format, args...))
}

func (p *yamlWriter) example(format string, args ...any) { p.set("#"+format, args...) }

func (p *yamlWriter) note(format string, args ...any) {
	line := "#"
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		if line != "#" && len(p.indent+line+" "+word) > lineWidth {
			p.set("%s", line)
			line = "#"
		}
		line += " " + word
	}
	p.set("%s", line)
}

// warn makes a note that the user is also told at once.
func (p *yamlWriter) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
	p.note("NOTE: "+format, args...)
}

// quote returns valid UTF-8 as a YAML string on one line. YAML knows all the escapes that Go uses for it.
func quote(text string) string { return strconv.Quote(text) }

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return strings.Join(quoted, ", ")
}

// listInProse is quoteAll for prose, where a long list may be cut short.
func listInProse(names []string) string {
	if more := len(names) - maxListed; more > 0 {
		return fmt.Sprintf("%s and %d more", quoteAll(names[:maxListed]), more)
	}
	return quoteAll(names)
}

// number writes up to three decimals, as SUMO counts time in milliseconds, and never an exponent.
func number(x float64) string { return strconv.FormatFloat(math.Round(x*1000)/1000, 'f', -1, 64) }
