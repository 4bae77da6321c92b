package sumo

import (
	"context"
	"strings"
)

// Option returns what the configuration or the extra options give one of SUMO's options, by its main name.
// It is empty for an option that is left at its default.
func (s *Scenario) Option(name string) string { return s.options[name].value }

// Element is a start tag in one of a scenario's files. It is valid during its visit.
type Element struct {
	Name   string
	Parent string // the name of the enclosing element

	tag element
}

// Attribute returns the value of an attribute, or "" if there is none.
func (e Element) Attribute(name string) string { return strings.Clone(e.tag.attr(name)) }

// Attributes returns the values of all attributes, by name.
func (e Element) Attributes() map[string]string {
	values := make(map[string]string, len(e.tag.Attr))
	for _, a := range e.tag.Attr {
		values[a.Name.Local] = a.Value
	}
	return values
}

// Walk visits the elements of the XML files that an option names, such as "route-files".
// The elements of an included file take the place of its <include>.
func (s *Scenario) Walk(ctx context.Context, option string, visit func(Element)) error {
	return walkFiles(s.options[option].paths, func(e element, parent string) error {
		visit(Element{Name: e.Name.Local, Parent: parent, tag: e})
		return ctx.Err()
	})
}
