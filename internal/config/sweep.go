package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Sweep lists the keys that take several values. Each combination of values is a point.
// Points are numbered from 0, with the last key running fastest. A pointer to a Sweep is a [Value].
type Sweep []Axis

// Axis is one swept key.
type Axis struct {
	Key    string
	path   []string
	values []*yaml.Node
}

// Path returns the parts of its key.
func (a Axis) Path() []string { return slices.Clone(a.path) }

// Labels returns the axis' values as text. Paths lose the folder that they share.
func (a Axis) Labels() []string {
	labels := make([]string, len(a.values))
	for i, value := range a.values {
		labels[i] = value.Value
		if value.Kind != yaml.ScalarNode {
			flow := *value
			flow.Style = yaml.FlowStyle
			labels[i] = strings.Join(strings.Fields(Render(&flow)), " ")
		}
	}
	trimSharedFolder(labels)
	return labels
}

func trimSharedFolder(labels []string) {
	for shared := labels[0]; filepath.IsAbs(shared) && shared != filepath.Dir(shared); {
		shared = filepath.Dir(shared)
		prefix := strings.TrimSuffix(shared, string(filepath.Separator)) + string(filepath.Separator)
		if !slices.ContainsFunc(labels, func(label string) bool { return !strings.HasPrefix(label, prefix) }) {
			for i := range labels {
				labels[i] = strings.TrimPrefix(labels[i], prefix)
			}
			return
		}
	}
}

// Indices returns which value each axis has at a point.
func (s Sweep) Indices(point int) []int {
	indices := make([]int, len(s))
	for i, axis := range slices.Backward(s) {
		indices[i] = point % len(axis.values)
		point /= len(axis.values)
	}
	return indices
}

// Point is the inverse of [Sweep.Indices].
func (s Sweep) Point(indices []int) (point int) {
	for i, axis := range s {
		point = point*len(axis.values) + indices[i]
	}
	return point
}

// Keys lists those that are swept.
func (s Sweep) Keys() (keys []string) {
	for _, axis := range s {
		keys = append(keys, axis.Key)
	}
	return keys
}

// LabelsAt returns the value of each axis at a point.
func (s Sweep) LabelsAt(point int) (labels []string) {
	for i, index := range s.Indices(point) {
		labels = append(labels, s[i].Labels()[index])
	}
	return labels
}

// Describe names a point, as in "demand_scale 1.2, warmup 60".
func (s Sweep) Describe(point int) string {
	parts := s.LabelsAt(point)
	for i := range parts {
		parts[i] = s[i].Key + " " + parts[i]
	}
	return strings.Join(parts, ", ")
}

// ErrorAt says at which point an error occurred. Without a sweep it returns the error as it is.
func (s Sweep) ErrorAt(point int, err error) error {
	if len(s) == 0 {
		return err
	}
	return fmt.Errorf("with %s: %w", s.Describe(point), err)
}
