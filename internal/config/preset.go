package config

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// FileSweep returns the sweep that the file itself has. Call it before any override.
// It is empty if that is not valid, which [Document.Decode] reports.
func (doc *Document) FileSweep(keys Section) (sweep Sweep) {
	for _, key := range keys.Keys {
		if _, isSweep := key.Value.(*Sweep); isSweep && Member(doc.root, key.Name) != nil {
			if sweep.decode(&decoder{Document: doc, keys: keys}, Member(doc.root, key.Name), key.Name) != nil {
				return nil
			}
		}
	}
	return sweep
}

// AllowOmitted says that a written-out section of the file may lack a number of keys,
// since the program leaves out those that differ among the points of the file's sweep.
func (doc *Document) AllowOmitted(keys int, sweep Sweep) { doc.omitted, doc.fileSweep = keys, sweep }

// Notices says what the overrides did that their user may not expect.
func (doc *Document) Notices() []string { return slices.Clone(*doc.notices) }

func (doc *Document) notice(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(*doc.notices, text) {
		*doc.notices = append(*doc.notices, text)
	}
}

// forNewPreset returns what stays of a section whose preset is replaced. The key is that of the preset.
//
// A section that the program wrote out loses the file's values, since they would overrule all of the new preset.
// One that a user wrote keeps them. Values from the command line always stay.
func (doc *Document) forNewPreset(n *yaml.Node, section Section, key []string, preset *yaml.Node) *yaml.Node {
	typed := doc.overrides[preset]
	least := section.Preset.WrittenOut
	if typed && !doc.fileSweep.hasValue(key, preset) { // To fix a swept preset chooses one of the file's points.
		least -= doc.omitted
	}
	fromFile := doc.fileValues(n, section)
	switch {
	case fromFile == "":
	case len(n.Content)/2 >= least:
		doc.notice("the new %s drops these keys of the study file, and takes them from the preset: %s. "+
			"To keep one, give it with --set", JoinKey(key...), fromFile)
		return doc.overridesIn(n)
	case typed:
		doc.notice("the new %s keeps these keys of the study file, which overrule the preset: %s",
			JoinKey(key...), fromFile)
	}
	return n
}

// fileValues lists the keys that the file gives a section beside its preset, each with a single value if it has one.
func (doc *Document) fileValues(n *yaml.Node, section Section) string {
	var keys []string
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		name, value := n.Content[i].Value, n.Content[i+1]
		switch {
		case name == section.Short, doc.overrides[n.Content[i]]:
		case value.Kind != yaml.ScalarNode:
			keys = append(keys, name)
		case !doc.overrides[value]:
			keys = append(keys, name+" ("+value.Value+")")
		}
	}
	return strings.Join(keys, ", ")
}

// overridesIn returns a mapping with only those of its values that came from the command line or a sweep.
func (doc *Document) overridesIn(n *yaml.Node) *yaml.Node {
	kept := &yaml.Node{Kind: yaml.MappingNode}
	for pair := range slices.Chunk(n.Content, 2) {
		name, value := pair[0], pair[1]
		if _, given := doc.overrides[value]; !given { // A value of the file's sweep is listed as false.
			continue
		}
		if value.Kind == yaml.MappingNode {
			value = doc.overridesIn(value)
		}
		kept.Content = append(kept.Content, name, value)
	}
	return kept
}

// hasValue reports whether the sweep gives a key that value at any point.
func (s Sweep) hasValue(key []string, value *yaml.Node) bool {
	return slices.ContainsFunc(s, func(axis Axis) bool {
		same := func(swept *yaml.Node) bool { return SameValue(swept, value) }
		return slices.Equal(axis.path, key) && slices.ContainsFunc(axis.values, same)
	})
}
