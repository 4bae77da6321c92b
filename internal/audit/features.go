package audit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/slipstream-sim/slipstream/internal/cosim/tactics"
)

// physicsParams are the parameters of SUMO's energy models for which a study has keys of its own.
var physicsParams = []string{"frontSurfaceArea", "airDragCoefficient", "rollDragCoefficient", "maximumPower"}

// A feature is something that a truck can have in SUMO, and that a study does not honour in full.
type feature struct {
	name        string // continues "Trucks have"
	consequence string // whole sentences, with the fix
	isNote      bool   // It is what a user would expect of a study, and so no warning.
	has         func(*cohort) bool
}

// describe returns "" if none of the trucks has the feature.
func (f *feature) describe(trucks []cohort) string {
	switch types := typesOf(trucks, f.has); {
	case types == nil:
		return ""
	case types[0] == unknownType:
		return fmt.Sprintf("Trucks may have %s. %s", f.name, f.consequence)
	default:
		return fmt.Sprintf("Trucks of type %s have %s. %s", quoteList(types), f.name, f.consequence)
	}
}

// features lists those that matter in a run. Control is nil if SUMO drives the trucks.
func (a *Audit) features(control *tactics.Control) []feature {
	if control == nil {
		return a.fuelFeatures()
	}
	return slices.Concat(a.fuelFeatures(), a.deviceFeatures(), a.modelFeatures(), a.driverFeatures(control))
}

func (a *Audit) hasDevice(device string) func(*cohort) bool {
	return func(c *cohort) bool { return a.subject.equipped(c, device, false) != none }
}

// fuelFeatures are those that our fuel model passes over, whoever drives.
func (a *Audit) fuelFeatures() []feature {
	const diesel = "Their fuel and power are those of the study's diesel truck, whatever the battery holds. " +
		"To leave them to SUMO, name the other types in trucks.types."
	features := []feature{
		{name: "the battery device", consequence: diesel, has: func(c *cohort) bool {
			tracksFuel := cmp.Or(c.param("device.battery.track-fuel"), a.subject.option("device.battery.track-fuel"))
			return a.hasDevice("battery")(c) && !isTrue(tracksFuel)
		}},
		{name: "the elechybrid device", consequence: diesel, has: a.hasDevice("elechybrid")},
		{
			name:        "room for the scenario's containers",
			has:         func(c *cohort) bool { return a.inventory.hasContainers && c.attributes["containerCapacity"] != "0" },
			consequence: "Loading one adds nothing to a truck's mass. Give the mass of the loaded truck.",
		},
		{
			name: "a stop with a jump", has: func(c *cohort) bool { return c.entry.jumps },
			consequence: "A jump counts as a teleport, with no distance and no fuel.",
		},
	}
	for i, key := range []string{"frontal_area", "drag_coefficient", "rolling_coefficient", "power_kw"} {
		features = append(features, feature{
			name: "the parameter " + physicsParams[i], has: func(c *cohort) bool { return c.param(physicsParams[i]) != "" },
			consequence: fmt.Sprintf("Slipstream does not read it, and goes by truck.%s or trucks.by_type.", key),
			isNote:      true,
		})
	}
	return features
}

func (a *Audit) deviceFeatures() []feature {
	return []feature{
		{
			name: "the driverstate device", has: func(c *cohort) bool {
				return a.hasDevice("driverstate")(c) || isTrue(c.attributes["hasDriverState"])
			},
			consequence: "Its errors of perception are lost while Slipstream drives, so they count in full only under " +
				"the strategy sumo.",
		},
		{
			name: "the toc device", has: a.hasDevice("toc"),
			consequence: "Its changes of type and its minimum risk manoeuvre are followed. But while Slipstream drives, " +
				"no gap opens before a take-over, and low awareness has no effect after it. " +
				"If the manualType is a truck too, Slipstream drives on; leave it out of trucks.types.",
		},
		{
			name: "the bluelight device", has: a.hasDevice("bluelight"),
			consequence: "Slipstream drives them as ordinary trucks, which keep their gaps and join platoons. " +
				"Leave the type out of trucks.types.",
		},
	}
}

// modelFeatures has one for each car-following model of the trucks, but for SUMO's default.
func (a *Audit) modelFeatures() (features []feature) {
	seen := map[string]bool{"": true, "Krauss": true}
	for i := range a.trucks {
		model := a.trucks[i].CarFollowing
		if seen[model] {
			continue
		}
		seen[model] = true
		f := feature{
			name: "carFollowModel " + model, has: func(c *cohort) bool { return c.CarFollowing == model }, isNote: true,
			consequence: "Slipstream's controllers replace it while they drive, and SUMO uses it only to check their speed.",
		}
		if slices.Contains([]string{"ACC", "CACC", "CC"}, model) {
			f.isNote = false
			f.consequence = "Slipstream's controllers replace it and its gains, under cruise too. Only the strategy sumo " +
				"shows that model; choose Slipstream's with platoon.controller."
		}
		if model == "EIDM" {
			f.isNote = false
			f.consequence = "SUMO's check of their speed cannot be switched off for this model, so they cannot follow " +
				"closer than its tau, or catch up faster than their own driver would. Platoons may then show too little."
		}
		features = append(features, f)
	}
	return features
}

// driverFeatures are the attributes and parameters of SUMO's driver that ours replaces.
func (a *Audit) driverFeatures(control *tactics.Control) []feature {
	s, timeGap := &a.subject, control.Settings.Cruise.TimeGap
	return []feature{
		{
			name: fmt.Sprintf("a tau above %g s", timeGap),
			has:  func(c *cohort) bool { return number(c.attributes["tau"], 0) > timeGap },
			consequence: "While Slipstream drives, they keep cruise.time_gap instead, or platoon.time_gap in a platoon. " +
				"Set cruise.time_gap to keep the longer gap.",
		},
		{
			name: "an emergencyDecel below truck.max_decel",
			has: func(c *cohort) bool {
				stated := cmp.Or(c.attributes["emergencyDecel"], s.option("default.emergencydecel"))
				brakes := s.Trucks[c.ID].MaxDecel
				return number(stated, brakes) < brakes
			},
			consequence: "Slipstream plans its gaps and brakes by truck.max_decel. Lower that if the brakes are as stated.",
		},
		{
			name: "the parameter carFollowModel.ignoreIDs or carFollowModel.ignoreTypes",
			has: func(c *cohort) bool {
				return c.param("carFollowModel.ignoreIDs") != "" || c.param("carFollowModel.ignoreTypes") != ""
			},
			consequence: "Slipstream keeps its gap to those vehicles all the same.",
		},
		{
			name:        "an lcCooperative of 0 or less",
			has:         func(c *cohort) bool { return number(c.attributes["lcCooperative"], 1) <= 0 },
			consequence: "While Slipstream drives, they still drop back for a vehicle that must merge.",
		},
		{
			name: "a negative lcStrategic",
			has:  func(c *cohort) bool { return formsPlatoons(control) && number(c.attributes["lcStrategic"], 1) < 0 },
			consequence: "A platoon changes lane for its route all the same, and a lone truck does not, " +
				"which flatters platooning.",
		},
		{
			name: "an actionStepLength above the step length",
			has: func(c *cohort) bool {
				stated := cmp.Or(c.attributes["actionStepLength"], s.option("default.action-step-length"))
				return number(stated, 0) > s.StepLength
			},
			consequence: "While Slipstream drives, they react in every step, after truck.actuator_lag.",
			isNote:      true,
		},
	}
}

func formsPlatoons(control *tactics.Control) bool { return control.Settings.Following.Law != "" }
