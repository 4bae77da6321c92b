package spec

import (
	"encoding/csv"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

var errAssignment = errors.New(`write KEY=VALUE, such as platoon.time_gap=0.8; put double quotes around a part of the key that holds a dot or a =`)

var assignmentPattern = regexp.MustCompile(`(?s)^((?:[^="]|"[^"]*")*)=(.*)$`)

// splitKey returns the parts of a key such as trucks.by_type."a.b".mass_t.
func splitKey(key string) ([]string, error) {
	parts := csv.NewReader(strings.NewReader(strings.TrimSpace(key)))
	parts.Comma = '.'
	path, err := parts.Read()
	if err != nil || slices.Contains(path, "") {
		return nil, errAssignment
	}
	return path, nil
}

// joinKey is the inverse of [splitKey].
func joinKey(path ...string) string {
	var key strings.Builder
	parts := csv.NewWriter(&key)
	parts.Comma = '.'
	_ = parts.WriteAll([][]string{path}) // memory cannot fail
	return strings.TrimSuffix(key.String(), "\n")
}

// override applies one KEY=VALUE to the tree of a study file.
func (d *decoder) override(root *yaml.Node, assignment string) error {
	if !utf8.ValidString(assignment) { // study.yaml could not repeat it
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
	if len(path) > 1 && strings.EqualFold(path[0], "sweep") { // the rest is one key
		swept := path[1:]
		if parts, err := splitKey(swept[0]); err == nil && len(swept) == 1 { // as in sweep."trucks.share"
			swept = parts
		}
		swept, within := foldPath(swept, studyType)
		foldAxis(value, within, swept[len(swept)-1])
		path = []string{"sweep", joinKey(swept...)}
	} else {
		var within reflect.Type
		path, within = foldPath(path, studyType)
		foldCase(value, within, path[len(path)-1])
	}
	d.overridden = append(d.overridden, path)
	eachNode(value, func(n *yaml.Node) { d.typed[n] = true })
	changed, err := d.with(root, path, value)
	if err == nil {
		*root = *changed
	}
	return err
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

// with returns a copy of a node that has the value at a path below it. The node
// itself is left alone, since the points of a sweep share it.
func (d *decoder) with(n *yaml.Node, path []string, value *yaml.Node) (*yaml.Node, error) {
	if len(path) == 0 {
		return value, nil
	}
	switch {
	case isNull(n) || n.Kind == yaml.ScalarNode && n.Value == "":
		n = &yaml.Node{Kind: yaml.MappingNode}
	case n.Kind == yaml.ScalarNode && slices.Contains([]string{"points", "max_seeds", "metrics"}, path[0]):
		n = mapping("points", n) // "precision: N" is short for this
	case n.Kind == yaml.ScalarNode: // "truck: NAME" is short for "truck: {preset: NAME}"
		n = mapping("preset", n)
	}
	if truckKeys, _ := keysOf(reflect.ValueOf(Truck{})); path[0] == "preset" && len(n.Content) == 2*len(truckKeys) {
		n = &yaml.Node{Kind: yaml.MappingNode} // a resolved truck, whose values would all overrule the new preset
	}
	changed := *n
	changed.Content = slices.Clone(n.Content)
	d.typed[&changed] = true

	place := child(&changed, path[0])
	if place == nil && changed.Kind == yaml.SequenceNode {
		return nil, fmt.Errorf("the list has no entry named %s", strconv.Quote(path[0]))
	} else if place == nil {
		key := scalar(path[0])
		d.typed[key] = true
		changed.Content = append(changed.Content, key, &yaml.Node{Kind: yaml.MappingNode})
		place = &changed.Content[len(changed.Content)-1]
	}
	var err error
	*place, err = d.with(*place, path[1:], value)
	return &changed, err
}
