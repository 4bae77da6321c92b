package spec

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v3"
)

func scalar(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

func mapping(key string, value *yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{scalar(key), value}}
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

// slot returns the place of a key's value in a mapping, or nil.
func slot(n *yaml.Node, key string) **yaml.Node {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return &n.Content[i+1]
		}
	}
	return nil
}

// member returns the value of a key in a mapping, or nil.
func member(n *yaml.Node, key string) *yaml.Node {
	if value := slot(n, key); value != nil {
		return *value
	}
	return nil
}

func unalias(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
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
	for item := range strings.FieldsFuncSeq(n.Value, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			list.Content = append(list.Content, scalar(item))
		}
	}
	return list
}

// child returns the place of a key's value in a mapping, or of the entry with that name in a list, or nil.
func child(n *yaml.Node, name string) **yaml.Node {
	for i := 0; n.Kind == yaml.SequenceNode && i < len(n.Content); i++ {
		if own := member(n.Content[i], "name"); own != nil && own.Value == name {
			return &n.Content[i]
		}
	}
	return slot(n, name)
}

// encode returns a study's settings as a tree.
func encode(s *Study) *yaml.Node {
	var root yaml.Node
	_ = root.Encode(s) // a study holds only what YAML can
	return &root
}

// render returns a tree as the text of a file.
func render(n *yaml.Node) string {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = errors.Join(encoder.Encode(n), encoder.Close()) // the tree is valid, and memory cannot fail
	return text.String()
}
