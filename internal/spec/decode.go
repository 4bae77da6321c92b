package spec

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
)

// decoder fills a Study from a YAML tree. The library's own decoder cannot name
// the key of a bad value, suggest a key, or let one section inherit from another.
type decoder struct {
	study *Study
	file  string
	typed map[*yaml.Node]bool // the nodes that came from the command line

	overridden [][]string // the keys given there, in parts
}

func (d *decoder) decodeStudy(root *yaml.Node, from Origin) (*Study, error) {
	d.study = defaults()
	d.study.origin = from
	if err := d.decodeRoot(root); err != nil {
		return nil, err
	}
	d.study.splitStrategies()
	d.study.foldStrategies()
	return d.study, nil
}

func (d *decoder) decodeRoot(root *yaml.Node) error {
	// A newer format is the cause of whatever keys are unknown, so it comes first.
	if version := member(root, "format"); version != nil {
		if err := d.decode(version, reflect.ValueOf(&d.study.Format).Elem(), "format"); err != nil {
			return err
		}
		if d.study.Format != Format {
			return d.errorf(version, "format", "this Slipstream reads format %d, not %d; a newer release may read it", Format, d.study.Format)
		}
	}
	return d.decode(root, reflect.ValueOf(d.study).Elem(), "")
}

func (d *decoder) errorf(n *yaml.Node, key, message string, args ...any) error {
	var place string
	switch {
	case d.typed[n] || d.file == "":
	case n.Line > 0:
		place = fmt.Sprintf("%s, line %d: ", d.file, n.Line)
	default:
		place = d.file + ": "
	}
	return fmt.Errorf("%s%s: %s", place, key, fmt.Sprintf(message, args...))
}

func (d *decoder) decode(n *yaml.Node, v reflect.Value, key string) error {
	n, err := d.prepare(n, v, key)
	if sweep, ok := v.Addr().Interface().(*Sweep); ok && err == nil {
		return d.decodeSweep(n, sweep, "")
	}
	if err != nil || isNull(n) && v.Kind() != reflect.Float64 && v.Kind() != reflect.Int {
		return err
	}
	switch v.Kind() {
	case reflect.Struct, reflect.Map:
		return d.decodeKeys(n, v, key)
	case reflect.Slice:
		return d.decodeList(n, v, key)
	}
	if n.Kind != yaml.ScalarNode {
		return d.errorf(n, key, "it takes one value, not a list or further keys")
	}
	return d.decodeScalar(n, v, key)
}

// prepare gives a value what it inherits, and spells out a short form.
func (d *decoder) prepare(n *yaml.Node, v reflect.Value, key string) (*yaml.Node, error) {
	switch target := v.Addr().Interface().(type) {
	case *Strategy:
		target.Driving = d.study.Driving
	case *Truck:
		*target = d.study.Truck
		if n.Kind == yaml.ScalarNode && !isNull(n) {
			n = mapping("preset", n)
		}
		if preset := member(n, "preset"); preset != nil {
			var err error
			if *target, err = presetTruck(preset.Value); err != nil {
				return nil, d.errorf(preset, join(key, "preset"), "%v", err)
			}
		}
	case *Names:
		n = asList(n, ", \t\n") // SUMO allows none of these in an id
	case *StrategyNames:
		n = asList(n, ",")
	case *Precision:
		if n.Kind == yaml.ScalarNode && !isNull(n) {
			n = mapping("points", n)
		}
	}
	return n, nil
}

var truths = map[string]bool{"true": true, "yes": true, "y": true, "on": true, "false": false, "no": false, "n": false, "off": false}

func (d *decoder) decodeScalar(n *yaml.Node, v reflect.Value, key string) error {
	text := strings.TrimSpace(n.Value)
	switch v.Kind() {
	case reflect.String:
		return d.decodeText(n, v, key)
	case reflect.Bool:
		on, known := truths[strings.ToLower(text)]
		if !known {
			return d.errorf(n, key, "%q is neither true nor false", n.Value)
		}
		v.SetBool(on)
	default:
		x, err := strconv.ParseFloat(text, 64)
		switch {
		case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
			return d.errorf(n, key, "%q is not a number; write it like 1.5, with a point and without a unit", n.Value)
		case v.CanFloat():
			v.SetFloat(x)
		case x != math.Trunc(x) || math.Abs(x) > math.MaxInt32:
			return d.errorf(n, key, "it takes a whole number of modest size, not %s", text)
		default:
			v.SetInt(int64(x))
		}
	}
	return nil
}

// decodeText makes a path from the command line start from the working folder.
// One from a file is left to start from that file's.
func (d *decoder) decodeText(n *yaml.Node, v reflect.Value, key string) (err error) {
	text := n.Value
	isPath := slices.Contains([]string{"scenario", "road.profile", "road.slope_store"}, key)
	if strings.HasSuffix(key, ".engine") {
		text, isPath = engineName(text)
	}
	switch {
	case !isPath || text == "":
	case strings.ContainsFunc(text, unicode.IsControl):
		return d.errorf(n, key, `%q holds a control character, as a \ within double quotes starts an escape; write the path with /`, text)
	case d.typed[n]:
		text, err = filepath.Abs(text)
	}
	v.SetString(text)
	return err
}

func (d *decoder) decodeList(n *yaml.Node, v reflect.Value, key string) error {
	if n.Kind != yaml.SequenceNode {
		return d.errorf(n, key, "it takes a list, such as [a, b]")
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.Content), len(n.Content)))
	for i, item := range n.Content {
		if err := d.decode(item, v.Index(i), key); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) decodeKeys(n *yaml.Node, v reflect.Value, parent string) error {
	var names []string
	var fields []reflect.Value
	if v.Kind() == reflect.Struct {
		names, fields = keysOf(v)
	}
	if n.Kind != yaml.MappingNode {
		if names == nil {
			return d.errorf(n, parent, "it takes names, each with its own keys")
		}
		return d.errorf(n, parent, "it takes the keys %s", strings.Join(names, ", "))
	}

	given := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		name := pair[0]
		switch key := join(parent, name.Value); {
		case given[name.Value]:
			return d.errorf(name, key, "the key is given twice; keep one")
		case names != nil && !slices.Contains(names, name.Value):
			return d.errorf(name, key, "there is no such key; %s", suggestKey(name.Value, v.Type()))
		}
		given[name.Value] = true
	}

	for i, name := range names {
		if value := member(n, name); value != nil {
			if err := d.decode(value, fields[i], join(parent, name)); err != nil {
				return err
			}
		}
	}
	if v.Kind() == reflect.Map {
		v.Set(reflect.MakeMap(v.Type()))
		for pair := range slices.Chunk(n.Content, 2) {
			name, entry := pair[0].Value, reflect.New(v.Type().Elem()).Elem()
			if err := d.decode(pair[1], entry, join(parent, name)); err != nil {
				return err
			}
			v.SetMapIndex(reflect.ValueOf(name), entry)
		}
	}
	return nil
}

// keysOf returns the keys of a struct in order, with their fields.
func keysOf(v reflect.Value) (names []string, fields []reflect.Value) {
	for _, field := range reflect.VisibleFields(v.Type()) {
		if name := keyOf(field); name != "" {
			names, fields = append(names, name), append(fields, v.FieldByIndex(field.Index))
		}
	}
	return names, fields
}

// keyOf is empty for a field without a key of its own.
func keyOf(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
	return name
}

func join(parent, name string) string {
	if parent == "" {
		return name
	}
	return parent + "." + name
}
