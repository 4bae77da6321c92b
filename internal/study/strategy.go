package study

import (
	"github.com/slipstream-sim/slipstream/internal/cosim"
)

// The built-in strategies. Each adds to the one before.
const (
	StrategySUMO      = "sumo"
	StrategyCruise    = "cruise"
	StrategyPlatoon   = "platoon"
	StrategyLookahead = "lookahead"
)

var builtInStrategies = []string{StrategySUMO, StrategyCruise, StrategyPlatoon, StrategyLookahead}

// Strategy is a built-in strategy with settings of its own.
type Strategy struct {
	Base    string `yaml:"base"`
	Driving `yaml:",inline"`
}

// strategy returns a strategy by a name that the study is known to have.
func (s *Study) strategy(name string) Strategy {
	if custom, ok := s.Custom[name]; ok {
		return custom
	}
	return Strategy{Base: name, Driving: s.Driving}
}

func (s Strategy) formsPlatoons() bool {
	return s.Base == StrategyPlatoon || s.Base == StrategyLookahead
}

// control is nil if SUMO drives.
func (s Strategy) control(share float64) *cosim.Control {
	if s.Base == StrategySUMO {
		return nil
	}
	c := s.inSI()
	c.Share, c.Settings.Lookahead.Enabled = share, s.Base == StrategyLookahead
	if !s.formsPlatoons() {
		c.Settings.Following.Law = ""
	}
	return c
}
