// Package sumolog reads the warnings in SUMO's log, and groups and counts those that may change a result.
// A warning that it does not know is kept.
package sumolog

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// FileName is that of the log in a run's folder.
const FileName = "sumo.log"

// Group is the warnings of one kind. Those of the kind [Other] have a group for each wording.
type Group struct {
	Kind    Kind   `json:"kind"`
	Count   int    `json:"count"`
	Example string `json:"example"` // the first, as one short line of printable text
}

// Key is the same for the groups that belong together, in any run.
func (g Group) Key() string {
	if g.Kind == Other {
		return "other: " + shapeOf(g.Example)
	}
	return string(g.Kind)
}

// maxGroups bounds the groups of a log whose unknown warnings are all worded differently. The last takes the rest.
const maxGroups = 50

// Add returns the groups with one more, which joins its like if there is one.
func Add(groups []Group, g Group) []Group {
	key := g.Key()
	i := slices.IndexFunc(groups, func(old Group) bool { return old.Kind == g.Kind && old.Key() == key })
	if i < 0 && g.Kind == Other && len(groups) >= maxGroups {
		g.Example = "(warnings of further wordings)"
		i = slices.IndexFunc(groups, func(old Group) bool { return old.Example == g.Example })
	}
	if i < 0 {
		return append(groups, g)
	}
	groups[i].Count += g.Count
	return groups
}

// Read returns the groups of a log in the order in which they first occur. The result is not nil.
func Read(log io.Reader) ([]Group, error) {
	t := tally{byShape: map[string]*wording{}}
	lines := bufio.NewReader(log)
	for {
		line, err := lines.ReadString('\n')
		if message, found := messageIn(line); found {
			t.add(message)
		}
		if errors.Is(err, io.EOF) {
			return t.groups(), nil
		} else if err != nil {
			return nil, err
		}
	}
}

// labelPattern matches what starts a warning, or an error that SUMO outlives. Before it may stand a time, a
// process number, or a line of progress that it interrupts. Only sumo-gui keeps a language other than English.
var labelPattern = regexp.MustCompile(`(?:^|[\]. \r])(?:Warning|Error|Warnung|Fehler|Advertencia|Atenção|Erro|` +
	`Avvertimento|Errore|Avertissement|Erreur|Varování|Chyba|Peringatan|Kesalahan|Предупреждение|Ошибка|警告|错误) ?: `)

// messageIn leaves out an indented message, which goes on from the one before.
func messageIn(line string) (message string, found bool) {
	message, found = strings.CutPrefix(line, "Warning: ") // A log can have millions, and this is quicker.
	if !found {
		at := labelPattern.FindStringIndex(line)
		if at == nil {
			return "", false
		}
		message = line[at[1]:]
	}
	const maxBytes = 2000 // enough to tell any kind
	message = strings.TrimRight(message[:min(len(message), maxBytes)], " \r\n")
	return message, message != "" && message[0] != ' '
}

var (
	quotedPattern = regexp.MustCompile(`\B'[^']*'`) // not from the apostrophe in "doesn't"
	numberPattern = regexp.MustCompile(`-?\d[\d.:,]*\d|-?\d`)
	// totalPattern matches what SUMO writes under aggregate-warnings, for a wording that it has held back.
	totalPattern = regexp.MustCompile(`^(\d+) total messages of type: (.+)`)
)

// shapeOf puts % in place of a message's identifiers and numbers.
func shapeOf(message string) string {
	return numberPattern.ReplaceAllString(quotedPattern.ReplaceAllString(message, "'%'"), "%")
}

// A wording is the messages of one shape.
type wording struct {
	shape, example string
	count          int
	totalled       int // the part of the count that SUMO's totals have covered
}

type tally struct {
	byShape map[string]*wording
	ordered []*wording
}

func (t *tally) wordingOf(message string) *wording {
	shape := shapeOf(message)
	if t.byShape[shape] == nil {
		t.byShape[shape] = &wording{shape: shape, example: message}
		t.ordered = append(t.ordered, t.byShape[shape])
	}
	return t.byShape[shape]
}

func (t *tally) add(message string) {
	if total := totalPattern.FindStringSubmatch(message); total != nil {
		if count, err := strconv.Atoi(total[1]); err == nil {
			t.addTotal(count, total[2])
			return
		}
	}
	t.wordingOf(message).count++
}

// addTotal counts the messages that SUMO held back. Its total includes those that it has shown.
func (t *tally) addTotal(total int, format string) {
	parts := strings.Split(strings.ToValidUTF8(format, "%"), "%")
	for i := range parts {
		parts[i] = regexp.QuoteMeta(parts[i])
	}
	fits := regexp.MustCompile("^" + strings.Join(parts, ".*") + "$")
	var first *wording
	for _, w := range t.ordered {
		if fits.MatchString(w.example) {
			total -= w.count - w.totalled
			w.totalled = w.count
			if first == nil {
				first = w
			}
		}
	}
	if first == nil {
		first = t.wordingOf(format)
	}
	first.count += max(total, 0)
	first.totalled = first.count
}

func (t *tally) groups() []Group {
	groups := []Group{}
	for _, w := range t.ordered {
		if kind := kindOf(w.shape); kind != dropped {
			groups = Add(groups, Group{Kind: kind, Count: w.count, Example: printable(w.example)})
		}
	}
	return groups
}

// printable makes a message safe for a terminal, since it holds identifiers from the user's files.
func printable(message string) string {
	const maxLength = 300
	runes := []rune(message)
	if len(runes) > maxLength {
		runes = append(runes[:maxLength], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = unicode.ReplacementChar
		}
	}
	return string(runes)
}
