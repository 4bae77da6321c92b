package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// leastSeeds is the fewest from which the need for more is judged. Fewer can look precise by chance,
// and a study that stopped there would give too narrow an interval.
const leastSeeds = 10

// Precision asks for seeds to be added until some changes are known well enough.
type Precision struct {
	Points   float64 `yaml:"points"` // half an interval's width, in points of per cent; zero adds no seeds
	MaxSeeds int     `yaml:"max_seeds"`
	Metrics  Names   `yaml:"metrics,flow"` // each GROUP.METRIC, over the whole trip
}

func (s *Study) validatePrecision() error {
	p := s.Precision
	var known []string
	for _, q := range s.quantities() {
		if q.scope == 0 && q.compared != byDifferenceOnly {
			known = append(known, string(q.group)+"."+string(q.Metric))
		}
	}
	for _, name := range p.Metrics {
		if !slices.Contains(known, name) {
			return fmt.Errorf("precision.metrics: there is no %q; %s", name, suggest(name, known, "they are"))
		}
	}
	if p.Points == 0 {
		return nil
	}
	return cmp.Or(
		require(p.Points > 0, "precision.points: it is half the width of an interval, in points of per cent, and must be above zero, not %g", p.Points),
		require(p.MaxSeeds >= s.firstSeeds() && p.MaxSeeds <= maxSeeds, "precision.max_seeds: it must be from %d to %d, not %d", s.firstSeeds(), maxSeeds, p.MaxSeeds),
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

func (s *Study) firstSeeds() int {
	if s.Precision.Points > 0 {
		return max(s.Seeds, leastSeeds)
	}
	return s.Seeds
}

// widestMargin is that among the changes whose precision is wanted. It is NaN if none of them has an interval.
func (o *Outcome) widestMargin() float64 {
	widest := math.NaN()
	for _, r := range o.Points {
		for _, strategy := range o.Study.Compared() {
			for _, name := range o.Study.Precision.Metrics {
				group, metric, _ := strings.Cut(name, ".")
				if e, found := r.Find(Key{strategy, o.Study.Baseline(), ScopeTrip, Group(group), Metric(metric)}); found && e.Seeds > 1 && !(e.Margin() < widest) {
					widest = e.Margin()
				}
			}
		}
	}
	return widest
}

func (o *Outcome) seedsNeeded() int { return o.Study.Precision.next(len(o.Seeds), o.widestMargin()) }

// needed goes by a margin that shrinks with the root of the seeds.
func (p Precision) needed(seeds int, margin float64) float64 {
	return math.Ceil(float64(seeds) * margin * margin / (p.Points * p.Points))
}

// next returns the number of seeds to go on to, which is the present one if they are enough. It depends
// on the results alone, so a study ends with the same seeds however it was run.
func (p Precision) next(seeds int, margin float64) int {
	if p.Points == 0 || !(margin > p.Points) {
		return seeds
	}
	// Few and large steps give chance few occasions to end the study early.
	return min(int(min(max(p.needed(seeds, margin), 1.5*float64(seeds)), 3*float64(seeds))), max(p.MaxSeeds, seeds))
}
