package config

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v3"
)

func scalar(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

// plain returns a node that is written without quotes, as a number must be.
func plain(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }

// textNode returns a node with the quotes that the YAML library finds necessary, as for "007" or "no".
func textNode(text string) *yaml.Node { return libraryNode(text) }

// libraryNode returns the tree of a value as the YAML library writes it.
func libraryNode[T string | map[string]int | *yaml.Node](value T) *yaml.Node {
	var n yaml.Node
	_ = n.Encode(value) // YAML can hold all three types
	return &n
}

func mapping(key string, value *yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{scalar(key), value}}
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

// isEmpty also holds for the empty text, which is all that "KEY=" on the command line can give.
func isEmpty(n *yaml.Node) bool { return isNull(n) || n.Kind == yaml.ScalarNode && n.Value == "" }

// slot returns the place of a key's value in a mapping, or nil.
func slot(n *yaml.Node, key string) **yaml.Node {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return &n.Content[i+1]
		}
	}
	return nil
}

// Member returns the value of a key in a mapping, or nil.
func Member(n *yaml.Node, key string) *yaml.Node {
	if value := slot(n, key); value != nil {
		return *value
	}
	return nil
}

func eachNode(n *yaml.Node, visit func(*yaml.Node)) {
	visit(n)
	for _, child := range n.Content {
		eachNode(child, visit)
	}
}

// asList cuts a text into a list at any of the separators. Other nodes stay as they are.
func asList(n *yaml.Node, separators string) *yaml.Node {
	if n.Kind != yaml.ScalarNode || isNull(n) {
		return n
	}
	list := &yaml.Node{Kind: yaml.SequenceNode}
	separates := func(r rune) bool { return strings.ContainsRune(separators, r) }
	for item := range strings.FieldsFuncSeq(n.Value, separates) {
		if item = strings.TrimSpace(item); item != "" {
			list.Content = append(list.Content, scalar(item))
		}
	}
	return list
}

// childSlot returns the place of a key's value in a mapping, or of the entry with that name in a list, or nil.
func childSlot(n *yaml.Node, name string) **yaml.Node {
	for i := 0; n.Kind == yaml.SequenceNode && i < len(n.Content); i++ {
		if own := Member(n.Content[i], "name"); own != nil && own.Value == name {
			return &n.Content[i]
		}
	}
	return slot(n, name)
}

// Render returns a tree as the text of a file.
func Render(n *yaml.Node) string {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = errors.Join(encoder.Encode(n), encoder.Close()) // the tree is valid, and memory cannot fail
	return text.String()
}
