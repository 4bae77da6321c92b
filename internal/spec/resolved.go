package spec

import (
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"
)

// Header is the first line of the study.yaml of a result folder.
const Header = "# Every setting as Slipstream resolved it. `slipstream run study.yaml` repeats the study.\n"

// Portable returns the study with the files within a result folder named relative to it, so that the folder can move.
func (s Study) Portable(dir string) *Study {
	for _, path := range []*string{&s.Scenario, &s.Road.Profile} {
		if dir, err := filepath.Abs(dir); err == nil && filepath.IsAbs(*path) {
			if within, err := filepath.Rel(dir, *path); err == nil && filepath.IsLocal(within) {
				*path = filepath.ToSlash(within)
			}
		}
	}
	if s.Road.SlopeStore != "" { // the store changes, so a repeat must start from a copy
		s.Road.SlopeStore, s.Road.UpdateSlopeStore = EarlierSlopesFile, false
	}
	return &s
}

// Resolved returns the text of study.yaml. What differs among the points of a
// sweep is left out, so that it follows the swept keys when the file is read.
func (s *Study) Resolved(points []*Study, dir string) []byte {
	trees := make([]*yaml.Node, len(points))
	for i, point := range points {
		trees[i] = encode(point.Portable(dir))
	}
	first := points[0].Portable(dir)
	first.Sweep = resolveValues(s.Sweep, trees)
	root := encode(first)
	for i := 0; i < len(root.Content); i += 2 {
		// A zone is found by its name, so it must stay.
		if key := root.Content[i].Value; key != "sweep" && key != "zones" && !keepShared(root.Content[i+1], members(trees, key)) {
			root.Content = slices.Delete(root.Content, i, i+2)
			i -= 2
		}
	}
	if byType := member(member(root, "trucks"), "by_type"); byType != nil {
		for i := 1; i < len(byType.Content); i += 2 {
			// A type that names its preset starts from that, and no longer from the study's truck.
			truck, whole := byType.Content[i], member(member(member(trees[0], "trucks"), "by_type"), byType.Content[i-1].Value)
			if render(truck) != render(whole) && truck.Content[0].Value == "preset" && truck.Content[1].Value == first.Truck.Preset {
				truck.Content = truck.Content[2:]
			}
		}
	}
	return []byte(Header + render(root))
}

// resolveValues gives the swept values as the points hold them, which makes paths absolute.
func resolveValues(sweep Sweep, trees []*yaml.Node) Sweep {
	sweep = slices.Clone(sweep)
	for i := range sweep {
		axis, indices := &sweep[i], make([]int, len(sweep))
		axis.values = slices.Clone(axis.values)
		for indices[i] = range axis.values {
			n := trees[sweep.Point(indices)]
			for _, name := range axis.path {
				if place := child(n, name); place != nil {
					n = *place
				} else {
					n = &yaml.Node{}
				}
			}
			if n.Kind == axis.values[indices[i]].Kind && n.Kind != yaml.MappingNode {
				axis.values[indices[i]] = n
			}
		}
	}
	return sweep
}

// keepShared strips a mapping of the keys whose values are not the same in all its twins.
// Of any other node it reports whether that is so.
func keepShared(n *yaml.Node, twins []*yaml.Node) bool {
	if slices.Contains(twins, nil) {
		return false
	}
	if n.Kind != yaml.MappingNode {
		return !slices.ContainsFunc(twins, func(twin *yaml.Node) bool { return !sameValue(twin, n) })
	}
	var kept []*yaml.Node
	for i := 0; i < len(n.Content); i += 2 {
		if keepShared(n.Content[i+1], members(twins, n.Content[i].Value)) {
			kept = append(kept, n.Content[i], n.Content[i+1])
		}
	}
	n.Content = kept
	return true
}

func members(mappings []*yaml.Node, key string) []*yaml.Node {
	values := make([]*yaml.Node, len(mappings))
	for i, n := range mappings {
		values[i] = member(n, key)
	}
	return values
}

func sameValue(a, b *yaml.Node) bool {
	return a.Value == b.Value && slices.EqualFunc(a.Content, b.Content, sameValue)
}
