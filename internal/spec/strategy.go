package spec

import (
	"strings"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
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

// StrategyNames is a list that users may also write as "a, b". Unlike an identifier of SUMO's, a name may hold spaces.
type StrategyNames []string

// splitStrategies takes "a b" for two names, unless a strategy has that one.
func (s *Study) splitStrategies() {
	var names StrategyNames
	for _, name := range s.Strategies {
		if _, custom := s.Custom[name]; custom {
			names = append(names, name)
		} else {
			names = append(names, strings.Fields(name)...)
		}
	}
	if s.Strategies = names; len(names) == 0 {
		s.Strategies = s.strategyNames()
	}
}

// Strategy is a built-in strategy with settings of its own.
type Strategy struct {
	Base    string `yaml:"base"`
	Driving `yaml:",inline"`
}

// Strategy returns a strategy by a name that the study is known to have.
func (s *Study) Strategy(name string) Strategy {
	if custom, ok := s.Custom[name]; ok {
		return custom
	}
	return Strategy{Base: name, Driving: s.Driving}
}

func (s Strategy) FormsPlatoons() bool {
	return s.Base == StrategyPlatoon || s.Base == StrategyLookahead
}

// control is nil if SUMO drives.
func (s Strategy) control(share float64) *tactics.Control {
	if s.Base == StrategySUMO {
		return nil
	}
	c := s.inSI()
	c.PenetrationRate, c.Settings.Lookahead.Enabled = share, s.Base == StrategyLookahead
	if !s.FormsPlatoons() {
		c.Settings.Following.Law = ""
	}
	return c
}

// bearing returns the study less all that has no bearing on the runs of one strategy.
// Two runs with the same seed and the same bearing are the same run.
func (s *Study) bearing(name string) Study {
	own, strategy := *s, s.Strategy(name)
	own.Strategies, own.Seeds, own.Warmup, own.Precision, own.Sweep, own.Custom = StrategyNames{name, strategy.Base}, 0, 0, Precision{}, nil, nil
	own.Driving = strategy.Driving
	var none Driving
	if strategy.Base != StrategyLookahead && (strategy.Base != StrategyPlatoon || own.Platoon.Controller != "alac") {
		own.Lookahead = none.Lookahead
		own.Lookahead.Slopes, own.Lookahead.MaxDecel = strategy.Lookahead.Slopes, strategy.Lookahead.MaxDecel
	}
	if !strategy.FormsPlatoons() {
		own.Trucks.Share, own.Platoon, own.Link = 0, none.Platoon, none.Link
		own.MPC, own.Observer, own.PATH, own.Ploeg = none.MPC, none.Observer, none.PATH, none.Ploeg
		own.Platoon.LeaveDistance = strategy.Platoon.LeaveDistance // a lone truck looks that far for a closed lane
	}
	if strategy.Base == StrategySUMO {
		own.Driving = none
	}
	return own
}

// Baselines lists the strategies that the others are compared with, the fair one first.
var Baselines = []string{StrategyCruise, StrategySUMO}

// SettingsAffecting returns, as YAML, the settings that affect the runs of one strategy.
func (s *Study) SettingsAffecting(name string) string {
	bearing := s.bearing(name)
	return render(encode(&bearing))
}

// ControlFor returns in SI how a strategy drives the trucks. It is nil if SUMO drives.
func (s *Study) ControlFor(name string) *tactics.Control {
	return s.Strategy(name).control(s.Trucks.Share)
}
