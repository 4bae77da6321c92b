package spec

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

var studyType = reflect.TypeFor[Study]()

// wordKeys take one of Slipstream's own words, which are all in lower case.
var wordKeys = []string{"base", "controller", "drafting", "gap_policy", "metrics", "planner", "preset", "slopes", "trace_format"}

// foldCase puts the keys and words of Slipstream's own in lower case, in a tree
// that will fill a type. Identifiers, names and paths stay as they are.
func foldCase(n *yaml.Node, t reflect.Type, key string) {
	switch {
	case t == nil: // the decoder will name the unknown key
	case t == reflect.TypeFor[Sweep]():
		foldSweep(n, studyType)
	case n.Kind == yaml.ScalarNode:
		if t == reflect.TypeFor[Truck]() || slices.Contains(wordKeys, key) {
			n.Value = strings.ToLower(n.Value)
		}
	case n.Kind == yaml.SequenceNode && t.Kind() == reflect.Slice:
		for _, item := range n.Content {
			foldCase(item, t.Elem(), key)
		}
	case n.Kind == yaml.MappingNode:
		for pair := range slices.Chunk(n.Content, 2) {
			var within reflect.Type
			pair[0].Value, within = foldName(pair[0].Value, t)
			foldCase(pair[1], within, pair[0].Value)
		}
	}
}

// foldSweep takes the keys of a sweep, which lead into a type.
func foldSweep(n *yaml.Node, t reflect.Type) {
	if n.Kind != yaml.MappingNode {
		return
	}
	for pair := range slices.Chunk(n.Content, 2) {
		path, err := splitKey(pair[0].Value)
		if err != nil {
			continue // the decoder will say so
		}
		folded, within := foldPath(path, t)
		if !slices.Equal(folded, path) {
			pair[0].Value = joinKey(folded...)
		}
		foldAxis(pair[1], within, folded[len(folded)-1])
	}
}

func foldAxis(values *yaml.Node, t reflect.Type, key string) {
	switch values.Kind {
	case yaml.MappingNode:
		foldSweep(values, t)
	case yaml.SequenceNode:
		for _, value := range values.Content {
			foldCase(value, t, key)
		}
	default:
		foldCase(values, t, key)
	}
}

// foldPath folds the parts of a key, and returns the type that they lead to, or nil.
func foldPath(path []string, t reflect.Type) ([]string, reflect.Type) {
	folded := make([]string, len(path))
	for i, name := range path {
		folded[i], t = foldName(name, t)
	}
	return folded, t
}

func foldName(name string, t reflect.Type) (string, reflect.Type) {
	switch {
	case t == nil:
	case t.Kind() == reflect.Map, t == reflect.TypeFor[[]Zone]():
		return name, t.Elem()
	case t.Kind() == reflect.Struct:
		names, fields := keysOf(reflect.Zero(t))
		if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
			return names[i], fields[i].Type()
		}
	}
	return name, nil
}

// foldStrategies spells the chosen strategies as they are defined. No two differ only in letter case.
func (s *Study) foldStrategies() {
	known := map[string]string{}
	for _, name := range s.strategyNames() {
		known[strings.ToLower(name)] = name
	}
	for i, name := range s.Strategies {
		if spelt, ok := known[strings.ToLower(name)]; ok {
			s.Strategies[i] = spelt
		}
	}
}
