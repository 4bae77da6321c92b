package spec

import (
	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
)

func (d *Driving) conversions(c *tactics.Control) []conversion {
	s, f := &c.Settings, &c.Formation
	return []conversion{
		{&d.Control.MinLimit, &c.MinLimit, units.KMH},
		{&d.Control.HandoverDistance, &c.HandoverDistance, 1},
		{&d.Control.MinGap, &s.MinGap, 1},
		{&d.Control.AheadDecel, &s.AheadDecel, 1},
		{&d.Cruise.Speed, &c.SetSpeed, units.KMH},
		{&d.Cruise.Overspeed, &c.Overspeed, units.KMH},
		{&d.Cruise.TimeGap, &s.Cruise.TimeGap, 1},
		{&d.Cruise.MaxDecel, &s.Cruise.MaxDecel, 1},
		{&d.Platoon.TimeGap, &s.Following.TimeGap, 1},
		{&d.Platoon.SpaceGap, &s.Following.SpaceGap, 1},
		{&d.Platoon.PassageGap, &s.Following.PassageGap, 1},
		{&d.Platoon.AccelGain, &s.Following.AccelGain, 1},
		{&d.Platoon.SpeedGain, &s.Following.SpeedGain, 1},
		{&d.Platoon.GapGain, &s.Following.GapGain, 1},
		{&d.Platoon.SearchRange, &f.Range, 1},
		{&d.Platoon.MinSharedRoute, &f.MinShared, 1},
		{&d.Platoon.MaxSpeedDifference, &f.MaxSpeedDifference, units.KMH},
		{&d.Platoon.CatchUp, &f.Closing, units.KMH},
		{&d.Platoon.RejoinTime, &f.RejoinTime, 1},
		{&d.Platoon.LeaveDistance, &f.LeaveDistance, 1},
		{&d.Link.Delay, &s.Radio.Delay, 1},
		{&d.Link.Loss, &s.Radio.Loss, 1},
		{&d.Link.Timeout, &s.Radio.Timeout, 1},
		{&d.Lookahead.Range, &s.Lookahead.Range, 1},
		{&d.Lookahead.Period, &c.ReportPeriod, 1},
		{&d.Lookahead.Delay, &c.ReportDelay, 1},
		{&d.Lookahead.MaxDecel, &s.Lookahead.MaxDecel, 1},
		{&d.Lookahead.FuelWeight, &s.Lookahead.FuelWeight, 1},
		{&d.Lookahead.TimeWeight, &s.Lookahead.TimeWeight, 1},
		{&d.Lookahead.Horizon, &s.Lookahead.Horizon, 1},
		{&d.Lookahead.Refresh, &s.Lookahead.Refresh, 1},
		{&d.Lookahead.Underspeed, &s.Lookahead.Underspeed, units.KMH},
		{&d.MPC.Step, &s.MPC.Step, 1},
		{&d.MPC.PositionWeight, &s.MPC.PositionWeight, 1},
		{&d.MPC.SpeedWeight, &s.MPC.SpeedWeight, 1},
		{&d.MPC.AccelWeight, &s.MPC.AccelWeight, 1},
		{&d.MPC.BrakeWeight, &s.MPC.BrakeWeight, 1},
		{&d.MPC.Cooperation, &s.MPC.Cooperation, 1},
		{&d.Observer.SpeedGain, &s.Observer.SpeedGain, 1},
		{&d.Observer.GapGain, &s.Observer.GapGain, 1},
		{&d.Observer.PlanWeight, &s.Observer.PlanWeight, 1},
		{&d.Observer.Filter, &s.Observer.Filter, 1},
		{&d.Cruise.Gain, &s.Cruise.Gain, 1},
		{&d.Cruise.IntegralGain, &s.Cruise.IntegralGain, 1},
		{&d.Platoon.GapRange, &s.Following.GapRange, 1},
		{&d.Lookahead.Swing, &s.Lookahead.Swing, units.KMH},
		{&d.PATH.LeaderWeight, &s.PATH.LeaderWeight, 1},
		{&d.PATH.Damping, &s.PATH.Damping, 1},
		{&d.PATH.Bandwidth, &s.PATH.Bandwidth, 1},
		{&d.Ploeg.GapGain, &s.Ploeg.GapGain, 1},
		{&d.Ploeg.SpeedGain, &s.Ploeg.SpeedGain, 1},
		{&d.Nominal.Mass, &s.Nominal.Mass, units.Tonne},
		{&d.Nominal.Rolling, &s.Nominal.Rolling, 1},
		{&d.Nominal.DragCoefficient, &s.Nominal.DragCoefficient, 1},
		{&d.Noise.Speed, &s.Noise.Speed, 1},
		{&d.Noise.Position, &s.Noise.Position, 1},
	}
}

func defaultDriving() Driving {
	var d Driving
	c := tactics.DefaultControl()
	fromSI(d.conversions(c))
	d.Platoon.MaxSize, d.Platoon.Controller = c.Formation.MaxSize, "cacc"
	d.Platoon.GapPolicy, d.MPC.Horizon = string(c.Settings.Following.Policy), c.Settings.MPC.Horizon
	d.Lookahead.Planner, d.Lookahead.Slopes = string(c.Settings.Lookahead.Planner), SlopesFromMap
	d.Platoon.Spontaneous, d.Platoon.OpenForMerging = c.Spontaneous, c.OpenForMerging
	return d
}

// inSI has following and look-ahead switched on.
func (d Driving) inSI() *tactics.Control {
	c := &tactics.Control{EnterClosedUp: d.Platoon.EnterClosedUp, Spontaneous: d.Platoon.Spontaneous, OpenForMerging: d.Platoon.OpenForMerging}
	toSI(d.conversions(c))
	c.Formation.MaxSize, c.Settings.Following.Law, c.Settings.Lookahead.Enabled = d.Platoon.MaxSize, d.Platoon.Controller, true
	c.Settings.Following.Policy, c.Settings.MPC.Horizon = platoon.GapPolicy(d.Platoon.GapPolicy), d.MPC.Horizon
	c.Settings.Lookahead.Planner, c.Estimated = platoon.Planner(d.Lookahead.Planner), d.Lookahead.Slopes == SlopesEstimated
	c.Settings.Lookahead.Glide, c.Settings.Nominal.Engine = d.Lookahead.Glide, d.Nominal.read
	for _, ids := range d.Platoon.Declared {
		c.Declared = append(c.Declared, ids)
	}
	return c
}
