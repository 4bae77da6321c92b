package study

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/cosim"
	"github.com/slipstream-sim/slipstream/internal/units"
	"github.com/slipstream-sim/slipstream/platoon"
)

// What lookahead.slopes can name.
const slopesTrue, slopesEstimated = "map", "estimated"

// Driving holds the settings that a strategy may change.
type Driving struct {
	Control struct {
		MinLimit         float64 `yaml:"min_limit_kmh"`
		HandoverDistance float64 `yaml:"handover_distance"`
		MinGap           float64 `yaml:"min_gap"`
		AheadDecel       float64 `yaml:"ahead_decel"`
	} `yaml:"control"`
	Cruise struct {
		Speed        float64 `yaml:"speed_kmh"`
		Overspeed    float64 `yaml:"overspeed_kmh"`
		Gain         float64 `yaml:"gain"`
		IntegralGain float64 `yaml:"integral_gain"`
		TimeGap      float64 `yaml:"time_gap"`
		MaxDecel     float64 `yaml:"max_decel"`
	} `yaml:"cruise"`
	Platoon struct {
		MaxSize    int     `yaml:"max_size"`
		Controller string  `yaml:"controller"`
		GapPolicy  string  `yaml:"gap_policy"`
		TimeGap    float64 `yaml:"time_gap"`
		SpaceGap   float64 `yaml:"space_gap"`
		PassageGap float64 `yaml:"passage_gap"`
		GapRange   float64 `yaml:"gap_range"`
		AccelGain  float64 `yaml:"accel_gain"`
		SpeedGain  float64 `yaml:"speed_gain"`
		GapGain    float64 `yaml:"gap_gain"`

		Declared           []Names `yaml:"declared,flow"`
		EnterClosedUp      bool    `yaml:"enter_closed_up"`
		Spontaneous        bool    `yaml:"spontaneous"`
		SearchRange        float64 `yaml:"search_range"`
		MinSharedRoute     float64 `yaml:"min_shared_route"`
		MaxSpeedDifference float64 `yaml:"max_speed_difference_kmh"`
		CatchUp            float64 `yaml:"catch_up_kmh"`
		RejoinTime         float64 `yaml:"rejoin_time"`
		LeaveDistance      float64 `yaml:"leave_distance"`
		OpenForMerging     bool    `yaml:"open_for_merging"`
	} `yaml:"platoon"`
	Link struct {
		Delay   float64 `yaml:"delay"`
		Loss    float64 `yaml:"loss"`
		Timeout float64 `yaml:"timeout"`
	} `yaml:"link"`
	Lookahead struct {
		Planner    string  `yaml:"planner"`
		Slopes     string  `yaml:"slopes"`
		Horizon    float64 `yaml:"horizon"`
		Refresh    float64 `yaml:"refresh"`
		Underspeed float64 `yaml:"underspeed_kmh"`
		Glide      bool    `yaml:"glide"`
		Swing      float64 `yaml:"glide_swing_kmh"`
		Range      float64 `yaml:"range"`
		Period     float64 `yaml:"period"`
		Delay      float64 `yaml:"delay"`
		MaxDecel   float64 `yaml:"max_decel"`
		FuelWeight float64 `yaml:"fuel_weight"`
		TimeWeight float64 `yaml:"time_weight"`
	} `yaml:"lookahead"`
	MPC struct {
		Step           float64 `yaml:"step"`
		Horizon        int     `yaml:"horizon"`
		PositionWeight float64 `yaml:"position_weight"`
		SpeedWeight    float64 `yaml:"speed_weight"`
		AccelWeight    float64 `yaml:"accel_weight"`
		BrakeWeight    float64 `yaml:"brake_weight"`
		Cooperation    float64 `yaml:"cooperation"`
	} `yaml:"mpc"`
	Observer struct {
		SpeedGain  float64 `yaml:"speed_gain"`
		GapGain    float64 `yaml:"gap_gain"`
		PlanWeight float64 `yaml:"plan_weight"`
		Filter     float64 `yaml:"filter"`
	} `yaml:"dob"`
	PATH struct {
		LeaderWeight float64 `yaml:"leader_weight"`
		Damping      float64 `yaml:"damping"`
		Bandwidth    float64 `yaml:"bandwidth"`
	} `yaml:"path"`
	Ploeg struct {
		GapGain   float64 `yaml:"gap_gain"`
		SpeedGain float64 `yaml:"speed_gain"`
	} `yaml:"ploeg"`
	Nominal struct {
		Mass            float64 `yaml:"mass_t"`
		Rolling         float64 `yaml:"rolling_coefficient"`
		DragCoefficient float64 `yaml:"drag_coefficient"`
		Engine          string  `yaml:"engine"`
		read            engine.Engine
	} `yaml:"nominal"`
	Noise struct {
		Speed    float64 `yaml:"speed"`
		Position float64 `yaml:"position"`
	} `yaml:"noise"`
}

