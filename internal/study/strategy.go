package study

import (
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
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

// Driving holds the settings that a strategy may change.
type Driving struct {
	Control struct {
		MinLimit float64 `yaml:"min_limit_kmh"`
		MinGap   float64 `yaml:"min_gap"`
	} `yaml:"control"`
	Cruise struct {
		TimeGap  float64 `yaml:"time_gap"`
		MaxDecel float64 `yaml:"max_decel"`
	} `yaml:"cruise"`
	Platoon struct {
		MaxSize    int     `yaml:"max_size"`
		Controller string  `yaml:"controller"`
		TimeGap    float64 `yaml:"time_gap"`
		AccelGain  float64 `yaml:"accel_gain"`
		SpeedGain  float64 `yaml:"speed_gain"`
		GapGain    float64 `yaml:"gap_gain"`
	} `yaml:"platoon"`
	Lookahead struct {
		Range      float64 `yaml:"range"`
		MaxDecel   float64 `yaml:"max_decel"`
		FuelWeight float64 `yaml:"fuel_weight"`
		TimeWeight float64 `yaml:"time_weight"`
	} `yaml:"lookahead"`
}

func (d *Driving) conversions(si *platoon.Settings) []conversion {
	return []conversion{
		{&d.Control.MinGap, &si.MinGap, 1},
		{&d.Cruise.TimeGap, &si.Cruise.TimeGap, 1},
		{&d.Cruise.MaxDecel, &si.Cruise.MaxDecel, 1},
		{&d.Platoon.TimeGap, &si.Following.TimeGap, 1},
		{&d.Platoon.AccelGain, &si.Following.AccelGain, 1},
		{&d.Platoon.SpeedGain, &si.Following.SpeedGain, 1},
		{&d.Platoon.GapGain, &si.Following.GapGain, 1},
		{&d.Lookahead.Range, &si.Lookahead.Range, 1},
		{&d.Lookahead.MaxDecel, &si.Lookahead.MaxDecel, 1},
		{&d.Lookahead.FuelWeight, &si.Lookahead.FuelWeight, 1},
		{&d.Lookahead.TimeWeight, &si.Lookahead.TimeWeight, 1},
	}
}

func defaultDriving() Driving {
	var d Driving
	d.Control.MinLimit, d.Platoon.MaxSize, d.Platoon.Controller = 60, 3, "cacc"
	settings := platoon.DefaultSettings()
	fromSI(d.conversions(&settings))
	return d
}

// settings has following and look-ahead switched on.
func (d Driving) settings() platoon.Settings {
	settings := platoon.DefaultSettings()
	toSI(d.conversions(&settings))
	settings.Following.Law, settings.Lookahead.Enabled = d.Platoon.Controller, true
	return settings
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
	settings := s.settings()
	settings.Lookahead.Enabled = s.Base == StrategyLookahead
	if !s.formsPlatoons() {
		settings.Following.Law = ""
	}
	return &cosim.Control{Settings: settings, Share: share, MaxPlatoonSize: s.Platoon.MaxSize, MinLimit: s.Control.MinLimit * units.KMH}
}
