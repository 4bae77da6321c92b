package platoon

import (
	"cmp"

	"github.com/slipstream-sim/slipstream/internal/bounds"
)

// Validate returns an error that names the first setting that cannot work.
func (s Settings) Validate() error {
	err := bounds.Check("the",
		bounds.NotNegative("minimum gap", &s.MinGap),
		bounds.NotNegative("braking assumed of the vehicle ahead", &s.AheadDecel),
		bounds.NotNegative("link's delay", &s.Radio.Delay),
		bounds.NotNegative("link's loss", &s.Radio.Loss).AtMost(1),
		bounds.Positive("link's timeout", &s.Radio.Timeout),
		bounds.Positive("cruise time gap", &s.Cruise.TimeGap),
		bounds.Positive("cruise braking limit", &s.Cruise.MaxDecel),
		bounds.Positive("platoon time gap", &s.Following.TimeGap),
		bounds.NotNegative("space gap", &s.Following.SpaceGap),
		bounds.NotNegative("passage gap", &s.Following.PassageGap),
		bounds.NotNegative("acceleration gain", &s.Following.AccelGain),
		bounds.NotNegative("speed gain", &s.Following.SpeedGain),
		bounds.Positive("gap gain", &s.Following.GapGain),
		bounds.NotNegative("look-ahead range", &s.Lookahead.Range),
		bounds.Positive("look-ahead braking limit", &s.Lookahead.MaxDecel),
		bounds.Positive("look-ahead horizon", &s.Lookahead.Horizon),
		bounds.Positive("time between plans", &s.Lookahead.Refresh),
		bounds.NotNegative("underspeed", &s.Lookahead.Underspeed),
		bounds.NotNegative("fuel weight", &s.Lookahead.FuelWeight),
		bounds.NotNegative("time weight", &s.Lookahead.TimeWeight),
		bounds.Positive("cruise gain", &s.Cruise.Gain).AtMost(2),
		bounds.NotNegative("cruise integral gain", &s.Cruise.IntegralGain).AtMost(2),
		bounds.Positive("gap range", &s.Following.GapRange).AtMost(100),
		bounds.NotNegative("glide's swing", &s.Lookahead.Swing),
		bounds.NotNegative("nominal mass", &s.Nominal.Mass),
		bounds.NotNegative("nominal rolling coefficient", &s.Nominal.Rolling).AtMost(1),
		bounds.NotNegative("nominal drag coefficient", &s.Nominal.DragCoefficient),
		bounds.NotNegative("noise on speed", &s.Noise.Speed),
		bounds.NotNegative("noise on position", &s.Noise.Position),
	)
	if s.Following.Law != "" {
		err = cmp.Or(err, bounds.OneOf("controller", &s.Following.Law, ControllerNames()...))
	}
	return bounds.InCopy(&s, cmp.Or(
		err,
		s.validateParams(),
		bounds.OneOf("gap policy", &s.Following.Policy, PolicyHeadway, PolicySpace, PolicyTime),
		bounds.OneOf("planner", &s.Lookahead.Planner, PlannerCLAC, PlannerLAC, PlannerGears, PlannerSlowdown),
	))
}
