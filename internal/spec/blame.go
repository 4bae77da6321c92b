package spec

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
)

// blame runs a check that knows nothing of keys, and puts the key at fault before
// its error. It finds that by changing sound settings into these, a key at a time.
func blame[Settings any](settings, sound Settings, check func(Settings) error) error {
	fault := check(settings)
	if fault == nil {
		return nil
	}
	for key, index := range leafKeys(reflect.TypeFor[Settings]()) {
		value := reflect.ValueOf(settings).FieldByIndex(index)
		reflect.ValueOf(&sound).Elem().FieldByIndex(index).Set(value)
		switch err := check(sound); {
		case err == nil:
		case value.CanFloat() || value.CanInt():
			rule, _, _ := strings.Cut(err.Error(), ", not ") // what follows is in SI, and not what was typed
			return fmt.Errorf("%s: %s, not %v", key, rule, value)
		default:
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return fault
}

// leafKeys yields each key of a struct that has no fixed keys below it, with the index of its field.
func leafKeys(t reflect.Type) iter.Seq2[string, []int] {
	return func(yield func(string, []int) bool) {
		for _, field := range reflect.VisibleFields(t) {
			name := keyOf(field)
			switch {
			case name == "":
			case field.Type.Kind() != reflect.Struct:
				if !yield(name, field.Index) {
					return
				}
			default:
				for key, index := range leafKeys(field.Type) {
					if !yield(join(name, key), slices.Concat(field.Index, index)) {
						return
					}
				}
			}
		}
	}
}
