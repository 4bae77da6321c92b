package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxSeeds = 10000
	heaviest = 500 // t
)

// validate makes the checks that need no scenario.
func (s *Study) validate() error {
	return cmp.Or(
		s.validateRoad(),
		require(s.Seeds >= 1 && s.Seeds <= maxSeeds, "seeds: it must be from 1 to %d, not %d", maxSeeds, s.Seeds),
		require(s.End >= 0, "end: it must be a time in seconds, or 0 for the scenario's own, not %g", s.End),
		require(s.StepLength == 0 || s.StepLength >= 0.001, "step_length: it must be at least 0.001 s, or 0 for the scenario's own, not %g", s.StepLength),
		require(s.Warmup >= 0, "warmup: it must be zero or more seconds, not %g", s.Warmup),
		require(s.TracePeriod > 0, "trace_period: it must be above zero seconds, not %g", s.TracePeriod),
		require(s.TraceFormat == formatCSV || s.TraceFormat == formatParquet, "trace_format: it must be %s or %s, not %q", formatCSV, formatParquet, s.TraceFormat),
		require(s.DemandScale > 0 && s.DemandScale <= 20, "demand_scale: it is a factor above 0 and up to 20 (1.2 adds 20 %%), not %g", s.DemandScale),
		require(s.Impact.HardBraking > 0, "impact.hard_braking: it is a deceleration in m/s², above zero, not %g", s.Impact.HardBraking),
		require(s.Impact.TimeToCollision > 0, "impact.time_to_collision: it must be above zero seconds, not %g", s.Impact.TimeToCollision),
		require(s.Impact.MeetingRange >= 0, "impact.meeting_range: it must be zero or more metres, not %g", s.Impact.MeetingRange),
		require(s.Trucks.Share >= 0 && s.Trucks.Share <= 1, "trucks.share: it must be from 0 to 1 (0.3 is 30 %%), not %g", s.Trucks.Share),
		s.validateTrucks(),
		s.Driving.validate(),
		s.validateStrategies(),
		s.validateZones(),
		s.validateGears(),
		s.validatePrecision(),
	)
}

func require(ok bool, message string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(message, args...)
}

func (s *Study) validateTrucks() error {
	if err := s.Truck.validate(); err != nil {
		return fmt.Errorf("truck: %w", err)
	}
	for _, id := range slices.Sorted(maps.Keys(s.Trucks.ByType)) {
		if err := s.Trucks.ByType[id].validate(); err != nil {
			return fmt.Errorf("trucks.by_type.%s: %w", id, err)
		}
	}
	return nil
}

func (t Truck) validate() error {
	physics := t.physics()
	return cmp.Or(
		physics.Validate(),
		// Kilograms and watts are the likely slip, and would give a truck that never moves or never slows.
		require(t.Mass <= heaviest, "mass_t is in tonnes, and no truck weighs %g of them", t.Mass),
		require(t.Power <= 5000, "power_kw is in kilowatts, and no truck has %g of them", t.Power),
	)
}

// strategyNames lists the built-in strategies and then the user's.
func (s *Study) strategyNames() []string {
	return slices.Concat(builtInStrategies, slices.Sorted(maps.Keys(s.Custom)))
}

func (s *Study) validateStrategies() error {
	known := s.strategyNames()
	for i := len(builtInStrategies); i < len(known); i++ {
		name, custom := known[i], s.Custom[known[i]]
		err := cmp.Or(
			require(name != "" && name == strings.TrimSpace(name) && utf8.RuneCountInString(name) <= 64 && !strings.ContainsFunc(name, unicode.IsControl),
				"a name is one line of up to 64 characters, without spaces around it"),
			require(!slices.ContainsFunc(known[:i], func(other string) bool { return strings.EqualFold(name, other) }),
				"the name is taken, letter case aside; choose another"),
			require(slices.Contains(builtInStrategies, custom.Base), `"base" must be one of %s, not %q`, strings.Join(builtInStrategies, ", "), custom.Base),
			custom.validate(),
		)
		if err != nil {
			return fmt.Errorf("custom_strategies.%s: %w", name, err)
		}
	}
	for i, name := range s.Strategies {
		if !slices.Contains(known, name) {
			return fmt.Errorf("strategies: there is no strategy %q; %s", name, suggest(name, known, "the strategies are"))
		}
		if slices.Contains(s.Strategies[:i], name) {
			return fmt.Errorf("strategies: %q is listed twice; keep one", name)
		}
	}
	return nil
}

func (s *Study) validateZones() error {
	for i, zone := range s.Zones {
		if zone.Name == "" || strings.ContainsFunc(zone.Name, unicode.IsControl) {
			return fmt.Errorf(`zones: each zone needs a "name" of one line of text, not %q`, zone.Name)
		}
		if slices.Contains(s.Scopes()[:i+1], zone.Name) {
			return fmt.Errorf("zones: the name %q is taken; choose another", zone.Name)
		}
	}
	return nil
}
