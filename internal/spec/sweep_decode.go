package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// maxPoints and maxRuns are far beyond any real study, and stop a slip before it fills a disk.
const maxPoints, maxRuns = 2000, 200_000

// decodeSweep takes a key written as a.b, or as b within a.
func (d *decoder) decodeSweep(n *yaml.Node, sweep *Sweep, parent string) error {
	if isNull(n) || n.Kind == yaml.ScalarNode && n.Value == "" {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		return d.errorf(n, "sweep", "it takes keys, each with a list of values, such as {trucks.share: [0.5, 1]}")
	}
	for i := 0; i < len(n.Content); i += 2 {
		key, values := join(parent, n.Content[i].Value), unalias(n.Content[i+1])
		if values.Kind == yaml.MappingNode {
			if err := d.decodeSweep(values, sweep, key); err != nil {
				return err
			}
			continue
		}
		axis, err := d.decodeAxis(key, values)
		if err != nil {
			return d.errorf(values, "sweep", "%s: %v", key, err)
		}
		*sweep = slices.DeleteFunc(*sweep, func(earlier Axis) bool { return slices.Equal(earlier.path, axis.path) })
		// One value on the command line overrules a file's several.
		if pinned := slices.ContainsFunc(d.overridden, func(path []string) bool { return slices.Equal(path, axis.path) }); !pinned {
			*sweep = append(*sweep, axis)
		} else if d.typed[values] {
			return fmt.Errorf("%s is both set and swept; leave out one of the two", key)
		}
	}
	return nil
}

func (d *decoder) decodeAxis(key string, values *yaml.Node) (axis Axis, err error) {
	if axis.path, err = splitKey(key); err != nil {
		return axis, err
	}
	if slices.Contains([]string{"format", "seeds", "strategies", "sweep", "precision"}, axis.path[0]) || strings.HasSuffix(key, "slope_store") {
		return axis, errors.New("it holds for the whole study, and cannot be swept")
	}
	axis.Key = strings.TrimSpace(key)
	for _, value := range asList(values, ",").Content {
		d.typed[value] = d.typed[values]
		axis.values = append(axis.values, unalias(value))
	}
	if len(axis.values) < 2 {
		return axis, errors.New("give two values or more, such as [0.5, 1]; to fix one, use --set")
	}
	return axis, nil
}

// decodePoints reads the study anew for each point, so that all that inherits from a swept key follows it.
func (d *decoder) decodePoints(root *yaml.Node, s *Study) (*Study, error) {
	count := 1
	for _, axis := range s.Sweep {
		if count *= len(axis.values); count > maxPoints {
			return nil, fmt.Errorf("sweep: it has over %d combinations; sweep fewer keys or values at once", maxPoints)
		}
	}
	if runs := count * s.Seeds * len(s.Strategies); runs > maxRuns {
		return nil, fmt.Errorf("sweep: it takes %d runs and the limit is %d; give fewer values, seeds or strategies", runs, maxRuns)
	}
	points, seen := make([]*Study, count), map[string]int{}
	for i := range points {
		point, err := d.decodePoint(root, s, i)
		if err != nil {
			return nil, s.Sweep.ErrorAt(i, err)
		}
		settings := render(encode(point))
		if earlier, twice := seen[settings]; twice {
			return nil, fmt.Errorf("sweep: %s and %s are the same study; leave out one", s.Sweep.Describe(earlier), s.Sweep.Describe(i))
		}
		points[i], seen[settings] = point, i
	}
	first := *points[0]
	first.Sweep, first.points = s.Sweep, points
	return &first, nil
}

func (d *decoder) decodePoint(root *yaml.Node, s *Study, point int) (_ *Study, err error) {
	for i, index := range s.Sweep.Indices(point) {
		if root, err = d.with(root, s.Sweep[i].path, s.Sweep[i].values[index]); err != nil {
			return nil, err
		}
	}
	at, err := d.decodeStudy(root, s.origin)
	if err != nil {
		return nil, err
	}
	at.Sweep, at.Strategies = nil, s.Strategies
	return at, at.validate()
}
