package spec

import (
	"github.com/slipstream-sim/slipstream/engine"
)

// What lookahead.slopes can name.
const SlopesFromMap, SlopesEstimated = "map", "estimated"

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
