package audit

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

// otherClients says what becomes of another client's commands. SUMO does not show them to us.
const otherClients = "While Slipstream drives a truck, it sets the speed in every step. So another client's " +
	"setSpeed, slowDown, setAcceleration, openGap or changeLane for that truck does not last. " +
	"To slow a truck, use setMaxSpeed, setSpeedFactor, setType or a stop."

// AttachedOptions returns the options to ask a running SUMO for, by the version of its TraCI API.
// SUMO would log an error for one that it does not know.
func AttachedOptions(api int) []string {
	const apiWithReplay = 22
	names := []string{
		"mesosim", "num-clients", "route-files", "additional-files", "ignore-accidents", "collision.action",
		"time-to-teleport", "time-to-teleport.remove",
		"default.carfollowmodel", "default.action-step-length", "default.emergencydecel",
		"device.battery.track-fuel",
	}
	for _, device := range truckDevices {
		names = append(names, "device."+device+".probability", "device."+device+".explicit")
	}
	if api >= apiWithReplay {
		names = append(names, replayOptions[0])
	}
	return names
}

// optionWarnings is for what affects every strategy, whichever vehicles are trucks.
func (a *Audit) optionWarnings() (warnings []string) {
	option := a.subject.option
	add := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }

	if name := a.replayOption(); name != "" {
		add("The vehicles in %s keep to their recorded trajectories, and react to no truck. "+
			"No strategy can change their fuel or time, so the effect on cars is understated.", name)
	}
	if a.subject.Attached != nil {
		return append(warnings, a.attachedWarnings()...)
	}
	if a.inventory.fixedGenerators {
		add("The state in load-state holds SUMO's random number generators, which overrule the seed. " +
			"The seeds then share random numbers, and the intervals are too narrow. Save it without save-state.rng.")
	}
	const defaultGenerators = 64
	if number(option("threads"), 1) > number(option("thread-rngs"), defaultGenerators) {
		add("SUMO's option threads exceeds thread-rngs, so a seed may not repeat, and runs are no longer paired. " +
			"Raise thread-rngs, or leave threads out and use --jobs.")
	}
	if number(option("precision"), 2) < 1 {
		add("SUMO's option precision is 0, which rounds the times of trips to whole seconds. " +
			"That hides small changes in time. Leave the option out.")
	}
	return warnings
}

// attachedWarnings is for what Slipstream would have set or read itself, had it started SUMO.
func (a *Audit) attachedWarnings() (warnings []string) {
	option := a.subject.option
	const blind = "SUMO runs with %s, so collisions are not counted. Start it with --collision.action warn instead."
	if isTrue(option("ignore-accidents")) {
		warnings = append(warnings, fmt.Sprintf(blind, "ignore-accidents"))
	} else if option("collision.action") == "none" {
		warnings = append(warnings, fmt.Sprintf(blind, "collision.action none"))
	}
	if isTrue(option("time-to-teleport.remove")) && number(option("time-to-teleport"), 1) > 0 {
		warnings = append(warnings, "SUMO runs with time-to-teleport.remove. The vehicles that it takes away shorten a "+
			"queue, and count as finished. Leave the option out to have them counted as teleported.")
	}

	var unread []string
	for _, name := range []string{"route-files", "additional-files"} {
		known := baseNames(a.subject.Scenario.Option(name))
		for _, file := range baseNames(option(name)) {
			if !slices.Contains(known, file) {
				unread = append(unread, file)
			}
		}
	}
	if unread != nil {
		warnings = append(warnings, fmt.Sprintf("SUMO runs with files that the configuration does not name: %s. "+
			"Slipstream has not read the masses, devices and limits by class in them. Name them in the .sumocfg.",
			quoteList(unread)))
	}
	return warnings
}

// baseNames drops the folders of a list of files, since SUMO's working folder need not be ours.
func baseNames(files string) []string {
	names := splitList(files)
	for i, name := range names {
		names[i] = path.Base(strings.NewReplacer(`\`, "/", "%20", " ").Replace(name))
	}
	return names
}
