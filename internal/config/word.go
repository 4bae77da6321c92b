package config

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/pathname"
)

// Text is any text, which keeps its letter case.
type Text struct{ To *string }

func (v Text) variable() any { return v.To }

func (v Text) decode(d *decoder, n *yaml.Node, key string) error {
	if err := d.needScalar(n, key); err != nil || isNull(n) {
		return err
	}
	*v.To = n.Value
	return nil
}

func (v Text) encode(*encoder) *yaml.Node { return textNode(*v.To) }

// Word is one of the program's own words. Users may type it in any letter case.
type Word struct {
	To      *string
	Default string   // empty keeps the variable's value
	Choices []string // nil leaves the check to the caller
}

func (v Word) variable() any { return v.To }

func (v Word) setDefault() { *v.To = cmp.Or(v.Default, *v.To) }

func (v Word) decode(d *decoder, n *yaml.Node, key string) error {
	if err := (Text{v.To}).decode(d, n, key); err != nil || isNull(n) {
		return err
	}
	if v.Choices != nil && !slices.Contains(v.Choices, *v.To) {
		d.refuse(n, key, bounds.NotAmong(v.Choices, "it must be %s, not %q", listChoices(v.Choices), *v.To), "")
	}
	return nil
}

func (v Word) encode(*encoder) *yaml.Node { return textNode(*v.To) }

func listChoices(choices []string) string {
	if len(choices) == 2 {
		return strings.Join(choices, " or ")
	}
	return "one of " + strings.Join(choices, ", ")
}

// Either is one of two words, held as a bool.
type Either struct {
	To          *bool
	False, True string
}

func (v Either) variable() any { return v.To }

func (v Either) word() string {
	if *v.To {
		return v.True
	}
	return v.False
}

func (v Either) decode(d *decoder, n *yaml.Node, key string) error {
	word := v.word()
	err := Word{To: &word, Choices: []string{v.False, v.True}}.decode(d, n, key)
	*v.To = word == v.True
	return err
}

func (v Either) encode(*encoder) *yaml.Node { return textNode(v.word()) }

// Flag is true or false.
type Flag struct {
	To      *bool
	Default bool // false keeps the variable's value
}

var truthValues = map[string]bool{
	"true": true, "yes": true, "y": true, "on": true,
	"false": false, "no": false, "n": false, "off": false,
}

func (v Flag) variable() any { return v.To }

func (v Flag) setDefault() { *v.To = v.Default || *v.To }

func (v Flag) decode(d *decoder, n *yaml.Node, key string) error {
	if err := d.needScalar(n, key); err != nil || isNull(n) {
		return err
	}
	value, known := truthValues[strings.ToLower(strings.TrimSpace(n.Value))]
	if !known {
		return d.errorAt(n, key, bounds.NotAmong([]string{"true", "false"}, "%q is neither true nor false", n.Value))
	}
	*v.To = value
	return nil
}

func (v Flag) encode(*encoder) *yaml.Node { return plain(strconv.FormatBool(*v.To)) }

// Path is that of a file. One from the command line starts from the working folder, and is made absolute.
// One from a file stays relative, so that the caller can start it from that file's folder.
// Both may hold ~ and ${NAME}.
type Path struct {
	To *string
	// BuiltIn lists words that may stand in place of a path, in any letter case.
	BuiltIn []string
}

func (v Path) variable() any { return v.To }

func (v Path) decode(d *decoder, n *yaml.Node, key string) error {
	if err := (Text{v.To}).decode(d, n, key); err != nil || isNull(n) {
		return err
	}
	var err error
	switch path := *v.To; {
	case path == "":
	case slices.Contains(v.BuiltIn, strings.ToLower(path)):
		*v.To = strings.ToLower(path)
	case strings.ContainsFunc(path, unicode.IsControl):
		err = d.errorf(n, key,
			`%q holds a control character, as a \ within double quotes starts an escape; write the path with /`, path)
	case d.overrides[n]:
		*v.To = pathname.Resolve(".", pathname.Expand(path))
	default:
		*v.To = pathname.Expand(path)
	}
	return err
}

func (v Path) encode(*encoder) *yaml.Node { return textNode(*v.To) }
