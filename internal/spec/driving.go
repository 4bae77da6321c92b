package spec

import (
	"slices"

	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
	"github.com/slipstream-sim/slipstream/platoon"
)

// driving holds the settings that a strategy may change.
type driving struct {
	// control goes to the runs as it is, so a key that points into it cannot be lost on the way.
	control       tactics.Control
	nominalEngine string // a built-in engine's name, or a fuel map's path
	// unregistered holds, by key, the parameters of controllers that this program lacks.
	unregistered map[string]float64
}

// keys leaves the defaults to [tactics.DefaultControl], and the ranges of the
// fields of [platoon.Settings] to [platoon.Settings.Validate].
func (d *driving) keys(controllers []platoon.Registration) config.Section {
	c := &d.control
	return section(slices.Concat(
		[]config.Key{
			{Name: "control", Value: controlKeys(c), Affects: drivenRuns},
			{Name: "cruise", Value: cruiseKeys(c), Affects: drivenRuns},
			{Name: "platoon", Value: section(append(followingKeys(c), formationKeys(c)...)), Affects: drivenRuns},
			{Name: "link", Value: linkKeys(c), Affects: platoonRuns},
			{Name: "lookahead", Value: lookaheadKeys(c), Affects: drivenRuns},
		},
		d.controllerKeys(controllers),
		[]config.Key{
			{Name: "nominal", Value: d.nominalKeys(), Affects: drivenRuns},
			{Name: "noise", Value: noiseKeys(c), Affects: drivenRuns},
		},
	))
}

func controlKeys(c *tactics.Control) config.Section {
	return section([]config.Key{
		{Name: "min_limit_kmh", Value: config.Number{To: &c.MinLimit, Unit: kmh, Range: notNegative},
			Doc: "Trucks are driven on lanes with at least this limit, and by SUMO elsewhere"},
		{Name: "handover_distance", Value: config.Number{To: &c.HandoverDistance, Unit: metres, Range: notNegative},
			Doc: "How far before a signal, a stop, a yield or its lane's end SUMO takes a truck back"},
		{Name: "min_gap", Value: config.Number{To: &c.Settings.MinGap, Unit: metres},
			Doc: "The gap at a standstill, or the type's `minGap` if that is more"},
		{Name: "ahead_decel", Value: config.Number{To: &c.Settings.AheadDecel, Unit: mps2},
			Doc: "Any vehicle ahead is taken to brake at least this hard, even if the trucks' own brakes are weaker"},
	})
}

func cruiseKeys(c *tactics.Control) config.Section {
	cruise := &c.Settings.Cruise
	return section([]config.Key{
		{Name: "speed_kmh", Value: config.Number{To: &c.SetSpeed, Unit: kmh, Range: notNegative},
			Doc: "The highest desired speed of a truck; 0 leaves that to the scenario"},
		{Name: "overspeed_kmh", Value: config.Number{To: &c.Overspeed, Unit: kmh, Range: notNegative},
			Doc: "How far above its desired speed a truck may get among hills, within the legal limit"},
		{Name: "gain", Value: config.Number{To: &cruise.Gain, Unit: perSecond},
			Doc: "Gain on the error of the speed"},
		{Name: "integral_gain", Value: config.Number{To: &cruise.IntegralGain, Unit: perSecond2},
			Doc: "Gain on the integral of that error"},
		{Name: "time_gap", Value: config.Number{To: &cruise.TimeGap, Unit: seconds},
			Doc: "Behind a vehicle that is not in the same platoon"},
		{Name: "max_decel", Value: config.Number{To: &cruise.MaxDecel, Unit: mps2},
			Doc: "The braking for speed limits, and for traffic unless more is needed"},
	})
}

