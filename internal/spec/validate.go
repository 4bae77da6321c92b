package spec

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
	MaxSeeds  = 10000
	heaviest  = 500  // t
	mostPower = 5000 // kW
)

// validate makes the checks that need no scenario.
func (s *Study) validate() error {
	return cmp.Or(
		s.validateRoad(),
		s.Motorway.validate(),
		require(s.Seeds >= 1 && s.Seeds <= MaxSeeds, "seeds: it must be from 1 to %d, not %d", MaxSeeds, s.Seeds),
		require(s.End >= 0, "end: it must be a time in seconds, or 0 for the scenario's own, not %g", s.End),
		require(s.StepLength == 0 || s.StepLength >= 0.001, "step_length: it must be at least 0.001 s, or 0 for the scenario's own, not %g", s.StepLength),
		require(s.Warmup >= 0, "warmup: it must be zero or more seconds, not %g", s.Warmup),
		require(s.TracePeriod > 0, "trace_period: it must be above zero seconds, not %g", s.TracePeriod),
		require(s.TraceFormat == FormatCSV || s.TraceFormat == FormatParquet, "trace_format: it must be %s or %s, not %q", FormatCSV, FormatParquet, s.TraceFormat),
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
		notNegative("precision.max_seeds", float64(s.Precision.MaxSeeds)),
		s.validatePrecision(),
	)
}

func notNegative(key string, value float64) error {
	return require(value >= 0, "%s: it must be zero or more, not %g", key, value)
}

func aboveZero(key string, value float64) error {
	return require(value > 0, "%s: it must be above zero, not %g", key, value)
}

// validate leaves it to the motorway's builder to say what fits on a road.
func (m Motorway) validate() error {
	return cmp.Or(
		aboveZero("motorway.lanes", float64(m.Lanes)),
		aboveZero("motorway.limit_kmh", m.Limit),
		aboveZero("motorway.truck_limit_kmh", m.TruckLimit),
		aboveZero("motorway.truck_speed_kmh", m.TruckSpeed),
		notNegative("motorway.cars_per_hour", m.Cars),
		aboveZero("motorway.trucks_per_hour", m.Trucks),
		aboveZero("motorway.trucks_together", float64(m.TrucksTogether)),
		aboveZero("motorway.duration", m.Duration),
		require(m.TruckLimit <= m.Limit, "motorway.truck_limit_kmh, %g, is above motorway.limit_kmh, %g; lower it", m.TruckLimit, m.Limit),
	)
}

func (s *Study) validateTrucks() error {
	if err := s.Truck.validate(); err != nil {
		return fmt.Errorf("truck.%w", err)
	}
	for _, id := range slices.Sorted(maps.Keys(s.Trucks.ByType)) {
		if err := s.Trucks.ByType[id].validate(); err != nil {
			return fmt.Errorf("trucks.by_type.%s.%w", joinKey(id), err)
		}
	}
	return nil
}

// strategyNames lists the built-in strategies and then the user's.
func (s *Study) strategyNames() []string {
	return slices.Concat(BuiltInStrategies, slices.Sorted(maps.Keys(s.Custom)))
}

func (s *Study) validateStrategies() error {
	known := s.strategyNames()
	taken := map[string]bool{}
	for i, name := range known {
		if custom := s.Custom[name]; i >= len(BuiltInStrategies) {
			key := joinKey("custom_strategies", name)
			err := cmp.Or(
				require(name != "" && name == strings.TrimSpace(name) && utf8.RuneCountInString(name) <= 64 && !strings.ContainsFunc(name, unicode.IsControl),
					"%s: a name is one line of up to 64 characters, without spaces around it", key),
				require(!taken[strings.ToLower(name)], "%s: the name is taken, letter case aside; choose another", key),
				require(slices.Contains(BuiltInStrategies, custom.Base), `%s.base: it must be one of %s, not %q`, key, strings.Join(BuiltInStrategies, ", "), custom.Base),
			)
			if err != nil {
				return err
			}
			if err := custom.validate(); err != nil {
				return fmt.Errorf("%s.%w", key, err)
			}
		}
		taken[strings.ToLower(name)] = true
	}
	for i, name := range s.Strategies {
		if !slices.Contains(known, name) {
			return fmt.Errorf("strategies: there is no strategy %q; %s", name, Suggest(name, known, "the strategies are"))
		}
		if slices.Contains(s.Strategies[:i], name) {
			return fmt.Errorf("strategies: %q is listed twice; keep one", name)
		}
	}
	return nil
}

func (s *Study) validateZones() error {
	taken := map[string]bool{ScopeTrip: true}
	for _, zone := range s.Zones {
		if zone.Name == "" || strings.ContainsFunc(zone.Name, unicode.IsControl) {
			return fmt.Errorf(`zones: each zone needs a "name" of one line of text, not %q`, zone.Name)
		}
		if taken[zone.Name] {
			return fmt.Errorf("zones: the name %q is taken; choose another", zone.Name)
		}
		taken[zone.Name] = true
		key := joinKey("zones", zone.Name)
		err := cmp.Or(
			notNegative(key+".start", zone.Start),
			notNegative(key+".end", zone.End),
			require(len(zone.Edges) != 1 || zone.End == 0 || zone.End > zone.Start, "%s.end, %g m, must come after %[1]s.start, %[3]g m", key, zone.End, zone.Start),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

func require(ok bool, message string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(message, args...)
}
