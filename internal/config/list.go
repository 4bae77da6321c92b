package config

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// List returns a value that holds a list, each of whose items is bound by item.
// If the items are sections, users address them by their key "name".
func List[S ~[]T, T any](to *S, item func(*T) Value) Value { return list[S, T]{to, item} }

type list[S ~[]T, T any] struct {
	to   *S
	item func(*T) Value
}

// itemized is a value that users type as a list.
type itemized interface{ anyItem() Value }

func (v list[S, T]) variable() any { return v.to }

func (v list[S, T]) anyItem() Value { return v.item(new(T)) }

func (v list[S, T]) child(name string) Key {
	if section, ok := v.anyItem().(Section); ok {
		return Key{Name: name, Value: section}
	}
	return Key{Name: name}
}

func (v list[S, T]) decode(d *decoder, n *yaml.Node, key string) error {
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.SequenceNode {
		return d.errorf(n, key, "it takes a list, such as [a, b]")
	}
	*v.to = make(S, len(n.Content)) // not in place, since the old list may be an inherited one
	for i, item := range n.Content {
		itemKey := key
		if name := Member(item, "name"); name != nil && name.Value != "" {
			itemKey = join(key, JoinKey(name.Value))
		}
		if err := v.item(&(*v.to)[i]).decode(d, item, itemKey); err != nil {
			return err
		}
	}
	return nil
}

func (v list[S, T]) encode(e *encoder) *yaml.Node {
	n := &yaml.Node{Kind: yaml.SequenceNode}
	if _, ofSections := v.anyItem().(Section); !ofSections {
		n.Style = yaml.FlowStyle
	}
	for i := range *v.to {
		n.Content = append(n.Content, v.item(&(*v.to)[i]).encode(e))
	}
	return n
}

// Names is a list of texts. Users may also write it as one text, such as "a, b".
type Names struct {
	To         *[]string
	Separators string   // each of these characters ends a name within one text
	Default    []string // nil keeps the variable's value
	Words      bool     // whether each name is a [Word]
}

func (v Names) variable() any { return v.To }

func (v Names) setDefault() {
	if v.Default != nil {
		*v.To = slices.Clone(v.Default)
	}
}

func (v Names) item(to *string) Value {
	if v.Words {
		return Word{To: to}
	}
	return Text{to}
}

func (v Names) anyItem() Value { return v.item(nil) }

func (v Names) decode(d *decoder, n *yaml.Node, key string) error {
	return List(v.To, v.item).decode(d, asList(n, v.Separators), key)
}

func (v Names) encode(e *encoder) *yaml.Node { return List(v.To, v.item).encode(e) }