// followingKeys are those of the section platoon that say what a platoon is like.
func followingKeys(c *tactics.Control) []config.Key {
	f := &c.Settings.Following
	return []config.Key{
		{Name: "max_size", Value: config.Whole{To: &c.Formation.MaxSize, Range: bounds.AtLeast(1)}, Affects: platoonRuns,
			Doc: "The most trucks in a platoon"},
		{Name: "controller", Value: config.Word{To: &f.Law, Default: platoon.DefaultController}, Affects: platoonRuns,
			Doc: "The followers' [controller](controllers.md)"},
		{Name: "gap_policy", Value: config.Word{To: (*string)(&f.Policy)}, Affects: platoonRuns,
			Doc: "The spacing policy"},
		{Name: "time_gap", Value: config.Number{To: &f.TimeGap, Unit: seconds}, Affects: platoonRuns,
			Doc: "From bumper to bumper, at the set speed. One that cannot be safe is widened"},
		{Name: "space_gap", Value: config.Number{To: &f.SpaceGap, Unit: metres}, Affects: platoonRuns,
			Doc: "If not 0, it replaces the time gap under the policy `space`"},
		{Name: "passage_gap", Value: config.Number{To: &f.PassageGap, Unit: seconds}, Affects: platoonRuns,
			Doc: "From front to front. If not 0, it replaces the time gap under the policy `time`"},
		{Name: "gap_range", Value: config.Number{To: &f.GapRange, Unit: metres}, Affects: platoonRuns,
			Doc: "How far a follower that plans ahead may drop back"},
		{Name: "accel_gain", Value: config.Number{To: &f.AccelGain}, Affects: platoonRuns,
			Doc: "The default controller's gain on the acceleration of the truck ahead. Under `time` and `space` it is 1"},
		{Name: "speed_gain", Value: config.Number{To: &f.SpeedGain, Unit: perSecond}, Affects: platoonRuns,
			Doc: "Its gain on the error of the speed"},
		{Name: "gap_gain", Value: config.Number{To: &f.GapGain, Unit: perSecond2}, Affects: platoonRuns,
			Doc: "Its gain on the error of the gap"},
	}
}

// formationKeys are those of the section platoon that say how platoons form and part.
func formationKeys(c *tactics.Control) []config.Key {
	f := &c.Formation
	return []config.Key{
		{Name: "declared", Value: config.List(&c.Declared, identifiers), Affects: platoonRuns,
			Doc: "Lists of vehicle ids that form platoons"},
		{Name: "enter_closed_up", Value: config.Flag{To: &c.EnterClosedUp}, Affects: platoonRuns,
			Doc: "Whether declared platoons start at their gap"},
		{Name: "spontaneous", Value: config.Flag{To: &c.Spontaneous}, Affects: platoonRuns,
			Doc: "Whether other platoons form too"},
		{Name: "search_range", Value: config.Number{To: &f.Range, Unit: metres, Range: notNegative}, Affects: platoonRuns,
			Doc: "How far ahead a truck looks for a partner"},
		{Name: "min_shared_route", Value: config.Number{To: &f.MinShared, Unit: metres, Range: notNegative},
			Affects: platoonRuns,
			Doc:     "The length of open road that two trucks must have in common"},
		{Name: "max_speed_difference_kmh", Value: config.Number{To: &f.MaxSpeedDifference, Unit: kmh, Range: notNegative},
			Affects: platoonRuns,
			Doc:     "Between the desired speeds of two trucks"},
		{Name: "catch_up_kmh", Value: config.Number{To: &f.Closing, Unit: kmh, Range: notNegative}, Affects: platoonRuns,
			Doc: "How much faster than its partner a truck catches up"},
		{Name: "rejoin_time", Value: config.Number{To: &f.RejoinTime, Unit: seconds, Range: notNegative},
			Affects: platoonRuns,
			Doc:     "The time for which an interrupted truck keeps its place"},
		{Name: "leave_distance", Value: config.Number{To: &f.LeaveDistance, Unit: metres, Range: notNegative},
			Doc: "How far before an exit or a handover a truck leaves. A lone truck looks that far for a closed lane"},
		{Name: "open_for_merging", Value: config.Flag{To: &c.OpenForMerging}, Affects: platoonRuns,
			Doc: "Whether followers let merging vehicles in"},
	}
}

func linkKeys(c *tactics.Control) config.Section {
	radio := &c.Settings.Radio
	return section([]config.Key{
		{Name: "delay", Value: config.Number{To: &radio.Delay, Unit: seconds},
			Doc: "Of a V2V message, from truck to truck"},
		{Name: "loss", Value: config.Number{To: &radio.Loss},
			Doc: "Share of the messages that is lost"},
		{Name: "timeout", Value: config.Number{To: &radio.Timeout, Unit: seconds},
			Doc: "The time without a message after which a follower falls back to ACC"},
	})
}

