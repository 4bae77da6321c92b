package platoon

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

// followFunc is a Controller made of one function.
type followFunc func(*Observation) (float64, error)

func (f followFunc) Follow(o *Observation) (float64, error) { return f(o) }

// registrationOf returns a valid registration that gives every truck the same controller.
func registrationOf(c Controller) Registration {
	return Registration{
		Name:        "mine",
		Description: "A test",
		Params:      []Param{{Name: "gain", Default: 0.5, Max: 2}, {Name: "taps", Default: 3, Whole: true}},
		New:         func(Setup) (Controller, error) { return c, nil },
	}
}

// restoreRegistry removes what a test has registered when that test ends.
func restoreRegistry(t *testing.T) {
	before := registered()
	t.Cleanup(func() {
		registry.Lock()
		defer registry.Unlock()
		registry.entries = before[:len(before):len(before)]
	})
}

// settingsWith registers a controller for one test, and returns settings that select it.
func settingsWith(t *testing.T, r Registration) Settings {
	restoreRegistry(t)
	expect.NoError(t, Register(r))
	s := platooning()
	s.Following.Law = r.Name
	return s
}

func TestBadRegistrations(t *testing.T) {
	restoreRegistry(t)
	for _, c := range []struct {
		says  string
		spoil func(*Registration)
	}{
		{`"cacc": that name is taken`, func(r *Registration) { r.Name = ControllerCACC }},
		{"name must start with a letter", func(r *Registration) { r.Name = "" }},
		{"name must start with a letter", func(r *Registration) { r.Name = "My.py" }},
		{"Description of one line", func(r *Registration) { r.Description = " " }},
		{"Description of one line", func(r *Registration) { r.Description = "two\nlines" }},
		{"function New", func(r *Registration) { r.New = nil }},
		{`"gain" is declared twice`, func(r *Registration) { r.Params[1].Name = "gain" }},
		{`"a=b": its name must`, func(r *Registration) { r.Params[0].Name = "a=b" }},
		{"Default must be at most 2, not 3", func(r *Registration) { r.Params[0].Default = 3 }},
		{"Default must be a finite number", func(r *Registration) { r.Params[0].Default = math.NaN() }},
		{"Default must be above 0", func(r *Registration) { r.Params[0] = Param{Name: "gain", AboveMin: true} }},
		{"Default must be a whole number", func(r *Registration) { r.Params[1].Default = 2.5 }},
		{"set Max to math.Inf(1)", func(r *Registration) { r.Params[1].Min = 1 }},
	} {
		r := registrationOf(cacc{})
		c.spoil(&r)
		expect.Error(t, Register(r), c.says)
	}
	_, err := LookupController("mine")
	expect.Error(t, err, "choose one of: acc, alac, cacc")
}

// Study files list these keys in this order.
func TestTheBuiltInParametersKeepTheirNamesOrderAndFields(t *testing.T) {
	s := DefaultSettings()
	var keys []string
	for _, r := range Controllers() {
		for _, p := range r.Params {
			if p.field == nil {
				continue
			}
			value, err := s.Param(r.Name, p.Name)
			expect.NoError(t, err)
			keys = append(keys, fmt.Sprintf("%s.%s=%g", r.Name, p.Name, value))
		}
	}
	expect.Equal(t, "keys", strings.Join(keys, " "), "mpc.step=0.2 mpc.horizon=25 mpc.position_weight=0.1 "+
		"mpc.speed_weight=1 mpc.accel_weight=1 mpc.brake_weight=10000 mpc.cooperation=0.5 "+
		"dob.speed_gain=2 dob.gap_gain=0.25 dob.plan_weight=0.9 dob.filter=1 "+
		"path.leader_weight=0.5 path.damping=1 path.bandwidth=0.2 ploeg.gap_gain=0.2 ploeg.speed_gain=0.7")

	values := []float64{0.4, 7, 2, 3, 4, 5, 0.6, 6, 7, 0.1, 0.2, 0.3, 8, 9, 10, 11}
	for i, key := range keys {
		key, _, _ = strings.Cut(key, "=")
		controller, name, _ := strings.Cut(key, ".")
		expect.NoError(t, s.SetParam(controller, name, values[i]))
	}
	expect.Equal(t, "MPC", s.MPC, MPC{0.4, 7, 2, 3, 4, 5, 0.6})
	expect.Equal(t, "Observer", s.Observer, Observer{6, 7, 0.1, 0.2})
	expect.Equal(t, "PATH", s.PATH, PATH{0.3, 8, 9})
	expect.Equal(t, "Ploeg", s.Ploeg, Ploeg{10, 11})

	s.PATH.Damping = 0.5
	expect.Error(t, s.Validate(), "must be at least 1, not 0.5")
}

