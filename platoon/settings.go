package platoon

import (
	"cmp"

	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/vehicle"
)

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
	MPC       MPC
	Observer  Observer
	PATH      PATH
	Ploeg     Ploeg
	Nominal   Nominal
	Noise     Noise

	params paramValues // of the controllers that have no field above; see [Settings.SetParam]
}

// Cruise holds the settings of ordinary adaptive cruise control.
type Cruise struct {
	TimeGap  float64 // s
	MaxDecel float64 // m/s², for speed limits, and for traffic unless more is needed
	// The gains on the error of speed and on its integral, in 1/s and 1/s².
	Gain, IntegralGain float64
}

// Following holds the settings of a truck that follows another in a platoon.
type Following struct {
	// Law names one of the [Controllers], or is empty for a truck that never follows.
	// A controller that is a [Leader] also drives while the truck leads.
	Law string

	Policy  GapPolicy
	TimeGap float64 // s beyond the minimum gap, at the set speed
	// If not zero, these replace TimeGap: SpaceGap, in m, under [PolicySpace],
	// and PassageGap, in s from front to front, under [PolicyTime].
	SpaceGap, PassageGap float64
	GapRange             float64 // m by which "alac" may plan to drop back

	// The gains of Johansson's Eq. 27, in 1, 1/s and 1/s². The first is for [PolicyHeadway] only.
	AccelGain, SpeedGain, GapGain float64
}

// Planner names a way to look ahead.
type Planner string

// The planners.
const (
	// PlannerCLAC plans for slopes, limits and queues, and for every truck of the platoon.
	PlannerCLAC Planner = "clac"
	// PlannerLAC does so for the leader alone.
	PlannerLAC Planner = "lac"
	// PlannerGears plans a leader's gears too, if it has any (Hellström).
	PlannerGears Planner = "gears"
	// PlannerSlowdown is Johansson's. It plans only how to slow down for limits and queues.
	PlannerSlowdown Planner = "slowdown"
)

// Lookahead holds the settings of a leader or lone truck that plans its speed.
type Lookahead struct {
	Enabled  bool
	Planner  Planner
	Range    float64 // m, how far ahead I2V announces a lower limit
	MaxDecel float64 // m/s²; for speed limits it replaces that of [Cruise]

	// These three do not affect [PlannerSlowdown].
	Horizon    float64 // m
	Refresh    float64 // s between plans, if nothing calls for one sooner
	Underspeed float64 // m/s that a plan may be slower than the set speed

	// Glide and Swing are those of [optimizer.Geared], for [PlannerGears] and the controller "alac".
	Glide bool
	Swing float64

	// The weights of [optimizer.Slowdown].
	FuelWeight, TimeWeight float64
}

// MPC holds the settings of the controller "mpc" (Turri, section VI).
type MPC struct {
	Step    float64 // s, rounded to whole control steps; also the time between solves
	Horizon int     // the number of such intervals
	// Turri's Q, R and P, for errors in m, m/s and m/s², and for braking in m/s².
	PositionWeight, SpeedWeight, AccelWeight, BrakeWeight float64
	// Cooperation, from 0 to 1, is ζ: a follower's weight on its partner rather than the plan.
	Cooperation float64
}

// Observer holds the settings of the controller "dob" (Na, section 4).
type Observer struct {
	SpeedGain, GapGain float64 // Kv and Kg over the nominal mass, in 1/s and 1/s²
	// PlanWeight, from 0 to 1, is κ: a follower's weight on the plan rather than its partner.
	PlanWeight float64
	// Filter is h at a sample of 0.05 s, above 0 and at most 1. Less lets less noise through.
	Filter float64
}

// PATH holds the settings of the controller "path": C1, from 0 to 1, ξ, from 1 up, and ω in rad/s.
type PATH struct {
	LeaderWeight, Damping, Bandwidth float64
}

// Ploeg holds the gains of the controller "ploeg", in 1/s² and 1/s.
type Ploeg struct {
	GapGain, SpeedGain float64
}

// Nominal holds what plans, "mpc", "dob" and an integral gain believe of a truck. Zero is the true value.
type Nominal struct {
	Mass, Rolling, DragCoefficient float64
	Engine                         engine.Engine // for a truck with gears; it is scaled to the truck's power
}

// Of returns a truck as it is believed to be.
func (n Nominal) Of(truck vehicle.Truck) vehicle.Truck {
	truck.Mass = cmp.Or(n.Mass, truck.Mass)
	truck.Rolling = cmp.Or(n.Rolling, truck.Rolling)
	truck.DragCoefficient = cmp.Or(n.DragCoefficient, truck.DragCoefficient)
	if truck.HasGears() && n.Engine != nil {
		believed := *truck.Powertrain
		believed.Engine = engine.Scaled(n.Engine, truck.Power/engine.PeakPower(n.Engine))
		truck.Powertrain = &believed
	}
	return truck
}

// Noise is white noise on the sensors that "mpc" and "dob" read. The safety filter's radar has none.
type Noise struct {
	Speed, Position float64 // standard deviations, in m/s and m
	Seed            uint64
}

// DefaultSettings returns those of a truck on adaptive cruise control. Following
// and look-ahead are filled in but switched off.
func DefaultSettings() Settings {
	s := Settings{
		MinGap: 2,
		Cruise: Cruise{TimeGap: 1.4, MaxDecel: optimizer.DefaultMaxDecel, Gain: 0.3},
		Radio:  Radio{Delay: 0.1, Timeout: 0.5},
		// These gains and that of cruise control are those of van Arem, van Driel and Visser (2006).
		// Only their AccelGain of 1 is lowered, because lag and delay make it string unstable.
		Following: Following{Policy: PolicyHeadway, TimeGap: 1, AccelGain: 0.7, SpeedGain: 0.58, GapGain: 0.1, GapRange: 15},
		Lookahead: Lookahead{
			Planner: PlannerCLAC, Range: 1000, MaxDecel: optimizer.DefaultMaxDecel,
			Horizon: 3000, Refresh: 10, Underspeed: 3, // Turri's 10 s, and 19 m/s for a set speed of 22
			// Johansson's cost of lateness over the price of diesel, 0.17/13.988 kg/s.
			// With no weight on time, a truck that traffic has slowed would stay slow.
			FuelWeight: 1, TimeWeight: 0.012,
		},
	}
	s.setDefaultParams()
	return s
}
