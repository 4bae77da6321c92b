package config

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// Resolved returns the sweep with its values as the encoded points hold them, where paths may have become absolute.
func (s Sweep) Resolved(points []*yaml.Node) Sweep {
	resolved := slices.Clone(s)
	for i := range resolved {
		axis := &resolved[i]
		axis.values = slices.Clone(axis.values)
		indices := make([]int, len(s))
		for j, typed := range axis.values {
			indices[i] = j
			held := descend(points[s.Point(indices)], axis.path)
			if held != nil && held.Kind == typed.Kind && held.Kind != yaml.MappingNode {
				axis.values[j] = held
			}
		}
	}
	return resolved
}

// descend returns the node at a path, or nil.
func descend(n *yaml.Node, path []string) *yaml.Node {
	for _, name := range path {
		place := childSlot(n, name)
		if place == nil {
			return nil
		}
		n = *place
	}
	return n
}

// KeepShared strips a mapping of the keys whose values are not the same at all points.
// It leaves alone the mapping's own keys that are exempt.
func KeepShared(n *yaml.Node, points []*yaml.Node, exempt ...string) {
	var kept []*yaml.Node
	for pair := range slices.Chunk(n.Content, 2) {
		name, value := pair[0].Value, pair[1]
		others := make([]*yaml.Node, len(points))
		for i, point := range points {
			others[i] = Member(point, name)
		}
		switch {
		case slices.Contains(exempt, name):
		case slices.Contains(others, nil):
			continue
		case value.Kind == yaml.MappingNode:
			KeepShared(value, others)
		case slices.ContainsFunc(others, func(other *yaml.Node) bool { return !SameValue(other, value) }):
			continue
		}
		kept = append(kept, pair...)
	}
	n.Content = kept
}

// SameValue reports whether two trees hold the same.
func SameValue(a, b *yaml.Node) bool {
	return a.Value == b.Value && slices.EqualFunc(a.Content, b.Content, SameValue)
}
