package config

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Section is a fixed set of keys. They are read in this order, so each can inherit from those before it.
type Section struct {
	Keys []Key
	// Short names the key that a single value stands for, as "a: 1" may for "a: {b: 1}".
	Short string
	// Preset, if not nil, makes the key Short name a set of values for the keys that are left out.
	Preset *Preset
}

// Preset says how a [Section] takes a named set of values.
type Preset struct {
	// Load sets all the section's variables.
	Load func(name string) error
	// WrittenOut is the number of keys from which a section counts as written by the program. An override
	// of its preset drops those keys, since they would overrule all of the new preset.
	WrittenOut int
}

func (s Section) names() []string {
	names := make([]string, len(s.Keys))
	for i, key := range s.Keys {
		names[i] = key.Name
	}
	return names
}

func (s Section) child(name string) Key {
	if i := slices.Index(s.names(), strings.ToLower(name)); i >= 0 {
		return s.Keys[i]
	}
	return Key{Name: name}
}

// UnknownKeyError is wrapped by the error for a key that its section lacks.
type UnknownKeyError struct {
	Path       []string // of the key, from the root
	suggestion string
}

func (e *UnknownKeyError) Error() string { return "there is no such key; " + e.suggestion }

func (s Section) decode(d *decoder, n *yaml.Node, key string) error {
	switch {
	case isNull(n):
		return nil
	case n.Kind == yaml.ScalarNode && s.Short != "":
		n = mapping(s.Short, n)
	case n.Kind != yaml.MappingNode:
		return d.errorf(n, key, "it takes the keys %s", strings.Join(s.names(), ", "))
	}
	if err := s.decodeFirst(d, n, key); err != nil {
		return err
	}
	if err := d.checkUnique(n, key); err != nil {
		return err
	}
	names := s.names()
	for pair := range slices.Chunk(n.Content, 2) {
		if name := pair[0].Value; !slices.Contains(names, name) {
			unknown := join(key, JoinKey(name))
			path, _ := splitKey(unknown) // it is nil if a name is empty
			return d.errorAt(pair[0], unknown, &UnknownKeyError{path, suggestKey(name, s, d.keys)})
		}
	}
	for _, k := range s.Keys {
		if value := Member(n, k.Name); value != nil {
			if err := k.Value.decode(d, value, join(key, k.Name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// decodeFirst reads what the other keys depend on: a format's version, and a preset.
func (s Section) decodeFirst(d *decoder, n *yaml.Node, key string) error {
	for _, k := range s.Keys {
		if version, ok := k.Value.(Version); ok && Member(n, k.Name) != nil {
			if err := version.decode(d, Member(n, k.Name), join(key, k.Name)); err != nil {
				return err
			}
		}
	}
	if name := Member(n, s.Short); name != nil && s.Preset != nil {
		if err := s.Preset.Load(name.Value); err != nil {
			return d.errorAt(name, join(key, s.Short), err)
		}
	}
	return nil
}

func (d *decoder) checkUnique(n *yaml.Node, key string) error {
	given := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		name := pair[0].Value
		if given[name] {
			return d.errorf(pair[0], join(key, JoinKey(name)), "the key is given twice; keep one")
		}
		given[name] = true
	}
	return nil
}

func (s Section) encode(e *encoder) *yaml.Node {
	n := &yaml.Node{Kind: yaml.MappingNode}
	for _, key := range s.Keys {
		if e.keep == nil || e.keep(key.Affects) {
			n.Content = append(n.Content, scalar(key.Name), key.Value.encode(e))
		}
	}
	return n
}

// Map returns a value that holds sections under names which users choose. Each section
// starts as a copy of what start returns when it is read, and keys binds its variables.
func Map[T any](to *map[string]T, start func() T, keys func(*T) Section) Value {
	return sectionMap[T]{to, start, keys}
}

type sectionMap[T any] struct {
	to    *map[string]T
	start func() T
	keys  func(*T) Section
}

func (v sectionMap[T]) child(name string) Key { return Key{Name: name, Value: v.keys(new(T))} }

func (v sectionMap[T]) decode(d *decoder, n *yaml.Node, key string) error {
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		return d.errorf(n, key, "it takes names, each with its own keys")
	}
	if err := d.checkUnique(n, key); err != nil {
		return err
	}
	*v.to = map[string]T{}
	for pair := range slices.Chunk(n.Content, 2) {
		name, entry := pair[0].Value, v.start()
		if err := v.keys(&entry).decode(d, pair[1], join(key, JoinKey(name))); err != nil {
			return err
		}
		(*v.to)[name] = entry
	}
	return nil
}

func (v sectionMap[T]) encode(e *encoder) *yaml.Node {
	// The YAML library quotes the names, and sorts them with "a2" before "a10". Each has its index as its value.
	var entries []T
	indices := map[string]int{}
	for name, entry := range *v.to {
		indices[name] = len(entries)
		entries = append(entries, entry)
	}
	n := libraryNode(indices)
	for pair := range slices.Chunk(n.Content, 2) {
		index, _ := strconv.Atoi(pair[1].Value) // it was written just above
		pair[1] = v.keys(&entries[index]).encode(e)
	}
	return n
}
