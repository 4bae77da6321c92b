package platoon

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/slipstream-sim/slipstream/optimizer"
)

// followerLaw returns the acceleration that a linked follower asks for, whose
// gap is too long by the surplus. The safety filter comes after it.
type followerLaw func(speed, surplus float64, ahead Ahead) float64

// followerLaws holds what [Following.Law] can name.
var followerLaws = map[string]func(Settings) followerLaw{
	"cacc": newCACC,
}

// Settings says how a truck drives. Start from [DefaultSettings].
type Settings struct {
	MinGap float64 // m, kept at a standstill
	// AheadDecel, in m/s², is the least that any vehicle ahead is assumed able to
	// brake. The truck's own brakes and [Ahead.MaxDecel] may raise it.
	AheadDecel float64

	Radio     Radio
	Cruise    Cruise
	Following Following
	Lookahead Lookahead
}

// Cruise holds the settings of ordinary adaptive cruise control.
type Cruise struct {
	TimeGap  float64 // s
	MaxDecel float64 // m/s², for speed limits, and for traffic unless more is needed
}

// Following holds the settings of a truck that follows another in a platoon.
type Following struct {
	Law     string  // "cacc", or empty for a truck that never follows
	TimeGap float64 // s
	// The gains of Johansson's Eq. 27, in 1, 1/s and 1/s².
	AccelGain, SpeedGain, GapGain float64
}

// Lookahead holds the settings of a leader or lone truck that plans its speed.
type Lookahead struct {
	Enabled  bool
	Range    float64 // m, how far ahead the roadside announces a lower limit
	MaxDecel float64 // m/s²; for speed limits it replaces that of [Cruise]
	// The weights of [optimizer.Slowdown].
	FuelWeight, TimeWeight float64
}

// DefaultSettings returns those of a truck on adaptive cruise control. Following
// and look-ahead are filled in but switched off.
func DefaultSettings() Settings {
	return Settings{
		MinGap: 2,
		Cruise: Cruise{TimeGap: 1.4, MaxDecel: optimizer.DefaultMaxDecel},
		Radio:  Radio{Delay: 0.1, Timeout: 0.5},
		// The gains of van Arem, van Driel and Visser (2006), but for their AccelGain
		// of 1, with which lag and delay make disturbances grow along a platoon.
		Following: Following{TimeGap: 1, AccelGain: 0.7, SpeedGain: 0.58, GapGain: 0.1},
		// Johansson's cost of lateness over the price of diesel, 0.17/13.988 kg/s.
		// With no weight on time, a truck that traffic has slowed would stay slow.
		Lookahead: Lookahead{Range: 1000, MaxDecel: optimizer.DefaultMaxDecel, FuelWeight: 1, TimeWeight: 0.012},
	}
}

// Validate returns an error that names the first setting that cannot work.
func (s Settings) Validate() error {
	for _, field := range []struct {
		name      string
		value     float64
		mayBeZero bool
	}{
		{"minimum gap", s.MinGap, true},
		{"braking assumed of the vehicle ahead", s.AheadDecel, true},
		{"link's delay", s.Radio.Delay, true},
		{"link's loss", s.Radio.Loss, true},
		{"link's timeout", s.Radio.Timeout, false},
		{"cruise time gap", s.Cruise.TimeGap, false},
		{"cruise braking limit", s.Cruise.MaxDecel, false},
		{"platoon time gap", s.Following.TimeGap, false},
		{"acceleration gain", s.Following.AccelGain, true},
		{"speed gain", s.Following.SpeedGain, true},
		{"gap gain", s.Following.GapGain, false},
		{"look-ahead range", s.Lookahead.Range, true},
		{"look-ahead braking limit", s.Lookahead.MaxDecel, false},
		{"fuel weight", s.Lookahead.FuelWeight, true},
		{"time weight", s.Lookahead.TimeWeight, true},
	} {
		switch {
		case math.IsNaN(field.value) || math.IsInf(field.value, 0):
			return fmt.Errorf("the %s must be a finite number", field.name)
		case field.value < 0 && field.mayBeZero:
			return fmt.Errorf("the %s must be zero or more, not %g", field.name, field.value)
		case field.value <= 0 && !field.mayBeZero:
			return fmt.Errorf("the %s must be above zero, not %g", field.name, field.value)
		}
	}
	if s.Radio.Loss > 1 {
		return fmt.Errorf("the link's loss is a share from 0 to 1 (0.3 is 30 %%), not %g", s.Radio.Loss)
	}
	if law := s.Following.Law; law != "" && followerLaws[law] == nil {
		return fmt.Errorf("there is no follower law %q; the laws are: %s", law, strings.Join(slices.Sorted(maps.Keys(followerLaws)), ", "))
	}
	return nil
}