func lookaheadKeys(c *tactics.Control) config.Section {
	l := &c.Settings.Lookahead
	return section([]config.Key{
		{Name: "planner", Value: config.Word{To: (*string)(&l.Planner)}, Affects: plannedRuns,
			Doc: "`clac` plans slopes, limits and queues for the platoon; `lac` for its leader; `gears` its gears too; " +
				"`slowdown` only limits and queues, as Johansson et al. do"},
		{Name: "slopes", Value: config.Either{To: &c.Estimated, False: "map", True: "estimated"},
			Doc: "The slopes that plans and controllers go by"},
		{Name: "horizon", Value: config.Number{To: &l.Horizon, Unit: metres}, Affects: plannedRuns,
			Doc: "How far all planners but `slowdown` plan ahead"},
		{Name: "refresh", Value: config.Number{To: &l.Refresh, Unit: seconds}, Affects: plannedRuns,
			Doc: "The time between their plans"},
		{Name: "underspeed_kmh", Value: config.Number{To: &l.Underspeed, Unit: kmh}, Affects: plannedRuns,
			Doc: "How far they may go below the set speed"},
		{Name: "glide", Value: config.Flag{To: &l.Glide}, Affects: plannedRuns,
			Doc: "Whether the planner `gears`, and a follower that plans ahead, may glide in neutral"},
		{Name: "glide_swing_kmh", Value: config.Number{To: &l.Swing, Unit: kmh}, Affects: plannedRuns,
			Doc: "Width of the band around the set speed in which they may; 0 is any speed"},
		{Name: "range", Value: config.Number{To: &l.Range, Unit: metres}, Affects: plannedRuns,
			Doc: "The distance from which a roadside unit announces what lies ahead"},
		{Name: "period", Affects: plannedRuns,
			Value: config.Number{To: &c.ReportPeriod, Unit: seconds, Range: bounds.AtLeast(1),
				Hint: "cars are sampled once a second, so give 1 s or more"},
			Doc: "The time between measurements of the traffic's speed"},
		{Name: "delay", Value: config.Number{To: &c.ReportDelay, Unit: seconds, Range: notNegative}, Affects: plannedRuns,
			Doc: "From a measurement to the truck"},
		{Name: "max_decel", Value: config.Number{To: &l.MaxDecel, Unit: mps2},
			Doc: "A plan's braking limit"},
		{Name: "fuel_weight", Value: config.Number{To: &l.FuelWeight}, Affects: plannedRuns,
			Doc: "Cost of a kilogram of fuel, to `slowdown` and to a truck that catches up"},
		{Name: "time_weight", Value: config.Number{To: &l.TimeWeight}, Affects: plannedRuns,
			Doc: "Cost of a second. The default is Johansson et al.'s cost of lateness over their price of diesel"},
	})
}

func (d *driving) nominalKeys() config.Section {
	n := &d.control.Settings.Nominal
	return section([]config.Key{
		{Name: "mass_t", Value: config.Number{To: &n.Mass, Unit: tonnes, Range: plausibleTonnes},
			Doc: "The mass that plans and controllers assume; 0 is the true one"},
		{Name: "rolling_coefficient", Value: config.Number{To: &n.Rolling},
			Doc: "The rolling coefficient that they assume; 0 is the true one"},
		{Name: "drag_coefficient", Value: config.Number{To: &n.DragCoefficient},
			Doc: "The drag coefficient that they assume; 0 is the true one"},
		{Name: "engine", Value: enginePath(&d.nominalEngine),
			Doc: "The engine that plans go by, if not the true one"},
	})
}

func noiseKeys(c *tactics.Control) config.Section {
	noise := &c.Settings.Noise
	return section([]config.Key{
		{Name: "speed", Value: config.Number{To: &noise.Speed, Unit: mps},
			Doc: "Standard deviation of the measured speed, in each step"},
		{Name: "position", Value: config.Number{To: &noise.Position, Unit: metres},
			Doc: "Standard deviation of the measured position, in each step"},
	})
}
