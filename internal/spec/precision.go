package spec

import (
	"cmp"
	"slices"
)

// LeastSeeds is the fewest from which the need for more is judged. Fewer can look precise by chance,
// and a study that stopped there would give too narrow an interval.
const LeastSeeds = 10

// Precision asks for seeds to be added until some changes are known well enough.
type Precision struct {
	Points   float64 `yaml:"points"` // half an interval's width, in points of per cent; zero adds no seeds
	MaxSeeds int     `yaml:"max_seeds"`
	Metrics  Names   `yaml:"metrics,flow"` // each GROUP.METRIC, over the whole trip
}

func (s *Study) validatePrecision() error {
	p := s.Precision
	if p.Points == 0 {
		return nil
	}
	return cmp.Or(
		require(p.Points > 0, "precision.points: it is half the width of an interval, in points of per cent, and must be above zero, not %g", p.Points),
		require(p.MaxSeeds >= s.FirstSeeds() && p.MaxSeeds <= MaxSeeds, "precision.max_seeds: it must be from %d to %d, not %d", s.FirstSeeds(), MaxSeeds, p.MaxSeeds),
		require(len(p.Metrics) > 0, "precision.metrics: name at least one, such as trucks.fuel"),
		require(s.Baseline() != "", "precision: it is that of changes, so the strategies must be cruise or sumo and at least one more"),
	)
}

// Baseline is the fairest that the study has, or empty if it compares nothing.
func (s *Study) Baseline() string {
	for _, name := range Baselines {
		if slices.Contains(s.Strategies, name) && len(s.Strategies) > 1 {
			return name
		}
	}
	return ""
}

// Compared lists the strategies that the study asks about: all but the baselines, if there are such.
func (s *Study) Compared() []string {
	others := slices.DeleteFunc(slices.Clone(s.Strategies), func(name string) bool { return name == s.Baseline() })
	if own := slices.DeleteFunc(slices.Clone(others), func(name string) bool { return name == StrategySUMO }); len(own) > 0 {
		return own
	}
	return others
}

func (s *Study) FirstSeeds() int {
	if s.Precision.Points > 0 {
		return max(s.Seeds, LeastSeeds)
	}
	return s.Seeds
}
