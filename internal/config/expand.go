package config

import (
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"
)

// The deepest key of a study lies 6 levels down, and a resolved study has some 350 nodes.
const maxDepth, maxNodes = 32, 1_000_000

// budget holds a tree to the limits. An alias counts each time that it is used,
// so a few lines cannot unfold into more than a large file holds.
type budget struct{ nodes, bytes int }

func (b *budget) spend(value string, depth int) error {
	b.nodes++
	b.bytes += len(value)
	switch {
	case depth > maxDepth:
		return fmt.Errorf("it is nested deeper than the limit of %d levels; "+
			"look for brackets too many, or an alias within its own anchor", maxDepth)
	case b.nodes > maxNodes:
		return fmt.Errorf("it has more than the limit of %d keys and values, "+
			"with aliases written out; make it smaller", maxNodes)
	case b.bytes > 3*maxFileSize: // a byte of Windows-1252 takes up to 3 in UTF-8
		return fmt.Errorf("it has more than the limit of %d MiB of text, "+
			"with aliases written out; make it smaller", 3*maxFileSize>>20)
	}
	return nil
}

// spendOn counts a value that was read from TOML.
func (b *budget) spendOn(value any, depth int) error {
	var children []any
	switch value := value.(type) {
	case []any:
		children = value
	case map[string]any:
		for key, child := range value {
			children = append(children, key, child)
		}
	}
	err := b.spend("", depth)
	for i := 0; err == nil && i < len(children); i++ {
		err = b.spendOn(children[i], depth+1)
	}
	return err
}

// expand returns a copy of a tree with its aliases and merge keys written out.
func expand(root *yaml.Node) (*yaml.Node, error) { return new(budget).expand(root, 0) }

func (b *budget) expand(n *yaml.Node, depth int) (*yaml.Node, error) {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if err := b.spend(n.Value, depth); err != nil {
		return nil, fmt.Errorf("line %d: %w", n.Line, err)
	}
	whole := *n
	whole.Anchor = ""
	whole.Content = slices.Clone(n.Content)
	for i, child := range n.Content {
		var err error
		if whole.Content[i], err = b.expand(child, depth+1); err != nil {
			return nil, err
		}
	}
	if whole.Kind != yaml.MappingNode {
		return &whole, nil
	}
	return &whole, merge(&whole)
}

// merge replaces "<<: *other" with the keys of other that a mapping lacks. Of a list of others, the first wins.
func merge(n *yaml.Node) error {
	var own, others []*yaml.Node
	given := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		switch {
		case pair[0].ShortTag() != "!!merge":
			own = append(own, pair...)
			given[pair[0].Value] = true
		case pair[1].Kind == yaml.SequenceNode:
			others = append(others, pair[1].Content...)
		default:
			others = append(others, pair[1])
		}
	}
	for _, other := range others {
		if other.Kind != yaml.MappingNode {
			return fmt.Errorf("line %d: << takes keys to merge, as in <<: *shared", other.Line)
		}
		for pair := range slices.Chunk(other.Content, 2) {
			if !given[pair[0].Value] {
				own = append(own, pair...)
				given[pair[0].Value] = true
			}
		}
	}
	n.Content = own
	return nil
}