func (d *Driving) conversions(c *cosim.Control) []conversion {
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
		{&d.Platoon.MaxSpeedDifference, &f.MaxWishDifference, units.KMH},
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
	c := cosim.DefaultControl()
	fromSI(d.conversions(c))
	d.Platoon.MaxSize, d.Platoon.Controller = c.Formation.MaxSize, "cacc"
	d.Platoon.GapPolicy, d.MPC.Horizon = string(c.Settings.Following.Policy), c.Settings.MPC.Horizon
	d.Lookahead.Planner, d.Lookahead.Slopes = string(c.Settings.Lookahead.Planner), slopesTrue
	d.Platoon.Spontaneous, d.Platoon.OpenForMerging = c.Spontaneous, c.OpenForMerging
	return d
}

// inSI has following and look-ahead switched on.
func (d Driving) inSI() *cosim.Control {
	c := &cosim.Control{EnterClosedUp: d.Platoon.EnterClosedUp, Spontaneous: d.Platoon.Spontaneous, OpenForMerging: d.Platoon.OpenForMerging}
	toSI(d.conversions(c))
	c.Formation.MaxSize, c.Settings.Following.Law, c.Settings.Lookahead.Enabled = d.Platoon.MaxSize, d.Platoon.Controller, true
	c.Settings.Following.Policy, c.Settings.MPC.Horizon = platoon.GapPolicy(d.Platoon.GapPolicy), d.MPC.Horizon
	c.Settings.Lookahead.Planner, c.Estimated = platoon.Planner(d.Lookahead.Planner), d.Lookahead.Slopes == slopesEstimated
	c.Settings.Lookahead.Glide, c.Settings.Nominal.Engine = d.Lookahead.Glide, d.Nominal.read
	for _, ids := range d.Platoon.Declared {
		c.Declared = append(c.Declared, ids)
	}
	return c
}

// validate starts each error with the key at fault.
func (d Driving) validate() error {
	p := d.Platoon
	return cmp.Or(
		notNegative("control.min_limit_kmh", d.Control.MinLimit),
		notNegative("control.handover_distance", d.Control.HandoverDistance),
		notNegative("cruise.speed_kmh", d.Cruise.Speed),
		notNegative("cruise.overspeed_kmh", d.Cruise.Overspeed),
		notNegative("lookahead.underspeed_kmh", d.Lookahead.Underspeed),
		notNegative("nominal.mass_t", d.Nominal.Mass),
		require(d.Nominal.Mass <= heaviest, "nominal.mass_t: it is in tonnes, and no truck weighs %g of them", d.Nominal.Mass),
		require(d.Lookahead.Slopes == slopesTrue || d.Lookahead.Slopes == slopesEstimated, "lookahead.slopes: it must be %s or %s, not %q", slopesTrue, slopesEstimated, d.Lookahead.Slopes),
		require(p.SpaceGap <= 0 || p.GapPolicy == string(platoon.PolicySpace), "platoon.space_gap: it has no effect unless platoon.gap_policy is space; set that, or make it 0"),
		require(p.PassageGap <= 0 || p.GapPolicy == string(platoon.PolicyTime), "platoon.passage_gap: it has no effect unless platoon.gap_policy is time; set that, or make it 0"),
		notNegative("platoon.search_range", p.SearchRange),
		notNegative("platoon.min_shared_route", p.MinSharedRoute),
		notNegative("platoon.max_speed_difference_kmh", p.MaxSpeedDifference),
		notNegative("platoon.catch_up_kmh", p.CatchUp),
		notNegative("platoon.rejoin_time", p.RejoinTime),
		notNegative("lookahead.delay", d.Lookahead.Delay),
		require(d.Lookahead.Period >= 1, "lookahead.period: it must be 1 s or more, as cars are sampled once a second, not %g", d.Lookahead.Period),
		notNegative("platoon.leave_distance", p.LeaveDistance),
		require(p.LeaveDistance >= d.Control.HandoverDistance,
			"platoon.leave_distance, %g m, is less than control.handover_distance, %g m; a platoon must part before SUMO takes its trucks", p.LeaveDistance, d.Control.HandoverDistance),
		require(p.MaxSize >= 1, "platoon.max_size: it must be 1 or more, not %d", p.MaxSize),
		require(p.Controller != "", `platoon.controller: it is empty; name one, such as "cacc"`),
		require(d.PATH.Damping >= 1, "path.damping: it must be 1 or more, not %g", d.PATH.Damping),
		d.validateDeclared(),
		blame(d, defaultDriving(), func(d Driving) error { return d.inSI().Settings.Validate() }),
	)
}

func (d Driving) validateDeclared() error {
	seen := map[string]bool{}
	for _, ids := range d.Platoon.Declared {
		if len(ids) < 2 {
			return fmt.Errorf("platoon.declared: %q is no platoon; write a list of lists, such as [[a, b], [c, d]]", ids)
		}
		if len(ids) > d.Platoon.MaxSize {
			return fmt.Errorf("platoon.declared: %q has %d trucks; raise platoon.max_size, which is %d", ids, len(ids), d.Platoon.MaxSize)
		}
		for _, id := range ids {
			if stars := strings.Count(id, "*"); stars > 1 || stars != strings.Count(ids[0], "*") {
				return fmt.Errorf("platoon.declared: in %q, either every id has one * or none has", ids)
			}
			if seen[id] {
				return fmt.Errorf("platoon.declared: %q is listed twice; keep one", id)
			}
			seen[id] = true
		}
	}
	return nil
}