func TestParametersAreValuesOfTheSettings(t *testing.T) {
	original := settingsWith(t, registrationOf(cacc{}))
	a, b := original, original
	expect.NoError(t, errors.Join(a.SetParam("mine", "gain", 1.0/3), a.SetParam("mine", "taps", 9)))
	expect.NoError(t, errors.Join(b.SetParam("mine", "taps", 9), b.SetParam("mine", "gain", 1.0/3)))
	expect.Equal(t, "equal in either order", a == b, true)

	gain, err := a.Param("mine", "gain")
	expect.NoError(t, err)
	expect.Equal(t, "gain", gain, 1.0/3)
	gain, err = original.Param("mine", "gain")
	expect.NoError(t, err)
	expect.Equal(t, "gain of the original", gain, 0.5)

	expect.Error(t, b.SetParam("mine", "gain", 2.5), "mine.gain must be at most 2, not 2.5")
	expect.Error(t, b.SetParam("mine", "taps", 0.5), "whole number")
	expect.Error(t, b.SetParam("mine", "gian", 1), "choose one of: gain, taps")
	expect.Error(t, b.SetParam("yours", "gain", 1), `no controller "yours"`)
	expect.Equal(t, "unchanged by errors", a == b, true)

	expect.NoError(t, errors.Join(b.SetParam("mine", "gain", 0.5), b.SetParam("mine", "taps", 3)))
	expect.Equal(t, "back at the defaults", b == original, true)
}

func TestCallersCannotChangeARegistration(t *testing.T) {
	r := registrationOf(cacc{})
	s := settingsWith(t, r)
	found, err := LookupController("mine")
	expect.NoError(t, err)
	all := Controllers()
	r.Params[0].Default, found.Params[0].Default, all[len(all)-1].Params[0].Default = 1, 1, 1
	gain, err := s.Param("mine", "gain")
	expect.NoError(t, err)
	expect.Equal(t, "default", gain, 0.5)
}

func TestAControllerThatCannotStart(t *testing.T) {
	for says, start := range map[string]func(Setup) (Controller, error){
		"could not start: no licence": func(Setup) (Controller, error) { return nil, errors.New("no licence") },
		"returned nil":                func(Setup) (Controller, error) { return nil, nil },
		"EstimatesSlopes":             newObserver,
		`no parameter "gian"`:         func(s Setup) (Controller, error) { return ploeg{GapGain: s.Param("gian")}, nil },
	} {
		t.Run(says, func(t *testing.T) {
			r := registrationOf(nil)
			r.New = start
			_, err := NewDriver(paperTruck(t), settingsWith(t, r), 0.1)
			expect.Error(t, err, says)
		})
	}
}

// The race detector gives this test its meaning.
func TestRegisteringBesideRuns(t *testing.T) {
	restoreRegistry(t)
	before, truck := len(Controllers()), paperTruck(t)
	errs := make([]error, 20)
	var group sync.WaitGroup
	for i := range errs {
		group.Go(func() {
			r := registrationOf(cacc{})
			r.Name = fmt.Sprint("mine", i)
			s := DefaultSettings()
			s.Following.Law = r.Name
			errRegister := Register(r)
			_, errDriver := NewDriver(truck, s, 0.1)
			errs[i] = errors.Join(errRegister, errDriver)
		})
	}
	group.Wait()
	expect.NoError(t, errors.Join(errs...))
	expect.Equal(t, "controllers", len(Controllers()), before+len(errs))
}

func TestTheObserversWarnings(t *testing.T) {
	r, err := LookupController(ControllerDOB)
	expect.NoError(t, err)
	s := DefaultSettings()
	expect.Equal(t, "warnings at a short step", len(r.Warnings(s, 0.25)), 0)
	s.Noise.Speed = 0.1
	warnings := strings.Join(r.Warnings(s, 1), "\n")
	for _, want := range []string{"cut to 25 %", "--step-length 0.25", "dob.filter=0.1"} {
		expect.Equal(t, "it says "+want, strings.Contains(warnings, want), true)
	}
}
