package platoon

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// The names of built-in controllers, for code that needs a certain one. [Controllers] lists all.
const (
	ControllerACC   = "acc"
	ControllerALAC  = "alac"
	ControllerCACC  = "cacc"
	ControllerDOB   = "dob"
	ControllerEACC  = "eacc"
	ControllerMPC   = "mpc"
	ControllerPATH  = "path"
	ControllerPloeg = "ploeg"
)

// DefaultController names the controller that is used when none is chosen, and that
// decides the steps that another one skips.
const DefaultController = ControllerCACC

// Registration describes a kind of [Controller] to [Register].
type Registration struct {
	// Name selects it in [Following.Law] and in a study's platoon.controller. It starts
	// with a letter from a to z, and goes on with those, digits, "_" and "-".
	Name string
	// Description says in one line what it is.
	Description string
	// Params are its own settings. In a study, each is the key Name.param.
	Params []Param

	// New returns the Controller of one truck. It is called by [NewDriver], which returns
	// its error, and may be called from several goroutines at once.
	New func(Setup) (Controller, error)

	// PlansAhead says that a follower makes plans of its own, so that [Settings.Lookahead],
	// with Glide, affects it even where look-ahead is not enabled.
	PlansAhead bool
	// NeedsGears says that it is meant for trucks with gears only.
	NeedsGears bool
	// EstimatesSlopes says that the Controller is a [SlopeEstimator].
	EstimatesSlopes bool
	// Warnings, if not nil, says what a user should know of results with some settings at a
	// [ControlStep] in s. Each warning is a text that can follow "Under this strategy, ".
	Warnings func(s Settings, step float64) []string

	builtIn bool
}

// BuiltIn reports whether the controller comes with Slipstream, so that every program has it.
func (r Registration) BuiltIn() bool { return r.builtIn }

var registry struct {
	sync.RWMutex
	entries []Registration // only ever appended to
}

var controllerName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

// Register makes a controller known by its name, for as long as the program runs.
// Call it before reading a study that names the controller. It is safe for concurrent
// use, and does not affect runs that are under way.
func Register(r Registration) error {
	r.builtIn = false // it may be a changed copy of a built-in one
	return register(r)
}

func register(r Registration) error {
	r.Params = slices.Clone(r.Params)
	if err := r.validate(); err != nil {
		return fmt.Errorf("cannot register the controller %q: %w", r.Name, err)
	}
	registry.Lock()
	defer registry.Unlock()
	if slices.ContainsFunc(registry.entries, func(known Registration) bool { return known.Name == r.Name }) {
		return fmt.Errorf("cannot register the controller %q: that name is taken", r.Name)
	}
	registry.entries = append(registry.entries, r)
	return nil
}

// mustRegister registers a built-in controller.
func mustRegister(r Registration) {
	r.builtIn = true
	if err := register(r); err != nil {
		panic(err)
	}
}

func (r Registration) validate() error {
	switch {
	case !controllerName.MatchString(r.Name):
		return errors.New(`its name must start with a letter from a to z, and go on with those, digits, "_" and "-"`)
	case strings.TrimSpace(r.Description) == "" || strings.ContainsAny(r.Description, "\r\n"):
		return errors.New("it needs a Description of one line")
	case r.New == nil:
		return errors.New("it needs a function New")
	}
	for i, p := range r.Params {
		if err := p.validate(); err != nil {
			return fmt.Errorf("parameter %q: %w", p.Name, err)
		}
		if slices.ContainsFunc(r.Params[:i], func(earlier Param) bool { return earlier.Name == p.Name }) {
			return fmt.Errorf("parameter %q is declared twice", p.Name)
		}
	}
	return nil
}

// Controllers returns all controllers in the order of their registration, the built-in ones first.
func Controllers() []Registration {
	list := slices.Clone(registered())
	for i := range list {
		list[i].Params = slices.Clone(list[i].Params)
	}
	return list
}

// ControllerNames returns the names of all controllers, sorted.
func ControllerNames() []string {
	var names []string
	for _, r := range registered() {
		names = append(names, r.Name)
	}
	slices.Sort(names)
	return names
}

// LookupController returns the controller of a name. The error for an unknown name lists them.
func LookupController(name string) (Registration, error) {
	for _, r := range registered() {
		if r.Name == name {
			r.Params = slices.Clone(r.Params)
			return r, nil
		}
	}
	names := strings.Join(ControllerNames(), ", ")
	return Registration{}, fmt.Errorf("there is no controller %q; choose one of: %s", name, names)
}

// registered returns the registry's own entries, which the caller must not change.
func registered() []Registration {
	registry.RLock()
	defer registry.RUnlock()
	return registry.entries
}
