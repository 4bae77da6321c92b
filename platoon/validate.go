package platoon

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Validate returns an error that names the first setting that cannot work.
func (s Settings) Validate() error {
	const (
		unbounded            = math.MaxFloat64
		positive, zeroIsFine = false, true
	)
	for _, field := range []struct {
		name      string
		value     float64
		mayBeZero bool
		most      float64
	}{
		{"minimum gap", s.MinGap, zeroIsFine, unbounded},
		{"braking assumed of the vehicle ahead", s.AheadDecel, zeroIsFine, unbounded},
		{"link's delay", s.Radio.Delay, zeroIsFine, unbounded},
		{"link's loss", s.Radio.Loss, zeroIsFine, 1},
		{"link's timeout", s.Radio.Timeout, positive, unbounded},
		{"cruise time gap", s.Cruise.TimeGap, positive, unbounded},
		{"cruise braking limit", s.Cruise.MaxDecel, positive, unbounded},
		{"platoon time gap", s.Following.TimeGap, positive, unbounded},
		{"space gap", s.Following.SpaceGap, zeroIsFine, unbounded},
		{"passage gap", s.Following.PassageGap, zeroIsFine, unbounded},
		{"acceleration gain", s.Following.AccelGain, zeroIsFine, unbounded},
		{"speed gain", s.Following.SpeedGain, zeroIsFine, unbounded},
		{"gap gain", s.Following.GapGain, positive, unbounded},
		{"look-ahead range", s.Lookahead.Range, zeroIsFine, unbounded},
		{"look-ahead braking limit", s.Lookahead.MaxDecel, positive, unbounded},
		{"look-ahead horizon", s.Lookahead.Horizon, positive, unbounded},
		{"time between plans", s.Lookahead.Refresh, positive, unbounded},
		{"underspeed", s.Lookahead.Underspeed, zeroIsFine, unbounded},
		{"fuel weight", s.Lookahead.FuelWeight, zeroIsFine, unbounded},
		{"time weight", s.Lookahead.TimeWeight, zeroIsFine, unbounded},
		{"MPC's step", s.MPC.Step, positive, 5},
		{"MPC's horizon, in steps,", float64(s.MPC.Horizon), positive, 500},
		{"MPC's position weight", s.MPC.PositionWeight, positive, unbounded},
		{"MPC's speed weight", s.MPC.SpeedWeight, zeroIsFine, unbounded},
		{"MPC's acceleration weight", s.MPC.AccelWeight, positive, unbounded},
		{"MPC's brake weight", s.MPC.BrakeWeight, positive, unbounded},
		{"MPC's cooperation", s.MPC.Cooperation, positive, 1},
		{"observer's speed gain", s.Observer.SpeedGain, positive, unbounded},
		{"observer's gap gain", s.Observer.GapGain, positive, unbounded},
		{"observer's plan weight", s.Observer.PlanWeight, zeroIsFine, 1},
		{"observer's filter", s.Observer.Filter, positive, 1},
		{"cruise gain", s.Cruise.Gain, positive, 2},
		{"cruise integral gain", s.Cruise.IntegralGain, zeroIsFine, 2},
		{"gap range", s.Following.GapRange, positive, 100},
		{"glide's swing", s.Lookahead.Swing, zeroIsFine, unbounded},
		{"PATH leader weight", s.PATH.LeaderWeight, zeroIsFine, 1},
		{"PATH damping, less 1,", s.PATH.Damping - 1, zeroIsFine, unbounded},
		{"PATH bandwidth", s.PATH.Bandwidth, positive, unbounded},
		{"Ploeg gap gain", s.Ploeg.GapGain, positive, unbounded},
		{"Ploeg speed gain", s.Ploeg.SpeedGain, positive, unbounded},
		{"nominal mass", s.Nominal.Mass, zeroIsFine, unbounded},
		{"nominal rolling coefficient", s.Nominal.Rolling, zeroIsFine, 1},
		{"nominal drag coefficient", s.Nominal.DragCoefficient, zeroIsFine, unbounded},
		{"noise on speed", s.Noise.Speed, zeroIsFine, unbounded},
		{"noise on position", s.Noise.Position, zeroIsFine, unbounded},
	} {
		switch {
		case math.IsNaN(field.value) || math.IsInf(field.value, 0):
			return fmt.Errorf("the %s must be a finite number", field.name)
		case field.value < 0 && field.mayBeZero:
			return fmt.Errorf("the %s must be zero or more, not %g", field.name, field.value)
		case field.value <= 0 && !field.mayBeZero:
			return fmt.Errorf("the %s must be above zero, not %g", field.name, field.value)
		case field.value > 1 && field.most == 1:
			return fmt.Errorf("the %s is a share from 0 to 1 (0.3 is 30 %%), not %g", field.name, field.value)
		case field.value > field.most:
			return fmt.Errorf("the %s must be at most %g, not %g", field.name, field.most, field.value)
		}
	}
	return cmp.Or(
		oneOf("follower law", cmp.Or(s.Following.Law, "cacc"), slices.Sorted(maps.Keys(controllers))...),
		oneOf("gap policy", s.Following.Policy, PolicyHeadway, PolicySpace, PolicyTime),
		oneOf("planner", s.Lookahead.Planner, PlannerCLAC, PlannerLAC, PlannerGears, PlannerSlowdown),
	)
}

func oneOf[Name ~string](kind string, name Name, known ...Name) error {
	if slices.Contains(known, name) {
		return nil
	}
	list := make([]string, len(known))
	for i, k := range known {
		list[i] = string(k)
	}
	return fmt.Errorf("there is no %s %q; choose one of: %s", kind, name, strings.Join(list, ", "))
}
