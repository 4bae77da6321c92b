package spec

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/platoon"
)

// controllerKeys returns a section for each controller that has parameters.
func (d *driving) controllerKeys(controllers []platoon.Registration) []config.Key {
	var sections []config.Key
	for _, controller := range controllers {
		var keys []config.Key
		for _, param := range controller.Params {
			value := d.param(controller.Name, param)
			if !isRegistered(controller) {
				value = d.unregisteredParam(controller.Name + "." + param.Name)
			}
			keys = append(keys, config.Key{Name: param.Name, Value: value, Doc: param.Description})
		}
		if keys != nil || !isRegistered(controller) {
			sections = append(sections, config.Key{Name: controller.Name, Value: section(keys), Affects: platoonRuns})
		}
	}
	return sections
}

func (d *driving) param(controller string, param platoon.Param) config.Property {
	settings := &d.control.Settings
	return config.Property{
		Get: func() float64 {
			value, _ := settings.Param(controller, param.Name) // the registry has it
			return value
		},
		Set: func(value float64) error {
			if err := param.Check(value); err != nil {
				return fmt.Errorf("it %w", err)
			}
			return settings.SetParam(controller, param.Name, value)
		},
	}
}

// unregisteredParam only keeps a value, since that decides which points of a sweep share their runs.
func (d *driving) unregisteredParam(key string) config.Property {
	return config.Property{
		Get: func() float64 {
			if value, given := d.unregistered[key]; given {
				return value
			}
			return math.NaN() // the default is unknown
		},
		Set: func(value float64) error {
			own := map[string]float64{} // the old map may be an inherited one
			maps.Copy(own, d.unregistered)
			own[key] = value
			d.unregistered = own
			return nil
		},
	}
}

// isRegistered is false for the stand-in of a controller that this program lacks.
func isRegistered(controller platoon.Registration) bool { return controller.New != nil }

// controller returns the registration of platoon.controller, or a stand-in that has only the name.
func (d *driving) controller() platoon.Registration {
	name := d.control.Settings.Following.Law
	controller, err := platoon.LookupController(name)
	if err != nil {
		return platoon.Registration{Name: name}
	}
	return controller
}

// withStandIn takes an unknown key for a parameter of a controller that this program lacks, and returns the
// controllers with a stand-in that has it. It returns nil if the key cannot be such a parameter.
func withStandIn(controllers []platoon.Registration, unknown []string) []platoon.Registration {
	if len(unknown) > 2 && unknown[0] == "custom_strategies" {
		unknown = unknown[2:]
	}
	if len(unknown) == 0 {
		return nil
	}
	controllers = slices.Clone(controllers)
	i := slices.IndexFunc(controllers, func(c platoon.Registration) bool { return c.Name == unknown[0] })
	switch {
	case len(unknown) == 1 && i < 0:
		return append(controllers, platoon.Registration{Name: unknown[0]})
	case len(unknown) == 2 && i >= 0 && !isRegistered(controllers[i]):
		controllers[i].Params = append(slices.Clone(controllers[i].Params), platoon.Param{Name: unknown[1]})
		return controllers
	}
	return nil
}

// checkControllerNames refuses a controller whose section would have the name of another key.
func checkControllerNames(controllers []platoon.Registration) error {
	taken := slices.Concat(new(Study).keys().Keys, new(Strategy).keys(nil).Keys)
	for _, c := range controllers {
		if len(c.Params) > 0 && slices.ContainsFunc(taken, func(key config.Key) bool { return key.Name == c.Name }) {
			return fmt.Errorf("the controller %q has parameters, and their section would clash with the key %[1]s "+
				"of a study; register it under another name", c.Name)
		}
	}
	return nil
}

// requireRegistered refuses a study that names a controller which this program lacks.
func (s *Study) requireRegistered() error {
	for path, d := range s.drivings() {
		if controller := d.controller(); !isRegistered(controller) {
			names := platoon.ControllerNames()
			return fmt.Errorf("%s: %w", config.JoinKey(append(path, "platoon", "controller")...), bounds.NotAmong(names,
				"the controller %q is not registered in this program; choose one of: %s; "+
					"or run the study with the Go program that registers it",
				controller.Name, strings.Join(names, ", ")))
		}
	}
	return nil
}

// controllersToWrite leaves out a user's controllers that no point uses or sets a
// parameter of, so that any program can repeat a study which does not need them.
func controllersToWrite(points []*Study) []platoon.Registration {
	return slices.DeleteFunc(slices.Clone(points[0].controllers), func(c platoon.Registration) bool {
		return !c.BuiltIn() && !slices.ContainsFunc(points, func(point *Study) bool { return point.mentions(c) })
	})
}

func (s *Study) mentions(controller platoon.Registration) bool {
	for _, d := range s.drivings() {
		changed := func(param platoon.Param) bool { return d.param(controller.Name, param).Get() != param.Default }
		if d.controller().Name == controller.Name || slices.ContainsFunc(controller.Params, changed) {
			return true
		}
	}
	return false
}
