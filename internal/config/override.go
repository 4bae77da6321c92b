package config

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

var assignmentPattern = regexp.MustCompile(`(?s)^((?:[^="]|"[^"]*")*)=(.*)$`)

// Override applies one KEY=VALUE from the command line.
func (doc *Document) Override(keys Section, assignment string) error {
	if !utf8.ValidString(assignment) { // YAML could not repeat it
		return errors.New("it is not UTF-8; set the terminal to that, or put the key in a study file")
	}
	sides := assignmentPattern.FindStringSubmatch(assignment)
	if sides == nil {
		return errAssignment
	}
	path, err := splitKey(sides[1])
	if err != nil {
		return err
	}
	value, err := parseValue(strings.TrimSpace(sides[2]))
	if err != nil {
		return err
	}
	path = foldOverride(keys, path, value)
	doc.overridden = append(doc.overridden, path)
	eachNode(value, func(n *yaml.Node) { doc.overrides[n] = true })
	changed, err := doc.with(doc.root, keys, path, 0, value)
	if err != nil {
		return err
	}
	doc.root = changed
	return nil
}

// foldOverride folds the letter case of an override's value, and returns its folded key.
// All that follows the name of a sweep is one key, and so becomes one part.
func foldOverride(keys Section, path []string, value *yaml.Node) []string {
	first := keys.child(path[0])
	if _, ok := first.Value.(*Sweep); !ok || len(path) == 1 {
		folded, target := foldPath(path, keys)
		foldCase(value, target, keys)
		return folded
	}
	swept := path[1:]
	if parts, err := splitKey(swept[0]); err == nil && len(swept) == 1 { // as in sweep."a.b"
		swept = parts
	}
	swept, target := foldPath(swept, keys)
	foldAxis(value, target, keys)
	return []string{first.Name, JoinKey(swept...)}
}

// parseValue takes plain text as it is, so that # and : in an identifier survive.
func parseValue(text string) (*yaml.Node, error) {
	if text == "" || !strings.ContainsRune(`[{"'`, rune(text[0])) {
		return scalar(text), nil
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return nil, err
	}
	return expand(document.Content[0])
}

// with returns a copy of the node for v that has a new value at a path, whose parts up to a depth lead to v.
// The node itself is left alone, since the points of a sweep share it.
func (doc *Document) with(n *yaml.Node, v Value, path []string, depth int, value *yaml.Node) (*yaml.Node, error) {
	section, _ := v.(Section)
	if depth == len(path) {
		if dropped := doc.fileValues(n, section); section.Preset != nil && doc.overrides[value] && dropped != "" {
			doc.notice("the new %s drops these keys of the study file: %s", JoinKey(path...), dropped)
		}
		return value, nil
	}
	name := path[depth]
	switch {
	case isEmpty(n):
		n = &yaml.Node{Kind: yaml.MappingNode}
	case n.Kind == yaml.MappingNode && section.Preset != nil && name == section.Short:
		n = doc.forNewPreset(n, section, path, value)
	case n.Kind == yaml.ScalarNode && section.Short != "":
		n = mapping(section.Short, n)
	case n.Kind == yaml.ScalarNode:
		return nil, fmt.Errorf("the key above %q has one value, %q, and so no keys below it", name, n.Value)
	}
	changed := *n
	changed.Content = slices.Clone(n.Content)
	doc.overrides[&changed] = true

	place := childSlot(&changed, name)
	if place == nil {
		if changed.Kind == yaml.SequenceNode {
			return nil, fmt.Errorf("the list has no entry named %q", name)
		}
		key := scalar(name)
		doc.overrides[key] = true
		changed.Content = append(changed.Content, key, &yaml.Node{Kind: yaml.MappingNode})
		place = &changed.Content[len(changed.Content)-1]
	}
	var err error
	*place, err = doc.with(*place, childOf(v, name).Value, path, depth+1, value)
	return &changed, err
}
