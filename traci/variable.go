package traci

// Invalid is what SUMO answers for a number that has no value, such as the
// speed of a vehicle that is off the road. Such a string is empty.
const Invalid = -1073741824

// Var is a variable of type T that can be read. The first word of its name
// says what kind of object has it.
type Var[T any] struct {
	query
	bind func(*T) value
}

// A query names a variable on the wire.
type query struct {
	domain    domain
	variable  byte
	parameter argument
}

// Into binds the variable to the place where its values are to be stored.
// That place is written only during Flush, Step and Close.
//
// A slice is refilled in place: clone it to keep its content beyond the next
// fill. Strings, in a slice or not, are safe to keep.
func (v Var[T]) Into(dst *T) Binding {
	if dst == nil || v.bind == nil {
		return Binding{}
	}
	return Binding{v.query, v.bind(dst)}
}

// Binding is a variable with its destination, as made by [Var.Into].
type Binding struct {
	query
	dst value
}

// SettableVar is a variable that can also be changed.
type SettableVar[T any] struct {
	Var[T]
	encode func(T) argument
}

// To pairs the variable with a new value, for [Conn.Set].
func (v SettableVar[T]) To(value T) Setting {
	if v.encode == nil {
		return Setting{}
	}
	return Setting{v.domain, v.variable, v.encode(value)}
}

// Setting is a variable with its new value, as made by [SettableVar.To].
type Setting struct {
	domain   domain
	variable byte
	value    argument
}

func newVar[T any](d domain, variable byte, bind func(*T) value) Var[T] {
	return Var[T]{query{domain: d, variable: variable}, bind}
}

func settableDouble(d domain, variable byte) SettableVar[float64] {
	return SettableVar[float64]{newVar(d, variable, asDouble), doubleArgument}
}
