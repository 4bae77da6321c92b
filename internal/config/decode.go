package config

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/slipstream-sim/slipstream/internal/bounds"
)

// Document is the content of a file, with the overrides that have been applied to it.
type Document struct {
	root *yaml.Node
	file string // for errors; empty if there is none

	overrides  map[*yaml.Node]bool // the nodes that came from the command line
	overridden [][]string          // the keys that were given there, in parts

	firstLine string
	// omitted and fileSweep are those of [Document.AllowOmitted].
	omitted   int
	fileSweep Sweep
	notices   *[]string // shared with the documents of a sweep's points
}

func newDocument(root *yaml.Node, file string) *Document {
	return &Document{root: root, file: file, overrides: map[*yaml.Node]bool{}, notices: new([]string)}
}

// StartsWith reports whether a text is the first line of the file.
func (doc *Document) StartsWith(line string) bool { return doc.firstLine == line }

// IsOverridden reports whether the command line gave a key, which is given in parts.
func (doc *Document) IsOverridden(key ...string) bool {
	return slices.ContainsFunc(doc.overridden, func(path []string) bool { return slices.Equal(path, key) })
}

// Single returns a document with one key, which is given in parts.
func Single(value string, path ...string) *Document {
	n := scalar(value)
	for _, name := range slices.Backward(path) {
		n = mapping(name, n)
	}
	return newDocument(n, "")
}

// Input is what decoding found out that the variables do not hold.
type Input struct {
	// Refused is the error for the first value that is outside its key's range or choices. Decoding
	// goes on after such a value, since a sweep may replace it at every point.
	Refused error

	// typed holds numbers as they were typed. A conversion back from SI could change their last digit.
	typed map[quantity]float64
}

// Decode sets the variables of the keys that the document has. The YAML library's own decoder is of no
// use here: it cannot name the key of a bad value, suggest a key, or let one section inherit from another.
func (doc *Document) Decode(keys Section) (Input, error) {
	d := decoder{Document: doc, keys: keys, input: Input{typed: map[quantity]float64{}}}
	err := keys.decode(&d, doc.root, "")
	return d.input, err
}

type decoder struct {
	*Document
	keys  Section // of the root
	input Input
}

// errorAt puts the key before an error, and the place in the file before that.
func (d *decoder) errorAt(n *yaml.Node, key string, err error) error {
	switch {
	case d.overrides[n] || d.file == "":
		return fmt.Errorf("%s: %w", key, err)
	case n.Line > 0:
		return fmt.Errorf("%s, line %d: %s: %w", d.file, n.Line, key, err)
	}
	return fmt.Errorf("%s: %s: %w", d.file, key, err)
}

func (d *decoder) errorf(n *yaml.Node, key, format string, args ...any) error {
	return d.errorAt(n, key, fmt.Errorf(format, args...))
}

// refuse notes an error, which may be nil, in [Input.Refused].
func (d *decoder) refuse(n *yaml.Node, key string, err error, hint string) {
	if err == nil || d.input.Refused != nil {
		return
	}
	if hint != "" {
		err = fmt.Errorf("%w; %s", err, hint)
	}
	d.input.Refused = d.errorAt(n, key, err)
}

func (d *decoder) needScalar(n *yaml.Node, key string) error {
	if n.Kind != yaml.ScalarNode {
		return d.errorf(n, key, "it takes one value, not a list or further keys")
	}
	return nil
}

// asTyped returns a number in its key's unit.
func (in Input) asTyped(v Number) float64 {
	if v.Unit.toSI(1) == 1 {
		return *v.To
	}
	if typed, ok := in.typed[v.quantity()]; ok {
		return typed
	}
	return v.Unit.fromSI(*v.To)
}

// NameKey restates a [bounds.Error] for users: it starts with the key whose variable is at fault, and
// quotes a number as it was typed. The path leads from the root to the section. Other errors stay as they are.
func (in Input) NameKey(err error, section Section, path ...string) error {
	fault, ok := errors.AsType[*bounds.Error](err)
	if !ok || fault.Field == nil {
		return err
	}
	for name, key := range section.Leaves() {
		if v, ok := key.Value.(leaf); !ok || !sameAddress(v.variable(), fault.Field) {
			continue
		}
		if number, ok := key.Value.(Number); ok {
			fault = fault.Restated(in.asTyped(number), number.Unit.toSI(1))
		}
		named := *fault
		named.Field = nil // so that it is not named again
		return fmt.Errorf("%s: %w", join(JoinKey(path...), name), &named)
	}
	return err
}

// sameAddress compares two pointers whatever their types, since a key may bind a named string type as a string.
func sameAddress(a, b any) bool {
	return reflect.ValueOf(a).UnsafePointer() == reflect.ValueOf(b).UnsafePointer()
}

type encoder struct {
	input Input
	keep  func(Effect) bool
}

// Encode returns the variables' values as a tree. If keep is not nil, it chooses the keys and sections.
func (in Input) Encode(keys Section, keep func(Effect) bool) *yaml.Node {
	return keys.encode(&encoder{in, keep})
}
