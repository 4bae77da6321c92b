package config

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// FoldCase puts the document's keys and words in lower case. Identifiers, names and paths stay as they are.
// It must come before any override.
func (doc *Document) FoldCase(keys Section) { foldCase(doc.root, keys, keys) }

// foldCase folds the tree for a value. The value is nil for an unknown key, which the decoder will report.
func foldCase(n *yaml.Node, v Value, root Section) {
	if _, ok := v.(*Sweep); ok {
		foldSweep(n, root, root)
		return
	}
	switch n.Kind {
	case yaml.ScalarNode:
		if takesWords(v) {
			n.Value = strings.ToLower(n.Value)
		}
	case yaml.SequenceNode:
		if list, ok := v.(itemized); ok {
			for _, item := range n.Content {
				foldCase(item, list.anyItem(), root)
			}
		}
	case yaml.MappingNode:
		for pair := range slices.Chunk(n.Content, 2) {
			key := childOf(v, pair[0].Value)
			pair[0].Value = key.Name
			foldCase(pair[1], key.Value, root)
		}
	}
}

// takesWords reports whether a single text for a value consists of the program's own words.
func takesWords(v Value) bool {
	switch v := v.(type) {
	case Word, Either:
		return true
	case Names:
		return v.Words
	case Section:
		return takesWords(v.child(v.Short).Value)
	}
	return false
}

// foldSweep folds the keys of a sweep, which start from a value.
func foldSweep(n *yaml.Node, from Value, root Section) {
	if n.Kind != yaml.MappingNode {
		return
	}
	for pair := range slices.Chunk(n.Content, 2) {
		path, err := splitKey(pair[0].Value)
		if err != nil {
			continue // the decoder will report it
		}
		folded, swept := foldPath(path, from)
		if !slices.Equal(folded, path) {
			pair[0].Value = JoinKey(folded...)
		}
		foldAxis(pair[1], swept, root)
	}
}

func foldAxis(values *yaml.Node, swept Value, root Section) {
	switch values.Kind {
	case yaml.MappingNode:
		foldSweep(values, swept, root)
	case yaml.SequenceNode:
		for _, value := range values.Content {
			foldCase(value, swept, root)
		}
	default:
		foldCase(values, swept, root)
	}
}

// foldPath folds the parts of a key, and returns the value that they lead to, or nil.
func foldPath(path []string, v Value) ([]string, Value) {
	folded := make([]string, len(path))
	for i, name := range path {
		key := childOf(v, name)
		folded[i] = key.Name
		v = key.Value
	}
	return folded, v
}
