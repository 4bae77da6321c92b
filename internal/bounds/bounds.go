// Package bounds checks the values that users set. Its errors point to the field at fault,
// so that a caller can name that field in its own words, as a study file does with a key.
package bounds

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Error says which field is at fault, and why.
type Error struct {
	// Field points to the field. It is nil if the caller knows which one is meant.
	Field any
	// Range or Choices says what the field allows, if it breaks a rule of that kind.
	Range   Range
	Choices []string

	subject, rule, value string
	converted            bool // whether Range is in the unit that subject names, and not in the field's
	owner                any
}

func (e *Error) Error() string {
	text := strings.TrimSpace(e.subject + " " + e.rule)
	if e.value != "" {
		text += ", not " + e.value
	}
	return text
}

// Errorf returns an error for a field that breaks a rule of the caller's own.
func Errorf[T any](field *T, format string, args ...any) error {
	return &Error{Field: field, rule: fmt.Sprintf(format, args...)}
}

// NotAmong returns an error for a word that is none of the choices.
func NotAmong(choices []string, format string, args ...any) error {
	return &Error{Choices: choices, rule: fmt.Sprintf(format, args...)}
}

// OneOf returns an error unless a field holds one of the choices. Kind says what they are, such as "planner".
func OneOf[Word ~string](kind string, field *Word, choices ...Word) error {
	if slices.Contains(choices, *field) {
		return nil
	}
	e := &Error{Field: field}
	for _, choice := range choices {
		e.Choices = append(e.Choices, string(choice))
	}
	list := "one of: " + strings.Join(e.Choices, ", ")
	if len(choices) == 2 {
		list = strings.Join(e.Choices, " or ")
	}
	e.rule = fmt.Sprintf("there is no %s %q; choose %s", kind, *field, list)
	return e
}

// Number is a named field with its range.
type Number struct {
	name      string
	field     *float64
	value     float64
	allowed   Range
	converted bool
}

// Positive returns a number that must be above zero.
func Positive(name string, field *float64) Number {
	return Number{name: name, field: field, value: *field, allowed: Above(0)}
}

// NotNegative returns a number that must be zero or more.
func NotNegative(name string, field *float64) Number {
	return Number{name: name, field: field, value: *field, allowed: AtLeast(0)}
}

// AtMost adds an upper bound. One of 1 makes the number a share.
func (n Number) AtMost(limit float64) Number {
	n.allowed = n.allowed.AtMost(limit)
	return n
}

// As checks the field's value in the unit that users type. The number's name must give that unit.
func (n Number) As(value float64) Number {
	n.value = value
	n.converted = true
	return n
}

// Check returns an error for the first number that is outside its range. Prefix stands before the number's name.
// The error does not quote the value, since users may have typed it in another unit.
func Check(prefix string, numbers ...Number) error {
	for _, n := range numbers {
		if rule := n.allowed.Fault(n.value); rule != "" {
			return &Error{Field: n.field, Range: n.allowed, subject: prefix + " " + n.name, rule: rule, converted: n.converted}
		}
	}
	return nil
}

// Restated returns the error for the value that a user typed, in a unit of which one is scale in the field's own.
// An error that is not about a range stays as it is.
func (e *Error) Restated(typed, scale float64) *Error {
	if e.Range == (Range{}) {
		return e
	}
	restated := *e
	if !e.converted {
		restated.Range = e.Range.in(scale)
	}
	if rule := restated.Range.Fault(typed); rule != "" {
		restated.rule = rule
	}
	restated.value = format(typed)
	return &restated
}

// InCopy marks an error whose field lies in a copy of the caller's struct, as with a value receiver.
// Such a caller can then use [Rebase].
func InCopy[T any](owner *T, err error) error {
	e, ok := err.(*Error) //nolint:errorlint // a wrapped error could not be changed
	if !ok {
		return err
	}
	marked := *e
	marked.owner = owner
	if number, ok := e.Field.(*float64); ok && !e.converted {
		return marked.Restated(*number, 1)
	}
	return &marked
}

// Rebase makes an error of [InCopy] point to the field of the original struct.
func Rebase[T any](original *T, err error) error {
	e, ok := err.(*Error) //nolint:errorlint // a wrapped error could not be changed
	if !ok {
		return err
	}
	rebased := *e
	if owner, ok := e.owner.(*T); ok {
		rebased.Field = sameField(reflect.ValueOf(owner).Elem(), reflect.ValueOf(original).Elem(), e.Field)
	}
	return &rebased
}

// sameField returns a pointer to the field of to that matches a field of from. It is nil if from has no such field.
func sameField(from, to reflect.Value, field any) any {
	if !from.CanInterface() {
		return nil
	}
	if from.Addr().Interface() == field {
		return to.Addr().Interface()
	}
	if from.Kind() == reflect.Struct {
		for i := range from.NumField() {
			if found := sameField(from.Field(i), to.Field(i), field); found != nil {
				return found
			}
		}
	}
	return nil
}

// format writes a number as a user would, with an exponent only if it is very large or very small.
func format(x float64) string {
	if plain := strconv.FormatFloat(x, 'f', -1, 64); len(plain) <= 21 {
		return plain
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
