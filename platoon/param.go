package platoon

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Param declares a number that a user may set for a controller.
type Param struct {
	// Name starts with a letter from a to z, and goes on with those, digits and "_".
	Name        string
	Unit        string // such as "1/s"; empty for a pure number. Values are not converted
	Description string // one line
	Default     float64

	// Min and Max bound the value, which must also be finite. Either may be infinite.
	// If both are zero, there is no upper bound.
	Min, Max float64
	AboveMin bool // Min itself is not allowed
	Whole    bool // only whole numbers are allowed

	// field, if not nil, says that a field of Settings holds the value.
	field paramField
}

var paramName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func (p Param) validate() error {
	switch {
	case !paramName.MatchString(p.Name):
		return errors.New(`its name must start with a letter from a to z, and go on with those, digits and "_"`)
	case strings.ContainsAny(p.Unit+p.Description, "\r\n"):
		return errors.New("its Unit and Description must each be one line")
	case !(p.Min <= p.upperBound()):
		return fmt.Errorf("no number lies from Min %g to Max %g; for no upper bound, set Max to math.Inf(1)", p.Min, p.Max)
	}
	if err := p.Check(p.Default); err != nil {
		return fmt.Errorf("its Default %w", err)
	}
	return nil
}

func (p Param) upperBound() float64 {
	if p.Min == 0 && p.Max == 0 {
		return math.Inf(1)
	}
	return p.Max
}

// Check returns an error for a value that is not allowed. Its text is meant to follow
// the parameter's name: "must be at most 5, not 7".
func (p Param) Check(value float64) error {
	var rule string
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		rule = "must be a finite number"
	case p.AboveMin && value <= p.Min:
		rule = fmt.Sprintf("must be above %g", p.Min)
	case value < p.Min:
		rule = fmt.Sprintf("must be at least %g", p.Min)
	case value > p.upperBound():
		rule = fmt.Sprintf("must be at most %g", p.Max)
	case p.Whole && value != math.Trunc(value):
		rule = "must be a whole number"
	default:
		return nil
	}
	return fmt.Errorf("%s, not %g", rule, value)
}

// Param returns the value of a controller's parameter, which is its default unless it was set.
func (s Settings) Param(controller, name string) (float64, error) {
	p, err := lookupParam(controller, name)
	if err != nil {
		return 0, err
	}
	return s.paramValue(controller, p), nil
}

// SetParam sets a controller's parameter. It changes nothing and returns an error if there is no
// such parameter, or if the value is not allowed. Copies of the Settings are not affected.
func (s *Settings) SetParam(controller, name string, value float64) error {
	p, err := lookupParam(controller, name)
	if err != nil {
		return err
	}
	if err := p.Check(value); err != nil {
		return fmt.Errorf("%s.%s %w", controller, name, err)
	}
	switch {
	case p.field != nil:
		p.field.set(s, value)
	case value == p.Default:
		s.params = s.params.without(controller, name)
	default:
		s.params = s.params.with(controller, name, value)
	}
	return nil
}

func (s *Settings) paramValue(controller string, p Param) float64 {
	if p.field != nil {
		return p.field.get(s)
	}
	if value, set := s.params.get(controller, p.Name); set {
		return value
	}
	return p.Default
}

func lookupParam(controller, name string) (Param, error) {
	r, err := LookupController(controller)
	if err != nil {
		return Param{}, err
	}
	var names []string
	for _, p := range r.Params {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	if names == nil {
		return Param{}, fmt.Errorf("the controller %s has no parameter %q, nor any other", controller, name)
	}
	known := strings.Join(names, ", ")
	return Param{}, fmt.Errorf("the controller %s has no parameter %q; choose one of: %s", controller, name, known)
}

// setDefaultParams fills the fields of Settings that hold parameters.
func (s *Settings) setDefaultParams() {
	for _, r := range registered() {
		for _, p := range r.Params {
			if p.field != nil {
				p.field.set(s, p.Default)
			}
		}
	}
}

// validateParams checks the fields of Settings that hold parameters. SetParam has checked all other values.
func (s *Settings) validateParams() error {
	for _, r := range registered() {
		for _, p := range r.Params {
			if p.field == nil {
				continue
			}
			if err := p.Check(p.field.get(s)); err != nil {
				return fmt.Errorf("%s.%s %w", r.Name, p.Name, err)
			}
		}
	}
	return nil
}

// paramField is a parameter's field in [MPC], [Observer], [PATH] or [Ploeg].
// The parameters of all other controllers are held by paramValues.
type paramField interface {
	get(*Settings) float64
	set(*Settings, float64)
}

type (
	floatField func(*Settings) *float64
	intField   func(*Settings) *int
)

func (f floatField) get(s *Settings) float64        { return *f(s) }
func (f floatField) set(s *Settings, value float64) { *f(s) = value }
func (f intField) get(s *Settings) float64          { return float64(*f(s)) }
func (f intField) set(s *Settings, value float64)   { *f(s) = int(value) }

// paramValues holds the parameters that differ from their defaults, as sorted words of the form
// "controller.name=value". Unlike a map, a string keeps Settings comparable and safe to copy.
type paramValues string

func (v paramValues) get(controller, name string) (value float64, set bool) {
	for word := range strings.FieldsSeq(string(v)) {
		if number, found := strings.CutPrefix(word, paramPrefix(controller, name)); found {
			value, err := strconv.ParseFloat(number, 64)
			return value, err == nil
		}
	}
	return 0, false
}

func (v paramValues) with(controller, name string, value float64) paramValues {
	words := strings.Fields(string(v.without(controller, name)))
	words = append(words, paramPrefix(controller, name)+strconv.FormatFloat(value, 'g', -1, 64))
	slices.Sort(words)
	return paramValues(strings.Join(words, " "))
}

func (v paramValues) without(controller, name string) paramValues {
	words := slices.DeleteFunc(strings.Fields(string(v)), func(word string) bool {
		return strings.HasPrefix(word, paramPrefix(controller, name))
	})
	return paramValues(strings.Join(words, " "))
}

func paramPrefix(controller, name string) string { return controller + "." + name + "=" }
