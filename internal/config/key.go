// Package config reads settings from YAML, TOML or JSON into Go variables, and writes them back as YAML.
// It applies overrides of the form KEY=VALUE, and expands sweeps. It does not know what the settings mean.
//
// A caller declares each setting once, as a [Key] that points to the variable which holds its value:
//
//	config.Section{Keys: []config.Key{
//		{Name: "limit_kmh", Value: config.Number{To: &limit, Unit: kmh, Default: 120, Range: bounds.Above(0)}},
//	}}
//
// All else follows from that: the unit's conversion, the check of the range, the free letter case, the
// suggestion for a misspelt key, and the text that is written back.
package config

import (
	"encoding/csv"
	"errors"
	"iter"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Key declares one setting, or a section of them.
type Key struct {
	Name  string // in lower case
	Value Value
	Doc   string // its meaning, as Markdown for the manual

	// Affects is the caller's own class of the key, by which [Input.Encode] can leave keys out.
	Affects Effect
	// Fixed says that the key, and any below it, cannot be swept.
	Fixed bool
}

// Effect says what a key affects. The caller defines the values. Zero is for a key that does not say.
type Effect int

// Value binds a key to a variable, and says what users may type for it.
type Value interface {
	// decode sets the variable from a node. The key is the full one, for errors.
	decode(d *decoder, n *yaml.Node, key string) error
	encode(e *encoder) *yaml.Node
}

// leaf is a value that one variable holds.
type leaf interface {
	// variable returns a pointer to it.
	variable() any
}

// defaulted is a value that may declare a default.
type defaulted interface{ setDefault() }

// parent is a value with names below it.
type parent interface {
	// child returns the key of a name as users may type it. Its Value is nil if there is none.
	child(name string) Key
}

// childOf is child for any value, also nil.
func childOf(v Value, name string) Key {
	if p, ok := v.(parent); ok {
		return p.child(name)
	}
	return Key{Name: name}
}

// Leaves yields, in order and with its full name, each key that is no [Section].
// A key that does not say what it affects has the effect of its section. One in a fixed section is fixed.
func (s Section) Leaves() iter.Seq2[string, Key] {
	return func(yield func(string, Key) bool) {
		for _, key := range s.Keys {
			section, ok := key.Value.(Section)
			if !ok {
				if !yield(key.Name, key) {
					return
				}
				continue
			}
			for name, inner := range section.Leaves() {
				if inner.Affects == 0 {
					inner.Affects = key.Affects
				}
				inner.Fixed = inner.Fixed || key.Fixed
				if !yield(key.Name+"."+name, inner) {
					return
				}
			}
		}
	}
}

// SetDefaults gives each variable the default that its key declares. Without one, a variable keeps its value.
func (s Section) SetDefaults() {
	for _, key := range s.Leaves() {
		if v, ok := key.Value.(defaulted); ok {
			v.setDefault()
		}
	}
}

var errAssignment = errors.New(
	`write KEY=VALUE, such as seeds=10; put double quotes around a part of the key that holds a dot or a =`)

// splitKey returns the parts of a key such as a."b.c".d.
func splitKey(key string) ([]string, error) {
	parts := csv.NewReader(strings.NewReader(strings.TrimSpace(key)))
	parts.Comma = '.'
	path, err := parts.Read()
	if err != nil || slices.Contains(path, "") {
		return nil, errAssignment
	}
	return path, nil
}

// JoinKey returns a key as users type it. A part that holds a dot is put in double quotes.
func JoinKey(path ...string) string {
	var key strings.Builder
	parts := csv.NewWriter(&key)
	parts.Comma = '.'
	_ = parts.WriteAll([][]string{path}) // memory cannot fail
	return strings.TrimSuffix(key.String(), "\n")
}

// join adds to a key, which may be empty, a part that needs no quotes or has them.
func join(parent, name string) string {
	if parent == "" {
		return name
	}
	return parent + "." + name
}
