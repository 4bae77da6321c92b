package spec

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/platoon"
)

// The built-in strategies. Each adds to the one before.
const (
	StrategySUMO      = "sumo"
	StrategyCruise    = "cruise"
	StrategyPlatoon   = "platoon"
	StrategyLookahead = "lookahead"
)

// BuiltInStrategies lists them in that order.
var BuiltInStrategies = []string{StrategySUMO, StrategyCruise, StrategyPlatoon, StrategyLookahead}

// Baselines lists the strategies that the others are compared with, the fair one first.
var Baselines = []string{StrategyCruise, StrategySUMO}

// Strategy is a built-in strategy with settings of its own. [Study.ControlFor] gives those.
type Strategy struct {
	Base    string
	driving driving
}

func (s *Strategy) keys(controllers []platoon.Registration) config.Section {
	base := config.Key{Name: "base", Value: config.Word{To: &s.Base, Choices: BuiltInStrategies}}
	return section(slices.Insert(s.driving.keys(controllers).Keys, 0, base))
}

// FormsPlatoons reports whether trucks follow each other under the strategy.
func (s Strategy) FormsPlatoons() bool {
	return s.Base == StrategyPlatoon || s.Base == StrategyLookahead
}

// Controller returns the registration of the strategy's platoon.controller. If the study is from a result
// folder and this program lacks that controller, only the Name is set.
func (s Strategy) Controller() platoon.Registration { return s.driving.controller() }

// affectedBy reports whether the strategy's runs depend on the keys of a class.
func (s Strategy) affectedBy(effect config.Effect) bool {
	switch effect {
	case noRun:
		return false
	case drivenRuns:
		return s.Base != StrategySUMO
	case platoonRuns:
		return s.FormsPlatoons()
	case plannedRuns:
		// A user's controller counts as one that plans. A program that lacks it cannot
		// know better, and must still find the same runs in a result folder.
		controller := s.Controller()
		return s.Base == StrategyLookahead || s.Base == StrategyPlatoon && (controller.PlansAhead || !controller.BuiltIn())
	}
	return true
}

// Strategy returns a strategy by a name that the study is known to have.
func (s *Study) Strategy(name string) Strategy {
	if custom, ok := s.Custom[name]; ok {
		return custom
	}
	return Strategy{Base: name, driving: s.driving}
}

// ControlFor returns how a strategy drives the trucks. It is nil if SUMO drives.
func (s *Study) ControlFor(name string) *tactics.Control {
	strategy := s.Strategy(name)
	if strategy.Base == StrategySUMO {
		return nil
	}
	c := strategy.driving.control
	c.PenetrationRate = s.Trucks.Share
	c.Settings.Lookahead.Enabled = strategy.Base == StrategyLookahead
	if !strategy.FormsPlatoons() {
		c.Settings.Following.Law = ""
	}
	return &c
}

// SettingsAffecting returns, as text, the settings that affect the runs of one strategy.
// Two runs with the same seed and the same such text are the same run.
func (s *Study) SettingsAffecting(name string) string {
	strategy := s.Strategy(name)
	own := *s
	own.driving = strategy.driving
	settings := s.input.Encode(own.keys(), strategy.affectedBy)
	return fmt.Sprintf("# %q, on the base %s\n%s", name, strategy.Base, config.Render(settings))
}

// drivings yields the study's own driving settings and then each custom strategy's, with the path of their keys.
func (s *Study) drivings() iter.Seq2[[]string, driving] {
	return func(yield func([]string, driving) bool) {
		if !yield(nil, s.driving) {
			return
		}
		for _, name := range slices.Sorted(maps.Keys(s.Custom)) {
			if !yield([]string{"custom_strategies", name}, s.Custom[name].driving) {
				return
			}
		}
	}
}

// strategyNames lists the built-in strategies and then the user's.
func (s *Study) strategyNames() []string {
	return slices.Concat(BuiltInStrategies, slices.Sorted(maps.Keys(s.Custom)))
}

// resolveStrategies completes the list of strategies to run. Without a list, all run. "a b" is two names,
// unless a strategy has that one. Each name is spelt as it is defined: no two differ only in letter case.
func (s *Study) resolveStrategies() {
	var names StrategyNames
	for _, name := range s.Strategies {
		if _, custom := s.Custom[name]; custom {
			names = append(names, name)
		} else {
			names = append(names, strings.Fields(name)...)
		}
	}
	if len(names) == 0 {
		names = s.strategyNames()
	}
	spellings := map[string]string{}
	for _, name := range s.strategyNames() {
		spellings[strings.ToLower(name)] = name
	}
	for i, name := range names {
		if spelt, ok := spellings[strings.ToLower(name)]; ok {
			names[i] = spelt
		}
	}
	s.Strategies = names
}
