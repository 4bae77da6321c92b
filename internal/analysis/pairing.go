package analysis

import (
	"cmp"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/record"
	"github.com/slipstream-sim/slipstream/internal/spec"
)

// comparison sets a strategy against a baseline. With an empty baseline it stands for the strategy's own means.
type comparison struct{ strategy, baseline string }

// comparisons lists each strategy alone, and then against each baseline that the study has.
func comparisons(study *spec.Study) (all []comparison) {
	for _, strategy := range study.Strategies {
		all = append(all, comparison{strategy: strategy})
		for _, baseline := range spec.Baselines {
			if baseline != strategy && slices.Contains(study.Strategies, baseline) {
				all = append(all, comparison{strategy, baseline})
			}
		}
	}
	return all
}

// cohort says, by vehicle id, who is in the groups that depend on what happened in a run.
// Both sides of a comparison use the same cohort, so that they hold the same vehicles.
type cohort struct {
	roles map[string]record.Role
	met   map[string]bool // came near a controlled truck
}

// cohort takes the runs of one seed, by strategy.
func (c comparison) cohort(study *spec.Study, runs map[string]*Run) cohort {
	other := cmp.Or(c.baseline, meetingSource(study, c.strategy))
	return cohort{
		roles: rolesIn(runs[RoleSource(study, c.strategy)]),
		met:   metInEither(runs[c.strategy], runs[other]),
	}
}

// RoleSource names the strategy whose run decides who is a leader or a follower under another strategy.
// That is the strategy itself if it forms platoons, and otherwise the study's first that does.
func RoleSource(study *spec.Study, strategy string) string {
	return selfOrFirst(study, strategy, spec.Strategy.FormsPlatoons)
}

// meetingSource is like [RoleSource], for the cars that met a controlled truck.
func meetingSource(study *spec.Study, strategy string) string {
	return selfOrFirst(study, strategy, func(s spec.Strategy) bool { return s.Base != spec.StrategySUMO })
}

func selfOrFirst(study *spec.Study, self string, qualifies func(spec.Strategy) bool) string {
	for _, name := range slices.Concat([]string{self}, study.Strategies) {
		if qualifies(study.Strategy(name)) {
			return name
		}
	}
	return self
}

func rolesIn(run *Run) map[string]record.Role {
	roles := map[string]record.Role{}
	for i := range run.Vehicles {
		if v := &run.Vehicles[i]; v.Role != "" {
			roles[v.ID] = v.Role
		}
	}
	return roles
}

// metInEither returns the vehicles that are in both runs and met a controlled truck in either. To go by
// one run alone would be biased, because a car that is slow by chance is more likely to meet a truck.
func metInEither(a, b *Run) map[string]bool {
	metInA := map[string]bool{}
	for i := range a.Vehicles {
		v := &a.Vehicles[i]
		metInA[v.ID] = metInA[v.ID] || v.Met
	}
	met := map[string]bool{}
	for i := range b.Vehicles {
		v := &b.Vehicles[i]
		if metThere, inBoth := metInA[v.ID]; inBoth && (metThere || v.Met) {
			met[v.ID] = true
		}
	}
	return met
}
